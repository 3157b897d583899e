package dataswitch.streams;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;

/**
 * A telegram on its way out. The channel must call exactly one of {@link #delivered}, {@link #dropped},
 * {@link #failedPermanently}, {@link #returned} and {@link #deferred}.
 */
public interface Departure {
    /** See {@link #history}. */
    enum History {
        UNKNOWN,
        DELIVERED,
        FAILED
    }

    /** The telegram's sender, and the gateway at which it arrived. */
    Address source();

    Subscriber destination();

    /** The delivery reports of the telegram carry this too. */
    CopyId copyId();

    /**
     * The port to deliver to: the gateway's id, unless the gateway replies to the port that the receiver last sent
     * from.
     */
    int port();

    /** Empty when the gateway leaves the source header out. */
    Bytes header();

    Bytes body();

    default int size() {
        return header().size() + body().size();
    }

    boolean isExpired(long nowNs);

    /** Whether a newer location message has replaced this telegram. */
    default boolean isSuperseded() {
        return false;
    }

    /** Whether the telegram is part of an emergency or a call-out. */
    default boolean isUrgent() {
        return false;
    }

    /**
     * The head start that the telegram's priority gives it. The telegram is ordered as if it had waited this much
     * longer.
     */
    default long headStartNs() {
        return 0;
    }

    /**
     * Whether this node may no longer send the telegram. A link that has kept the telegram for a while checks this, and
     * calls {@link #returned} if it is true.
     */
    boolean isWithheld();

    /** What became of the destination's previous telegram, which is the best guess at how long this one will take. */
    History history();

    /** A link calls this for each part that its network has taken, also if the part is sent a second time. */
    void partSent(Carriage carriage);

    void delivered(long nowNs);

    void dropped(DropReason reason);

    /** Drops the telegram as {@code send-failed}, and tells the store that a retry would not help. */
    void failedPermanently();

    /** The link cannot send the telegram now. The telegram keeps its place, for this link or for another. */
    void returned();

    /** As {@link #returned}, but other destinations go first, since the trouble may be with this destination. */
    void deferred();
}
