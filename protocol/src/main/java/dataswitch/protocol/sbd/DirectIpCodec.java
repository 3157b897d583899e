package dataswitch.protocol.sbd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Position;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads and writes DirectIP messages: a revision, a length, and elements that each have an id and a length. */
public final class DirectIpCodec {
    public static final int HEAD_BYTES = 3;

    private static final int REVISION = 1;
    private static final int MO_HEADER = 0x01;
    private static final int MO_PAYLOAD = 0x02;
    private static final int MO_LOCATION = 0x03;
    private static final int MO_CONFIRMATION = 0x05;
    private static final int MT_HEADER = 0x41;
    private static final int MT_PAYLOAD = 0x42;
    private static final int MT_CONFIRMATION = 0x44;

    private DirectIpCodec() {}

    /**
     * Returns how many bytes follow the first three. This method and {@link #decode} throw {@link
     * IllegalArgumentException} for bad input.
     */
    public static int lengthAfter(Bytes head) {
        if (head.size() < HEAD_BYTES) throw new IllegalArgumentException("the message is cut short");
        if (head.at(0) != REVISION) throw new IllegalArgumentException("the protocol revision is not 1");
        return head.number(1, 2);
    }

    public static DirectIp decode(Bytes message) {
        if (HEAD_BYTES + lengthAfter(message) != message.size()) {
            throw new IllegalArgumentException("the message is not as long as it says");
        }
        Map<Integer, Bytes> elements = new HashMap<>();
        for (Bytes rest = message.drop(HEAD_BYTES); !rest.isEmpty(); rest = rest.drop(HEAD_BYTES + rest.number(1, 2))) {
            if (rest.size() < HEAD_BYTES || rest.size() < HEAD_BYTES + rest.number(1, 2)) {
                throw new IllegalArgumentException("an element overruns the message");
            }
            if (elements.put(rest.at(0), rest.slice(HEAD_BYTES, HEAD_BYTES + rest.number(1, 2))) != null
                    && rest.at(0) <= MO_LOCATION) {
                throw new IllegalArgumentException("an element comes twice");
            }
        }
        if (elements.containsKey(MO_HEADER)) return mo(sized(elements, MO_HEADER, 28), elements);
        if (elements.containsKey(MO_CONFIRMATION)) {
            return new DirectIp.MoConfirmation(
                    sized(elements, MO_CONFIRMATION, 1).at(0) == 1);
        }
        if (elements.containsKey(MT_CONFIRMATION)) {
            Bytes it = sized(elements, MT_CONFIRMATION, 25);
            return new DirectIp.MtConfirmation(
                    unsigned(it, 0), it.slice(4, 19).text(ISO_8859_1), unsigned(it, 19), (short) it.number(23, 2));
        }
        if (!elements.containsKey(MT_HEADER)) throw new IllegalArgumentException("the message has no header");
        Bytes header = sized(elements, MT_HEADER, 21);
        return new DirectIp.Mt(
                unsigned(header, 0),
                imei(header),
                header.number(19, 2),
                elements.getOrDefault(MT_PAYLOAD, Bytes.EMPTY));
    }

    private static DirectIp mo(Bytes header, Map<Integer, Bytes> elements) {
        return new DirectIp.Mo(
                unsigned(header, 0),
                imei(header),
                header.at(19),
                header.number(20, 2),
                header.number(22, 2),
                Instant.ofEpochSecond(unsigned(header, 24)),
                estimate(elements.getOrDefault(MO_LOCATION, Bytes.EMPTY)),
                elements.getOrDefault(MO_PAYLOAD, Bytes.EMPTY));
    }

    /** An invalid estimate is ignored, so that the payload is still delivered. */
    private static Optional<DirectIp.Estimate> estimate(Bytes element) {
        if (element.size() != 11) return Optional.empty();
        double latitude = element.at(1) + element.number(2, 2) / 60_000.0;
        double longitude = element.at(4) + element.number(5, 2) / 60_000.0;
        if (latitude > 90 || longitude > 180) return Optional.empty();
        return Optional.of(new DirectIp.Estimate(
                new Position(
                        (element.at(0) & 2) == 0 ? latitude : -latitude,
                        (element.at(0) & 1) == 0 ? longitude : -longitude),
                unsigned(element, 7)));
    }

    private static Imei imei(Bytes header) {
        Imei imei = Imei.parse(header.slice(4, 4 + Imei.LENGTH).text(ISO_8859_1));
        if (imei == null) throw new IllegalArgumentException("the IMEI is not 15 digits");
        return imei;
    }

    private static Bytes sized(Map<Integer, Bytes> elements, int id, int size) {
        Bytes element = requireNonNull(elements.get(id));
        if (element.size() != size) {
            throw new IllegalArgumentException("element " + id + " does not have " + size + " bytes");
        }
        return element;
    }

    private static long unsigned(Bytes bytes, int at) {
        return Integer.toUnsignedLong(bytes.number(at, 4));
    }

    public static Bytes encode(DirectIp.MoConfirmation confirmation) {
        return framed(REVISION, framed(MO_CONFIRMATION, Bytes.of(confirmation.accepted() ? 1 : 0)));
    }

    public static Bytes encode(DirectIp.Mt message) {
        Bytes header = Bytes.bigEndian(message.clientId(), 4)
                .concat(Bytes.utf8(message.imei().digits()))
                .concat(Bytes.bigEndian(message.flags(), 2));
        return framed(REVISION, framed(MT_HEADER, header).concat(framed(MT_PAYLOAD, message.payload())));
    }

    private static Bytes framed(int id, Bytes content) {
        return Bytes.of(id, content.size() >> 8, content.size()).concat(content);
    }
}
