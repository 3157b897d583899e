package dataswitch.streams.sms.smpp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Bytes;
import java.nio.ByteBuffer;

/**
 * The fields of a {@code deliver_sm} or a {@code data_sm}. A string may be longer than the standard allows.
 *
 * <pre>
 * both:        service_type, source (TON, NPI, string), destination (the same), esm_class
 * deliver_sm:  protocol_id, priority, two times, registered_delivery, replace, data_coding, default id, length, text
 * data_sm:     registered_delivery, data_coding
 * both:        TLVs
 * </pre>
 */
record Delivery(
        Party source, Party destination, int esmClass, int protocolId, int dataCoding, Bytes shortMessage, Tlvs tlvs) {
    static final int HAS_HEADER = 0x40;

    /** An address as on the wire, with its type of number. */
    record Party(int ton, String address) {
        static final int UNKNOWN = 0;
        static final int INTERNATIONAL = 1;
        static final int NATIONAL = 2;
        static final int NAME = 5;
    }

    /** Throws {@link IllegalArgumentException} if the PDU ends before its message does. */
    static Delivery of(Pdu pdu) {
        ByteBuffer body = ByteBuffer.wrap(pdu.body().toArray());
        boolean isShortForm = pdu.command() == Pdu.DATA_SM;
        string(body);
        Party source = party(body);
        Party destination = party(body);
        int esmClass = take(body, 1).at(0);
        int protocolId = 0;
        if (!isShortForm) {
            protocolId = take(body, 2).at(0);
            string(body);
            string(body);
        }
        int dataCoding = isShortForm ? take(body, 2).at(1) : take(body, 4).at(2);
        Bytes shortMessage =
                isShortForm ? Bytes.EMPTY : take(body, take(body, 1).at(0));
        Tlvs tlvs = Tlvs.read(take(body, body.remaining()));
        return new Delivery(source, destination, esmClass, protocolId, dataCoding, shortMessage, tlvs);
    }

    boolean hasHeader() {
        return (esmClass & HAS_HEADER) != 0;
    }

    private static Party party(ByteBuffer body) {
        return new Party(take(body, 2).at(0), string(body));
    }

    private static String string(ByteBuffer body) {
        int end = body.position();
        while (end < body.limit() && body.get(end) != 0) end++;
        Bytes terminated = take(body, end - body.position() + 1);
        return terminated.slice(0, terminated.size() - 1).text(ISO_8859_1);
    }

    private static Bytes take(ByteBuffer body, int count) {
        if (count > body.remaining()) throw new IllegalArgumentException("a field of the PDU is cut short");
        byte[] taken = new byte[count];
        body.get(taken);
        return Bytes.wrap(taken);
    }
}
