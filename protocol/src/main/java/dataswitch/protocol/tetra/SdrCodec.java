package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;

/**
 * Reads and writes the router's frames, each of which is {@code length:16} and a PDU.
 *
 * <pre>{@code
 * register  02 pass number:32 ISSI:24 reserved:8
 * response  03 pass number:32 ISSI:24 reserved:8 status:8
 * data      00 source:24 destination:24 PI:8 flags:8 reference:8 area:8 bits that follow:16
 *           00 flags:8 validity:8 forward address:24 payload
 * }</pre>
 *
 * <p>The layout for PIs below 128 is not public. We infer that it has the user data in place of the second line.
 */
public final class SdrCodec {
    public static final int DATA = 0;
    public static final int REGISTER = 2;
    public static final int REGISTERED = 3;
    public static final int TL_HEADER_BYTES = 6;
    public static final int MAX_PAYLOAD_BYTES = 140;

    private static final int CM_HEADER_BYTES = 13;

    private SdrCodec() {}

    /**
     * Returns the size of the first frame in these bytes, including its length field, or 0 if the frame is incomplete.
     */
    public static int frameSize(Bytes bytes) {
        return bytes.size() >= 2 && bytes.size() >= 2 + bytes.number(0, 2) ? 2 + bytes.number(0, 2) : 0;
    }

    /** {@code frame} is one whole frame. */
    public static SdrFrame decode(Bytes frame) {
        Bytes pdu = frame.drop(2);
        if (pdu.isEmpty()) return new SdrFrame.Malformed("the frame is empty");
        int type = pdu.at(0);
        if (type == DATA) return data(pdu);
        if (type != REGISTER && type != REGISTERED) return new SdrFrame.Unknown(type);
        if (pdu.size() < (type == REGISTER ? 9 : 10)) return new SdrFrame.Malformed("the registration is cut short");
        long passNumber = Integer.toUnsignedLong(pdu.number(1, 4));
        return type == REGISTER
                ? new SdrFrame.Register(passNumber, pdu.number(5, 3))
                : new SdrFrame.Registered(passNumber, pdu.number(5, 3), pdu.at(9));
    }

    /**
     * As {@link #decode}, but reads the PIs below 128 by the inferred layout. Their length need not be whole bytes, and
     * the options of SDTS-TL are zero.
     */
    public static SdrFrame decodeWithSimplePis(Bytes frame) {
        Bytes pdu = frame.drop(2);
        if (pdu.size() < CM_HEADER_BYTES || pdu.at(0) != DATA || Pi.hasTransport(pdu.at(7))) return decode(frame);
        int bits = pdu.number(11, 2);
        byte[] data = pdu.drop(CM_HEADER_BYTES).toArray();
        if (data.length != (bits + 7) / 8) return new SdrFrame.Malformed("the length in bits does not match the frame");
        if (bits % 8 != 0) data[data.length - 1] &= (byte) (0xFF << (8 - bits % 8));
        SdrFrame.Options options = new SdrFrame.Options(pdu.at(8), pdu.at(10), 0, 0, 0);
        return new SdrFrame.Data(pdu.number(1, 3), pdu.number(4, 3), pdu.at(7), pdu.at(9), options, Bytes.wrap(data));
    }

    private static SdrFrame data(Bytes pdu) {
        if (pdu.size() <= CM_HEADER_BYTES) return new SdrFrame.Malformed("the data header is cut short");
        Bytes tl = pdu.drop(CM_HEADER_BYTES);
        if (tl.at(0) != 0) return new SdrFrame.Unknown(DATA);
        if (tl.size() < TL_HEADER_BYTES || tl.size() != (pdu.number(11, 2) + 7) / 8) {
            return new SdrFrame.Malformed("the length in bits does not match the frame");
        }
        SdrFrame.Options options = new SdrFrame.Options(pdu.at(8), pdu.at(10), tl.at(1), tl.at(2), tl.number(3, 3));
        return new SdrFrame.Data(
                pdu.number(1, 3), pdu.number(4, 3), pdu.at(7), pdu.at(9), options, tl.drop(TL_HEADER_BYTES));
    }

    public static Bytes encode(SdrFrame.Register register) {
        return framed(Bytes.of(REGISTER)
                .concat(Bytes.bigEndian(register.passNumber(), 4))
                .concat(Bytes.bigEndian(register.issi(), 3))
                .concat(Bytes.of(0)));
    }

    public static Bytes encode(SdrFrame.Data data) {
        SdrFrame.Options options = data.options();
        Bytes tl = Bytes.of(0, options.tlFlags(), options.validityCode())
                .concat(Bytes.bigEndian(options.forwardSsi(), 3))
                .concat(data.payload());
        return framed(data, tl);
    }

    /** As {@link #encode(SdrFrame.Data)}, but writes the PIs below 128 by the inferred layout. */
    public static Bytes encodeWithSimplePis(SdrFrame.Data data) {
        return Pi.hasTransport(data.pi()) ? encode(data) : framed(data, data.payload());
    }

    private static Bytes framed(SdrFrame.Data data, Bytes rest) {
        SdrFrame.Options options = data.options();
        return framed(Bytes.of(DATA)
                .concat(Bytes.bigEndian(data.source(), 3))
                .concat(Bytes.bigEndian(data.destination(), 3))
                .concat(Bytes.of(data.pi(), options.cmFlags(), data.reference(), options.area()))
                .concat(Bytes.bigEndian(8L * rest.size(), 2))
                .concat(rest));
    }

    private static Bytes framed(Bytes pdu) {
        return Bytes.bigEndian(pdu.size(), 2).concat(pdu);
    }
}
