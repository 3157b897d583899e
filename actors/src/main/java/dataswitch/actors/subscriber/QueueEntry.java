package dataswitch.actors.subscriber;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.Carriage;
import dataswitch.streams.CopyId;
import dataswitch.streams.Departure;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One routed copy of a telegram, from the moment it is queued until it is delivered or dropped. */
final class QueueEntry implements Departure {
    /** One level of priority is worth this much waiting time. */
    private static final long PRIORITY_STEP_NS = SECONDS.toNanos(10);

    private static final long URGENT_NS = TimeUnit.DAYS.toNanos(400);

    private final SubscriberQueue queue;
    private final Telegram telegram;
    private final @Nullable StoredDeliveryCallback storeCallback;

    /** The next entry in the queue. The entries form a linked list, so that an idle queue keeps no array. */
    @Nullable
    QueueEntry next;

    private long turnNs;
    private long headStartNs;
    private boolean urgent;
    private volatile boolean superseded;

    QueueEntry(SubscriberQueue queue, Telegram telegram, @Nullable StoredDeliveryCallback storeCallback) {
        this.queue = queue;
        this.telegram = telegram;
        this.storeCallback = storeCallback;
    }

    /**
     * Sets the entry's turn on the air: the present time, less a head start for its priority. Location messages rank
     * half a level below their application's other telegrams.
     */
    void assignTurn(long nowNs, boolean forEmergency) {
        GatewaySettings gateway = queue.gatewayQueues().gateway();
        urgent = forEmergency
                || telegram.precedence().kind() == Precedence.Kind.EMERGENCY
                || (gateway.transport() instanceof SdsSettings sds && sds.urgent());
        headStartNs = urgent
                ? URGENT_NS
                : gateway.application().air().priority() * PRIORITY_STEP_NS - (isLocation() ? PRIORITY_STEP_NS / 2 : 0);
        if (!urgent && telegram.precedence().kind() == Precedence.Kind.EMERGENCY_POLL) headStartNs = URGENT_NS / 2;
        turnNs = nowNs - headStartNs;
    }

    long turnNs() {
        return turnNs;
    }

    @Override
    public long headStartNs() {
        return headStartNs;
    }

    @Override
    public boolean isUrgent() {
        return urgent;
    }

    /**
     * Whether a newer location message may supersede this one. That is done only on TETRA, where air time is scarce.
     */
    boolean isLocation() {
        Precedence.Kind kind = telegram.precedence().kind();
        return (kind == Precedence.Kind.LOCATION || kind == Precedence.Kind.EMERGENCY_POLL)
                && destination() instanceof TetraAddress;
    }

    boolean supersedes(QueueEntry older) {
        return telegram.precedence().equals(older.telegram.precedence()) && source().equals(older.source());
    }

    void supersede() {
        superseded = true;
    }

    @Override
    public boolean isSuperseded() {
        return superseded;
    }

    Telegram telegram() {
        return telegram;
    }

    @Nullable
    StoredDeliveryCallback storeCallback() {
        return storeCallback;
    }

    @Override
    public CopyId copyId() {
        return telegram.copyId();
    }

    SubscriberQueue queue() {
        return queue;
    }

    @Override
    public Address source() {
        return telegram.source();
    }

    @Override
    public Subscriber destination() {
        return telegram.destination().subscriber();
    }

    @Override
    public int port() {
        return telegram.deliveryPort();
    }

    @Override
    public Bytes header() {
        return telegram.header();
    }

    @Override
    public Bytes body() {
        return telegram.body();
    }

    @Override
    public boolean isExpired(long nowNs) {
        return telegram.isExpired(nowNs);
    }

    @Override
    public boolean isWithheld() {
        return queue.isDraining() || !queue.gatewayQueues().mayDeliver() || isBlocked();
    }

    boolean isBlocked() {
        return queue.gatewayQueues().isBlocked(telegram);
    }

    @Override
    public History history() {
        return queue.history();
    }

    @Override
    public void partSent(Carriage carriage) {
        queue.gatewayQueues().events().onPartSent(telegram, carriage);
    }

    @Override
    public void delivered(long nowNs) {
        queue.delivered(this, nowNs - telegram.arrivedNs());
    }

    @Override
    public void dropped(DropReason reason) {
        queue.dropped(this, reason);
    }

    @Override
    public void failedPermanently() {
        if (storeCallback != null) storeCallback.failedPermanently();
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
        if (queue.isDraining()) queue.takeBack(this);
        else queue.gatewayQueues().takeBack(this, first);
    }
}
