package dataswitch.loadtest.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.Pi;
import dataswitch.protocol.tetra.SdsType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The kind of short data in which simulated handsets send their telegrams.
 *
 * @param pi for type 4 only
 * @param isText whether a telegram is text, as on a gateway with {@code format = text}. For a status, a telegram
 *     that is no number is still sent as its two bytes.
 */
public record SdsKind(SdsType type, int pi, boolean isText) {
    private static final int MAX_PAYLOAD_BYTES = 252;
    private static final int SLICE_BYTES = 130;
    private static final int MAX_SLICES = 255;
    private static final Pattern STATUS = Pattern.compile("(\\d{1,5})(?: .*)?", Pattern.DOTALL);

    /** One message, from the PI on. */
    record Message(SdsKind kind, Bytes data) {}

    public static SdsKind ofPi(int pi) {
        return new SdsKind(SdsType.TYPE_4, pi, AirMessage.carriesText(pi));
    }

    /**
     * Returns the messages that a gateway of this kind turns into the telegram, or none if it does not fit this kind. A
     * long telegram goes as concatenated SDS, which unlike the parts of a long text names its gateway's PI.
     */
    List<Message> messagesOf(Bytes telegram, IntSupplier references) {
        if (type != SdsType.TYPE_4) {
            Bytes data = type == SdsType.STATUS && isText ? statusOf(telegram) : telegram;
            return data.size() == type.fixedBytes() ? List.of(new Message(this, data)) : List.of();
        }
        Bytes payload = isText ? textOf(telegram) : telegram;
        int reference = references.getAsInt();
        Message whole = message(payload, reference);
        if (payload.size() <= MAX_PAYLOAD_BYTES) return List.of(whole);
        int total = (whole.data.size() + SLICE_BYTES - 1) / SLICE_BYTES;
        if (!isText || total > MAX_SLICES) return List.of();
        SdsKind carrier = ofPi(Pi.hasTransport(pi) ? Pi.CONCATENATED : Pi.SIMPLE_CONCATENATED);
        List<Message> slices = new ArrayList<>();
        for (int i = 0; i < total; i++) {
            Bytes slice = whole.data.slice(i * SLICE_BYTES, Math.min(whole.data.size(), (i + 1) * SLICE_BYTES));
            slices.add(carrier.message(Bytes.of(0x10, reference, total, i + 1).concat(slice), references.getAsInt()));
        }
        return slices;
    }

    private Message message(Bytes payload, int reference) {
        return new Message(this, (Pi.hasTransport(pi) ? Bytes.of(pi, 0, reference) : Bytes.of(pi)).concat(payload));
    }

    /** On PI 138, an empty user data header follows the coding. */
    private Bytes textOf(Bytes telegram) {
        Bytes coded = AirMessage.coded(telegram.text(UTF_8));
        return pi == Pi.TEXT_WITH_HEADER ? Bytes.of(coded.at(0), 0).concat(coded.drop(1)) : coded;
    }

    private static Bytes statusOf(Bytes telegram) {
        Matcher words = STATUS.matcher(telegram.text(UTF_8));
        if (!words.matches()) return telegram;
        int status = Integer.parseInt(words.group(1));
        return status > 0xFFFF ? Bytes.EMPTY : Bytes.bigEndian(status, 2);
    }

    @Override
    public String toString() {
        return type == SdsType.TYPE_4 ? "PI " + pi : Words.of(type).replace("-", "");
    }
}
