package dataswitch.protocol.air;

import dataswitch.protocol.Service;

/** What an IP packet costs on the uplink of TETRA packet data, beyond the signalling that every packet needs. */
public final class PacketData {
    /** The recommended maximum size of a tracking telegram. */
    public static final int TRACKING_BYTES = 40;

    private static final int FREE_BYTES = 50;
    private static final int MAX_PACKET_BYTES = 1500;

    private PacketData() {}

    /** Returns the size of the IP packet that carries a telegram. */
    public static int packetBytes(int telegramBytes, Service protocol, boolean isV4) {
        return telegramBytes + (isV4 ? 20 : 40) + (protocol == Service.TCP ? 20 : 8);
    }

    /**
     * Returns the additional uplink slots for a packet. A slot holds 28.5 bytes. A packet over 1,500 bytes is split.
     */
    public static int additionalSlots(int packetBytes) {
        int whole = (packetBytes - 1) / MAX_PACKET_BYTES;
        int rest = whole == 0 ? packetBytes : packetBytes - whole * MAX_PACKET_BYTES + 20 * whole;
        return whole * slots(MAX_PACKET_BYTES) + slots(rest);
    }

    private static int slots(int bytes) {
        return Math.max(0, (2 * (bytes - FREE_BYTES) + 55) / 57);
    }
}
