package dataswitch.actors.telegram;

import dataswitch.protocol.TelegramId;

/**
 * The number by which release 0.1.0 knows a telegram: the API's {@code journey}, and a field of each batch between
 * nodes. It is derived from the id, so a trace through nodes of both releases still has one number for a telegram.
 */
public final class JourneyNumber {
    /** What 0.1.0 sends for a telegram that no trace has seen. */
    public static final long NONE = 0;

    /** Spreads the time over all 64 bits, so that even the first digits of two neighbours' numbers differ. */
    private static final long SPREAD = 0x9E37_79B9_7F4A_7C15L;

    private JourneyNumber() {}

    public static long of(TelegramId id) {
        return id.issuer() ^ (id.epochNs() * SPREAD);
    }

    /** The id that has this number and this time. */
    public static TelegramId toId(long journey, long epochNs) {
        return new TelegramId(epochNs, journey ^ (epochNs * SPREAD));
    }
}
