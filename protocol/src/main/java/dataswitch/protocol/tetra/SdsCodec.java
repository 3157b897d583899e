package dataswitch.protocol.tetra;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;

/**
 * Reads and writes short data from the PI on.
 *
 * <pre>{@code
 * transfer      PI:8  0000 reports:2 selection:1 forward:1  reference:8            [forward block]  payload
 * report        PI:8  0001 ack:1 reserved:2 forward:1       status:8 reference:8   ...
 * ack           PI:8  0010 reserved:4                       status:8 reference:8
 * short report  011111 kind:2 reference:8
 * forward block validity:5 address type:3  address
 * }</pre>
 */
public final class SdsCodec {
    private static final int SHORT_REPORT_MARK = 0x1F;
    private static final int NO_ADDRESS = 7;

    private SdsCodec() {}

    public static SdsMessage decode(SdsType type, Bytes data) {
        if (type != SdsType.TYPE_4) return fixed(type, data);
        if (data.isEmpty()) return new SdsMessage.Malformed("there is no protocol identifier");
        int pi = data.at(0);
        if (!Pi.hasTransport(pi)) return new SdsMessage.Plain(pi, data.drop(1));
        int pdu = data.size() < 2 ? 0 : data.at(1) >> 4;
        if (pdu > 2) return new SdsMessage.Malformed("SDS-TL message type " + pdu + " is unknown");
        if (data.size() < (pdu == 0 ? 3 : 4)) return new SdsMessage.Malformed("the SDS-TL header is cut short");
        return switch (pdu) {
            case 0 -> transfer(data);
            case 1 -> new SdsMessage.Report(pi, (data.at(1) & 8) != 0, data.at(2), data.at(3));
            default -> new SdsMessage.Ack(pi, data.at(2), data.at(3));
        };
    }

    public static boolean isShortReport(int status) {
        return status >> 10 == SHORT_REPORT_MARK;
    }

    private static SdsMessage fixed(SdsType type, Bytes data) {
        if (data.size() != type.fixedBytes()) {
            return new SdsMessage.Malformed(Words.of(type) + " must have " + 8 * type.fixedBytes() + " bits");
        }
        return type == SdsType.STATUS && isShortReport(data.number(0, 2))
                ? new SdsMessage.ShortReport(data.at(0) & 3, data.at(1))
                : new SdsMessage.Fixed(type, data);
    }

    private static SdsMessage transfer(Bytes data) {
        int flags = data.at(1);
        Bytes rest = data.drop(3);
        SdsMessage.Forward forward = null;
        if ((flags & 1) != 0) {
            int length = forwardLength(rest);
            if (length > rest.size()) {
                return new SdsMessage.Malformed("the forward block is cut short or of an unknown type");
            }
            forward = new SdsMessage.Forward(
                    rest.at(0) >> 3,
                    switch (rest.at(0) & 7) {
                        case 1 -> TetraAddress.of(rest.number(1, 3));
                        case 2 -> new TetraAddress(rest.number(4, 3), rest.number(1, 3));
                        default -> null;
                    });
            rest = rest.drop(length);
        }
        return new SdsMessage.Transfer(
                data.at(0), ReportRequest.of(flags >> 2 & 3), (flags & 2) != 0, data.at(2), forward, rest);
    }

    private static int forwardLength(Bytes block) {
        return switch (block.isEmpty() ? NO_ADDRESS : block.at(0) & 7) {
            case 0 -> 2;
            case 1 -> 4;
            case 2 -> 7;
            case 3 -> 2 + (block.size() < 2 ? 0 : (block.at(1) + 1) / 2);
            case NO_ADDRESS -> 1;
            default -> Integer.MAX_VALUE;
        };
    }

    public static Bytes encode(SdsMessage message) {
        if (message instanceof SdsMessage.Fixed fixed) return fixed.data();
        if (message instanceof SdsMessage.Plain plain) {
            return Bytes.of(plain.pi()).concat(plain.payload());
        }
        if (message instanceof SdsMessage.Ack ack) return Bytes.of(ack.pi(), 0x20, ack.status(), ack.reference());
        if (message instanceof SdsMessage.ShortReport report) {
            return Bytes.of(SHORT_REPORT_MARK << 2 | report.kind(), report.reference());
        }
        if (message instanceof SdsMessage.Report report) {
            return Bytes.of(report.pi(), report.ackRequired() ? 0x18 : 0x10, report.status(), report.reference());
        }
        if (!(message instanceof SdsMessage.Transfer transfer)) throw new IllegalArgumentException("malformed message");
        SdsMessage.Forward forward = transfer.forward();
        int flags = transfer.reports().code() << 2 | (transfer.serviceSelection() ? 2 : 0) | (forward == null ? 0 : 1);
        return Bytes.of(transfer.pi(), flags, transfer.reference())
                .concat(forward == null ? Bytes.EMPTY : encode(forward))
                .concat(transfer.payload());
    }

    public static Bytes encode(SdsMessage.Forward forward) {
        int validity = forward.validityCode() << 3;
        TetraAddress address = forward.address();
        if (address == null) return Bytes.of(validity | NO_ADDRESS);
        Bytes ssi = Bytes.bigEndian(address.ssi(), 3);
        return address.hasNetwork()
                ? Bytes.of(validity | 2).concat(ssi).concat(Bytes.bigEndian(address.network(), 3))
                : Bytes.of(validity | 1).concat(ssi);
    }
}
