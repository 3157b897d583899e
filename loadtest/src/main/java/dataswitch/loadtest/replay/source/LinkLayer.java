package dataswitch.loadtest.replay.source;

import dataswitch.protocol.Bytes;
import org.jspecify.annotations.Nullable;

/** Finds the IP packet in a captured frame. The numbers are libpcap's LINKTYPE values. */
final class LinkLayer {
    private static final int NULL = 0;
    private static final int ETHERNET = 1;
    private static final int OLD_RAW = 12;
    private static final int RAW = 101;
    private static final int LOOP = 108;
    private static final int LINUX_SLL = 113;
    private static final int IPV4 = 228;
    private static final int IPV6 = 229;
    private static final int LINUX_SLL2 = 276;

    private LinkLayer() {}

    /** Returns no bytes if the frame holds no IP packet, and null if its link type is unknown. */
    static @Nullable Bytes ipPacket(int linkType, Bytes frame) {
        return switch (linkType) {
            case ETHERNET -> afterTags(frame.number(12, 2), frame.drop(14));
            case LINUX_SLL -> afterTags(frame.number(14, 2), frame.drop(16));
            case LINUX_SLL2 -> afterTags(frame.number(0, 2), frame.drop(20));
            // The address family's number and byte order depend on the system, so the IP version in the packet is used
            // instead.
            case NULL, LOOP -> frame.drop(4);
            case OLD_RAW, RAW, IPV4, IPV6 -> frame;
            default -> null;
        };
    }

    private static Bytes afterTags(int outerType, Bytes payload) {
        int type = outerType;
        int at = 0;
        for (; type == 0x8100 || type == 0x88A8 || type == 0x9100; at += 4) type = payload.number(at + 2, 2);
        return type == 0x0800 || type == 0x86DD ? payload.drop(at) : Bytes.EMPTY;
    }
}
