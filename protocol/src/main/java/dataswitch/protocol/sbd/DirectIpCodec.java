package dataswitch.protocol.sbd;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Position;
import dataswitch.protocol.Repair;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads and writes DirectIP messages: a revision, a length, and elements that each have an id and a length. */
public final class DirectIpCodec {
    public static final int HEAD_BYTES = 3;

    private static final int REVISION = 1;
    private static final int MO_HEADER = 0x01;
    private static final int MO_HEADER_BYTES = 28;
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
        Set<Repair> repairs = EnumSet.noneOf(Repair.class);
        Bytes rest = message.drop(HEAD_BYTES);
        for (; rest.size() >= HEAD_BYTES && rest.size() >= elementSize(rest); rest = rest.drop(elementSize(rest))) {
            add(rest.at(0), rest.slice(HEAD_BYTES, elementSize(rest)), elements, repairs);
        }
        if (!rest.isEmpty()) skipOverrun(message, elements, repairs);
        if (elements.containsKey(MO_HEADER)) return mo(elements, repairs);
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

    private static int elementSize(Bytes element) {
        return HEAD_BYTES + element.number(1, 2);
    }

    private static void add(int id, Bytes content, Map<Integer, Bytes> elements, Set<Repair> repairs) {
        Bytes earlier = elements.get(id);
        if (earlier == null || earlier.isEmpty()) elements.put(id, content);
        if (earlier == null || id < MO_HEADER || id > MO_LOCATION) return;
        // Choosing between two headers or two payloads could lose a message.
        if (id != MO_LOCATION && !earlier.isEmpty() && !content.isEmpty() && !earlier.equals(content)) {
            throw new IllegalArgumentException("an element comes twice");
        }
        repairs.add(Repair.SKIPPED_PART);
    }

    /** The lengths of the elements do not add up. The message is good only if what matters in it is whole. */
    private static void skipOverrun(Bytes message, Map<Integer, Bytes> elements, Set<Repair> repairs) {
        repairs.add(Repair.SKIPPED_PART);
        if (elements.containsKey(MT_CONFIRMATION)) return;
        if (elements.containsKey(MO_HEADER)) {
            if (elements.containsKey(MO_PAYLOAD)) return;
            // The payload comes last in every known capture, so its length leads to the end of the message.
            for (int at = 2 * HEAD_BYTES + MO_HEADER_BYTES; at + HEAD_BYTES < message.size(); at++) {
                if (message.at(at) == MO_PAYLOAD && at + elementSize(message.drop(at)) == message.size()) {
                    elements.put(MO_PAYLOAD, message.drop(at + HEAD_BYTES));
                    return;
                }
            }
        }
        throw new IllegalArgumentException("an element overruns the message");
    }

    private static DirectIp mo(Map<Integer, Bytes> elements, Set<Repair> repairs) {
        Bytes header = sized(elements, MO_HEADER, MO_HEADER_BYTES);
        if (header.size() > MO_HEADER_BYTES) repairs.add(Repair.SKIPPED_PART);
        Optional<DirectIp.Estimate> estimate = estimate(elements.getOrDefault(MO_LOCATION, Bytes.EMPTY));
        if (estimate.isEmpty() && elements.containsKey(MO_LOCATION)) repairs.add(Repair.SKIPPED_PART);
        return new DirectIp.Mo(
                unsigned(header, 0),
                imei(header),
                header.at(19),
                header.number(20, 2),
                header.number(22, 2),
                Instant.ofEpochSecond(unsigned(header, 24)),
                estimate,
                elements.getOrDefault(MO_PAYLOAD, Bytes.EMPTY),
                repairs);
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

    /** A later revision may add fields at the end of an element. */
    private static Bytes sized(Map<Integer, Bytes> elements, int id, int size) {
        Bytes element = requireNonNull(elements.get(id));
        if (element.size() < size) {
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
