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
    private final Outcome.Deliver delivery;
    private final long arrivedNs;
    private final long deadlineNs;
    private final @Nullable Custody custody;

    /** The next in its queue. Linking them here leaves an idle queue with no array to keep. */
    @Nullable
    Telegram next;

    Telegram(SubscriberQueue queue, Outcome.Deliver delivery, long arrivedNs, @Nullable Custody custody) {
        this.queue = queue;
        this.delivery = delivery;
        this.arrivedNs = arrivedNs;
        this.deadlineNs = custody != null
                ? custody.deadlineNs()
                : arrivedNs + delivery.gateway().queue().maxAge().toNanos();
        this.custody = custody;
    }

    Routed routed() {
        return new Routed(delivery, arrivedNs);
    }

    @Nullable
    Custody custody() {
        return custody;
    }

    SubscriberQueue queue() {
        return queue;
    }

    @Override
    public Address source() {
        return delivery.source();
    }

    @Override
    public Subscriber destination() {
        return delivery.destination();
    }

    @Override
    public int port() {
        return delivery.port();
    }

    @Override
    public Bytes header() {
        return delivery.header();
    }

    @Override
    public Bytes body() {
        return delivery.body();
    }

    @Override
    public boolean isExpired(long nowNs) {
        return nowNs - deadlineNs >= 0;
    }

    @Override
    public boolean isWithheld() {
        return queue.isRecalled() || !queue.exit().mayDeliver();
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
    public void refused() {
        if (custody != null) custody.refused();
        dropped(DropReason.SEND_FAILED);
    }

    @Override
    public void returned() {
        giveBack(true);
    }

    @Override
    public void deferred() {
        giveBack(false);
    }

    private void giveBack(boolean first) {
        if (queue.isRecalled()) queue.takeBack(this);
        else queue.exit().takeBack(this, first);
    }
}
