package dataswitch.protocol.tetra;

import java.util.Set;

/** The status byte of an SDS delivery report. Its top three bits give the class, even for an unlisted code. */
public final class DeliveryStatus {
    public static final int RECEIVED = 0x00;
    public static final int CONSUMED = 0x02;
    public static final int CODING_NOT_SUPPORTED = 0x51;
    static final int PROTOCOL_NOT_SUPPORTED = 0x50;
    static final int MEMORY_FULL = 0x52;

    /** What a status says about the message. */
    public enum Meaning {
        RECEIVED,
        CONSUMED,
        /** Sent on to a group or another network, from which no report will come. */
        FORWARDED,
        /** The network has stored the message, and a final report will follow. */
        STORED,
        FAILED,
        /** Flow control, or a class that is reserved. */
        OTHER
    }

    private DeliveryStatus() {}

    public static Meaning meaning(int status) {
        if (status == 0x02 || status == 0x03) return Meaning.CONSUMED;
        if (status == 0x04 || status == 0x05) return Meaning.FORWARDED;
        return switch (status >> 5) {
            case 0 -> Meaning.RECEIVED;
            case 1 -> Meaning.STORED;
            case 2 -> Meaning.FAILED;
            default -> Meaning.OTHER;
        };
    }

    /** Whether a failure is temporary (overload, an absent radio or a full memory), so that a retry may succeed. */
    public static boolean mayPass(int status) {
        return Set.of(0x40, 0x42, 0x48, 0x4A, 0x4B, 0x4C, 0x4F, 0x52, 0x53, 0x5A, 0x5D, 0x5E, 0x5F)
                .contains(status);
    }

    /** Returns the status of the SDS-ACK that answers a report with this status. */
    public static int acknowledgement(int status) {
        return switch (meaning(status)) {
            case CONSUMED -> 0x03;
            case FAILED -> 0x59;
            default -> 0x01;
        };
    }
}
