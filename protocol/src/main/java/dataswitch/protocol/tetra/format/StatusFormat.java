package dataswitch.protocol.tetra.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.tetra.SdsCodec;
import java.time.Instant;
import java.util.Map;
import java.util.OptionalInt;

/**
 * A status as text: its number, followed by a space and its words if the table has words for it. To send a status,
 * either the number or the words are enough.
 */
public record StatusFormat(Map<Integer, String> texts) implements SdsFormat {
    /** Parses a decimal number, or a hex number after {@code 0x}. Returns empty if a user may not send that status. */
    public static OptionalInt value(String text) {
        int value = text.matches("\\d{1,5}")
                ? Integer.parseInt(text)
                : text.matches("0[xX]\\p{XDigit}{1,4}") ? Integer.decode(text) : -1;
        return value < 0 || value > 0xFFFF || SdsCodec.isShortReport(value)
                ? OptionalInt.empty()
                : OptionalInt.of(value);
    }

    public String words(int status) {
        return texts.containsKey(status) ? status + " " + texts.get(status) : String.valueOf(status);
    }

    @Override
    public Composition compose(Bytes telegram, int longReference, Instant now) {
        String text = telegram.text(UTF_8).strip();
        for (Map.Entry<Integer, String> status : texts.entrySet()) {
            if (status.getValue().equalsIgnoreCase(text)
                    || words(status.getKey()).equalsIgnoreCase(text)) {
                return Payloads.of(Bytes.bigEndian(status.getKey(), 2));
            }
        }
        OptionalInt value = value(text);
        return value.isPresent() ? Payloads.of(Bytes.bigEndian(value.getAsInt(), 2)) : Unfit.NOT_A_STATUS;
    }
}
