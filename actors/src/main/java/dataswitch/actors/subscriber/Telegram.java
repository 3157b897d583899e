package dataswitch.actors.subscriber;

import dataswitch.actors.routing.Outcome;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Departure;
import org.jspecify.annotations.Nullable;

/** One routed copy of a telegram, from the moment it is queued until it is delivered or dropped. */
final class Telegram implements Departure {
    private final SubscriberQueue queue;
    private final Address source;
    private final int port;
    private final Bytes header;
    private final Bytes body;
    private final long arrivedNs;
    private final long deadlineNs;

    /** The next in its queue. Linking them here leaves an idle queue with no array to keep. */
    @Nullable
    Telegram next;

    Telegram(SubscriberQueue queue, Outcome.Deliver delivery, long arrivedNs) {
        this.queue = queue;
        this.source = delivery.source();
        this.port = delivery.port();
        this.header = delivery.header();
        this.body = delivery.body();
        this.arrivedNs = arrivedNs;
        this.deadlineNs = arrivedNs + delivery.gateway().queue().maxAge().toNanos();
    }

    @Override
    public Address source() {
        return source;
    }

    @Override
    public Subscriber destination() {
        return queue.subscriber();
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public Bytes header() {
        return header;
    }

    @Override
    public Bytes body() {
        return body;
    }

    @Override
    public boolean isExpired(long nowNs) {
        return nowNs - deadlineNs >= 0;
    }

    @Override
    public History history() {
        return queue.history();
    }

    @Override
    public void delivered(long nowNs) {
        queue.delivered(this, nowNs - arrivedNs);
    }

    @Override
    public void dropped(DropReason reason) {
        queue.dropped(this, reason);
    }

    @Override
    public void returned() {
        queue.exit().takeBack(this);
    }
}
