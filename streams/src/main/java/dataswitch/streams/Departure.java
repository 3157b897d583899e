package dataswitch.streams;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;

/**
 * A telegram on its way out. The link settles it by one call: as delivered, dropped, refused, returned or deferred.
 */
public interface Departure {
    /** See {@link #history}. */
    enum History {
        UNKNOWN,
        DELIVERED,
        FAILED
    }

    /** Its sender, and the gateway at which it arrived. */
    Address source();

    Subscriber destination();

    /** The delivery reports of the telegram carry this too. */
    CopyId copyId();

    /** The port identifier, unless the gateway replies to the sender's own port. */
    int port();

    /** Empty when the gateway leaves the source header out. */
    Bytes header();

    Bytes body();

    default int size() {
        return header().size() + body().size();
    }

    boolean isExpired(long nowNs);

    /** Whether a newer location message has made it worthless. */
    default boolean isSuperseded() {
        return false;
    }

    /** Whether it is part of an emergency or a call-out. */
    default boolean isUrgent() {
        return false;
    }

    /** By its priority, how much longer than it has it counts as having waited. */
    default long headStartNs() {
        return 0;
    }

    /** Whether this node may no longer send it. A link that has kept it for a while asks, and then returns it. */
    boolean isWithheld();

    /** What became of the destination's previous telegram, which is the best guess at how long this one will take. */
    History history();

    void delivered(long nowNs);

    void dropped(DropReason reason);

    /** As a drop for {@code send-failed}, but no later try would do better. */
    void failedPermanently();

    /** The link cannot send it now. It keeps its place, for this link later or for another. */
    void returned();

    /** As {@link #returned}, but other destinations go first, since the trouble may be with this one. */
    void deferred();
}
