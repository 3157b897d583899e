package dataswitch.protocol.air;

/**
 * A model of the uplink of a main control channel: slotted ALOHA with reservation, for messages of one length.
 *
 * <p>A message wins its first half slot by contention. Its other half slots are then reserved, and are not available
 * for contention. Rates are in messages a second, and an offered rate includes retries.
 */
public record ControlChannel(int halfSlotsPerMessage) {
    /** Uplink half slots a second. */
    public static final double HALF_SLOTS_PER_SECOND = 35.5;

    /** Up to this offered rate of short reports, a real cell was measured to deliver over 95 % of the reports. */
    public static final double SAFE_OFFERED_RATE = 6.67;

    /** The user data of a short LIP report, PI included. */
    public static final int SHORT_REPORT_BITS = 84;

    public static final ControlChannel SHORT_REPORTS = new ControlChannel(2);

    private static final int HALF_SLOT_BITS = 92;
    private static final int FULL_SLOT_BITS = 268;

    /** The headers of MAC-ACCESS, LLC, MLE and U-SDS-DATA together. */
    private static final int HEADER_BITS = 92;

    private static final int MAC_END_HU_BITS = 7;
    private static final int MAC_FRAG_BITS = 4;
    private static final int MAC_END_BITS = 10;

    public ControlChannel {
        if (halfSlotsPerMessage < 1) throw new IllegalArgumentException("a message takes at least one half slot");
    }

    /** Returns the model for SDS type 4 messages with this many bits of user data, including the PI. */
    public static ControlChannel forUserData(int bits) {
        int fullSlots = fullSlots(bits);
        return new ControlChannel(fullSlots == 0 ? 2 : 1 + 2 * fullSlots);
    }

    /** Returns the length of an SDS type 4 message with all its headers. */
    public static int bitsOnAir(int userBits) {
        int fullSlots = fullSlots(userBits);
        return HEADER_BITS
                + userBits
                + (fullSlots == 0 ? MAC_END_HU_BITS : (fullSlots - 1) * MAC_FRAG_BITS + MAC_END_BITS);
    }

    /** A message that does not fit in two half slots continues in full slots. */
    private static int fullSlots(int userBits) {
        int left = HEADER_BITS + userBits - HALF_SLOT_BITS;
        return left + MAC_END_HU_BITS <= HALF_SLOT_BITS ? 0 : fragments(left);
    }

    /**
     * Returns the downlink slots of an SDS type 4 message with this many bits of user data, including the PI. This is
     * an approximation: it takes the sizes of the uplink's full slot and headers, and never lets two messages share a
     * slot.
     */
    public static int downlinkSlots(int userBits) {
        int left = HEADER_BITS + userBits - FULL_SLOT_BITS;
        return left <= 0 ? 1 : 1 + fragments(left);
    }

    /** Returns the full slots for the bits that are left after a message's first slot. */
    private static int fragments(int left) {
        int perFragment = FULL_SLOT_BITS - MAC_FRAG_BITS;
        return 1 + (Math.max(0, left + MAC_END_BITS - FULL_SLOT_BITS) + perFragment - 1) / perFragment;
    }

    /**
     * Returns the throughput B at the offered rate x. It solves B = x·e^(−x/(L−rB)), where L is the half slots a second
     * and r is the half slots reserved for each message.
     */
    public double throughput(double offered) {
        int reserved = halfSlotsPerMessage - 1;
        double low = 0;
        double high = Math.min(offered, HALF_SLOTS_PER_SECOND / halfSlotsPerMessage);
        for (int i = 0; i < 60; i++) {
            double guess = (low + high) / 2;
            if (offered * Math.exp(-offered / (HALF_SLOTS_PER_SECOND - reserved * guess)) > guess) {
                low = guess;
            } else {
                high = guess;
            }
        }
        return low;
    }

    /**
     * Inverts the curve. Returns the rate of new messages, retries not included, at which this share of the messages
     * gets through within so many tries.
     */
    public double messagesAtSuccess(double success, int tries) {
        if (!(success > 0 && success <= 1) || tries < 1) throw new IllegalArgumentException("no such success rate");
        double perTry = 1 - Math.pow(1 - success, 1.0 / tries);
        // The curve says that perTry = e^(-x/(L - r x perTry)), which can be solved for x.
        double contention = -Math.log(perTry);
        double offered = HALF_SLOTS_PER_SECOND * contention / (1 + (halfSlotsPerMessage - 1) * perTry * contention);
        return offered * perTry / success;
    }

    /** At the peak, each message costs e (2.718) half slots of contention, plus its reserved half slots. */
    public double peakThroughput() {
        return HALF_SLOTS_PER_SECOND / (Math.E + halfSlotsPerMessage - 1);
    }

    public double offeredAtPeak() {
        return Math.E * peakThroughput();
    }

    /** Returns how many short reports use as much of the channel as one message of this length. */
    public double costInShortReports() {
        return SHORT_REPORTS.peakThroughput() / peakThroughput();
    }
}
