package dataswitch.streams;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;

/** A telegram on its way out. The link settles it by calling either {@link #delivered} or {@link #dropped}, once. */
public interface Departure {
    Subscriber destination();

    /** The port identifier, unless the gateway replies to the sender's own port. */
    int port();

    /** Empty when the gateway leaves the source header out. */
    Bytes header();

    Bytes body();

    default int size() {
        return header().size() + body().size();
    }

    boolean isExpired(long nowNs);

    /** Whether the destination's previous telegram failed, so that this one may well be slow too. */
    boolean followsFailure();

    void delivered(long nowNs);

    void dropped(DropReason reason);
}
