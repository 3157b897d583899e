package dataswitch.protocol.tetra.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import dataswitch.protocol.tetra.Part;
import dataswitch.protocol.tetra.TextCoding;
import dataswitch.protocol.tetra.TextPayload;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Text with its coding byte. A text that does not fit one message is sent in parts, each with a user data header.
 *
 * @param coding empty to use ISO 8859-1 where that has all the characters, and otherwise UTF-16
 * @param longTextPi the PI of the parts, or empty if text is never split
 * @param alwaysHeader whether a single message has a user data header too, as on PI 138
 */
public record TextFormat(
        OptionalInt coding, boolean timestamped, OptionalInt longTextPi, boolean alwaysHeader, Limits limits)
        implements SdsFormat {
    /** The longest text that a radio joins from parts. */
    public static final int MAX_LONG_BYTES = 1000;

    /** The most bytes in one payload, and the most encoded bytes and characters in a whole text. */
    public record Limits(int payloadBytes, int textBytes, int characters) {}

    @Override
    public Composition compose(Bytes telegram, int longReference, Instant now) {
        String text = Texts.decode(telegram, UTF_8);
        if (text == null) return Unfit.NOT_TEXT;
        int chosen = coding.orElse(text.chars().allMatch(c -> c <= 0xFF) ? TextCoding.LATIN_1 : TextCoding.UTF_16);
        Bytes encoded = TextCoding.encode(chosen, text);
        if (encoded == null) return Unfit.NOT_TEXT;
        if (encoded.size() > limits.textBytes || text.length() > limits.characters) return Unfit.TOO_LONG;
        TextPayload.Timestamp timestamp = timestamped ? TextPayload.Timestamp.of(now) : null;
        Bytes single = new TextPayload(chosen, timestamp, null, encoded).encode(alwaysHeader);
        if (single.size() <= limits.payloadBytes) return Payloads.of(single);
        if (longTextPi.isEmpty()) return Unfit.TOO_LONG;

        int overhead = new TextPayload(chosen, timestamp, new Part(0, 1, 1), Bytes.EMPTY)
                .encode(true)
                .size();
        List<Bytes> slices = split(encoded, limits.payloadBytes - overhead, chosen);
        return new Payloads(IntStream.range(0, slices.size())
                .mapToObj(i -> new TextPayload(
                                chosen, timestamp, new Part(longReference, slices.size(), i + 1), slices.get(i))
                        .encode(true))
                .toList());
    }

    /** Never splits inside a character, because a radio may show each part as it arrives. */
    private static List<Bytes> split(Bytes text, int maxPartBytes, int coding) {
        List<Bytes> slices = new ArrayList<>();
        Bytes rest = text;
        while (!rest.isEmpty()) {
            int end = Math.min(maxPartBytes, rest.size());
            if (coding == TextCoding.UTF_16) {
                end -= end % 2;
                if (Character.isHighSurrogate((char) rest.number(end - 2, 2))) end -= 2;
            }
            slices.add(rest.slice(0, end));
            rest = rest.drop(end);
        }
        return slices;
    }
}
