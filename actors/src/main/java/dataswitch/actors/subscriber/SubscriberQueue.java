package dataswitch.actors.subscriber;

import dataswitch.actors.telegram.Telegram;
import dataswitch.config.QueueLimits;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Departure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The FIFO queue of one destination. Gateways append telegrams, and the queue's actor moves them to the outbox.
 *
 * <p>The queue replaces the actor's mailbox, which could not be bounded in bytes, count its drops, or keep its contents
 * when the actor stops. The actor is told only that there is work, and is not told again until it has acted. Telegrams
 * never pass through the shard region, so no telegram can overtake another while an actor starts or stops.
 */
final class SubscriberQueue {
    /** The answer to an offer. */
    enum Offer {
        QUEUED,
        /** Queued, and the caller must now request an actor for the queue. */
        QUEUED_WITHOUT_ACTOR,
        FULL,
        BLOCKED,
        /** The queue is retired. The caller must offer the telegram to a new queue. */
        RETIRED
    }

    /** The actor, as its queue sees it. Both calls come with the queue's lock held and must not block. */
    interface Actor {
        void advanceSoon();

        void retired(SubscriberQueue queue);
    }

    private final GatewayQueues gatewayQueues;
    private final Subscriber subscriber;
    private final String shard;
    private @Nullable QueueEntry head;
    private @Nullable QueueEntry tail;
    private @Nullable QueueEntry locationWithLink;
    private @Nullable Actor actor;
    /** This count and {@code bytes} include the telegrams that are with the link. */
    private int count;

    private long bytes;
    private int withLink;
    private @Nullable QueueEntry firstWithLink;
    private boolean actorRequested;
    private boolean actorNotified;
    private boolean recentlyUsed;
    private boolean watched;

    private Departure.History history = Departure.History.UNKNOWN;
    private boolean retired;
    private volatile boolean draining;
    /** Telegrams that the link has given back since the drain began. They go before the head. */
    private @Nullable List<QueueEntry> takenBack;

    SubscriberQueue(GatewayQueues gatewayQueues, Subscriber subscriber, String shard) {
        this.shard = shard;
        this.gatewayQueues = gatewayQueues;
        this.subscriber = subscriber;
    }

    Subscriber subscriber() {
        return subscriber;
    }

    GatewayQueues gatewayQueues() {
        return gatewayQueues;
    }

    String shard() {
        return shard;
    }

    String entityId() {
        return shard + "/" + gatewayQueues.gateway().id() + "-" + subscriber;
    }

    synchronized Offer offer(Telegram telegram, @Nullable StoredDeliveryCallback storeCallback) {
        if (retired) return Offer.RETIRED;
        QueueEntry entry = new QueueEntry(this, telegram, storeCallback);
        // Checked under the lock, so that a new block either stops the telegram here or finds it in the queue.
        if (entry.isBlocked()) {
            countDrop(entry, DropReason.BLOCKED);
            return Offer.BLOCKED;
        }
        if (entry.isLocation()) supersedeBy(entry);
        QueueLimits limits = gatewayQueues.gateway().queue();
        if (count >= limits.maxCount() || bytes + entry.size() > limits.maxBytes() || !takeMemory(cost(entry))) {
            countDrop(entry, DropReason.QUEUE_FULL);
            return Offer.FULL;
        }
        gatewayQueues.events().onQueued(telegram, count);
        if (tail == null) head = entry;
        else tail.next = entry;
        tail = entry;
        if (count++ == 0) gatewayQueues.onQueueBusy();
        bytes += entry.size();

        recentlyUsed = true;
        if (storeCallback == null) gatewayQueues.depth().addInMemory();
        if (count > 1 && !watched) {
            watched = true;
            gatewayQueues.watch(this);
        }
        notifyActor();
        return shouldRequestActor() ? Offer.QUEUED_WITHOUT_ACTOR : Offer.QUEUED;
    }

    /**
     * Drops an older location message that the newer one replaces. If the link has the older message, it is only
     * marked, and is still sent if the radio already has it.
     */
    private void supersedeBy(QueueEntry newer) {
        if (locationWithLink != null && newer.supersedes(locationWithLink)) locationWithLink.supersede();
        QueueEntry before = null;
        for (QueueEntry older = head; older != null; before = older, older = older.next) {
            if (!newer.supersedes(older)) continue;
            unlink(before, older);
            drop(older, DropReason.SUPERSEDED);
            return;
        }
    }

    synchronized void dropBlocked() {
        QueueEntry before = null;
        for (QueueEntry entry = head; entry != null; entry = entry.next) {
            if (entry.isBlocked()) {
                unlink(before, entry);
                drop(entry, DropReason.BLOCKED);
            } else {
                before = entry;
            }
        }
    }

    private void unlink(@Nullable QueueEntry before, QueueEntry entry) {
        if (before == null) head = entry.next;
        else before.next = entry.next;
        if (entry.next == null) tail = before;
    }

    private boolean takeMemory(long cost) {
        boolean keepsUp = count == 0 && history == Departure.History.DELIVERED;
        return keepsUp
                ? gatewayQueues.memory().tryTakeReserve(cost)
                : gatewayQueues.memory().tryTake(cost, bytes + (long) count * MemoryBudget.TELEGRAM_BYTES);
    }

    /** The actor's answer to {@link Actor#advanceSoon}: drops expired telegrams, and moves the next to the outbox. */
    void advance(long nowNs) {
        dropExpired(nowNs);
        gatewayQueues.handOver(this); // Outside this queue's lock: the outbox's lock must be taken first.
    }

    synchronized void dropExpired(long nowNs) {
        while (head != null && head.isExpired(nowNs)) drop(removeHead(head), DropReason.EXPIRED);
    }

    /**
     * Drops expired telegrams for {@link GatewayQueues#dropExpired}. Returns false if nothing waits any more, which
     * ends the watch.
     */
    synchronized boolean stillWaitsAfterExpiry(long nowNs) {
        dropExpired(nowNs);
        watched = head != null;
        return watched;
    }

    /**
     * Moves up to {@code window} telegrams. Unless the window slides, no more are moved until the link has finished
     * with all of them. That keeps the order.
     */
    synchronized void moveTo(Consumer<QueueEntry> outbox, int window) {
        actorNotified = false;
        if (!gatewayQueues.hasRoomAfter(withLink) || draining) return;
        if (withLink == 0) firstWithLink = head;
        for (; head != null && withLink < window; withLink++) {
            QueueEntry entry = removeHead(head);
            if (entry.isLocation()) locationWithLink = entry;
            outbox.accept(entry);
        }
    }

    /** Returns how many telegrams were dropped. */
    synchronized int dropWaiting(DropReason reason) {
        actorNotified = false;
        int before = count;
        while (head != null) drop(removeHead(head), reason);
        return before - count;
    }

    /**
     * Returns null unless the destination, or the source of a waiting telegram, matches the filter. Also returns null
     * if the only telegram is a stored one, because the store reports that.
     */
    synchronized @Nullable QueueState state(Predicate<Address> filter) {
        QueueEntry oldest = firstWithLink != null ? firstWithLink : head;
        if (oldest == null || (count == 1 && oldest.storeCallback() != null)) return null;
        Address destination = new Address(subscriber, gatewayQueues.gateway().id());
        boolean found = filter.test(destination) || filter.test(oldest.source());
        for (QueueEntry next = head; next != null && !found; next = next.next) found = filter.test(next.source());
        return found
                ? new QueueState(destination, count, bytes, oldest.telegram().arrivedNs(), false)
                : null;
    }

    synchronized void delivered(QueueEntry entry, long latencyNs) {

        StoredDeliveryCallback storeCallback = entry.storeCallback();
        if (storeCallback == null) gatewayQueues.events().onDelivered(entry.telegram(), latencyNs);
        else storeCallback.delivered(latencyNs);
        release(entry);
        history = Departure.History.DELIVERED;
        onLinkFinished();
    }

    synchronized void dropped(QueueEntry entry, DropReason reason) {
        drop(entry, reason);
        if (reason == DropReason.SEND_FAILED) history = Departure.History.FAILED;
        onLinkFinished();
    }

    /** For a sliding window, whose first telegram changes while others stay. */
    synchronized void setOldestWithLink(QueueEntry entry) {
        firstWithLink = entry;
    }

    synchronized boolean isEmpty() {
        return count == 0;
    }

    /** Keeps the queue and its actor in memory for a destination whose telegrams leave without waiting here. */
    synchronized Offer markUsed() {
        if (retired) return Offer.RETIRED;
        recentlyUsed = true;
        history = Departure.History.DELIVERED;
        return shouldRequestActor() ? Offer.QUEUED_WITHOUT_ACTOR : Offer.QUEUED;
    }

    synchronized Departure.History history() {
        return history;
    }

    /** The queue's shard is leaving this node, so the queue sends nothing more. */
    void startDrain() {
        draining = true;
    }

    boolean isDraining() {
        return draining;
    }

    synchronized void takeBack(QueueEntry entry) {
        withLink--;
        if (retired) {
            drop(entry, DropReason.SHUTDOWN); // The hand-off has ended without this telegram.
            return;
        }
        if (takenBack == null) takenBack = new ArrayList<>();
        takenBack.add(entry);
    }

    /**
     * Moves all telegrams to {@code handedOff} and retires the queue. Returns false while the link still has telegrams,
     * unless forced.
     */
    synchronized boolean drainForHandOff(List<Telegram> handedOff, boolean force) {
        if (withLink > 0 && !force) return false;
        List<QueueEntry> all = takenBack == null ? new ArrayList<>() : takenBack;
        takenBack = null;
        while (head != null) all.add(removeHead(head));
        for (QueueEntry entry : all) {
            if (entry.storeCallback() == null) handedOff.add(entry.telegram());
            else countDrop(entry, DropReason.SHUTDOWN);
            release(entry);
        }
        retired = true;
        gatewayQueues.queues().remove(subscriber, this);
        return true;
    }

    /** Returns false if the queue has already been retired. */
    synchronized boolean attachActor(Actor newActor) {
        if (retired) return false;
        actor = newActor;
        actorRequested = false;
        actorNotified = false;
        notifyActor();
        return true;
    }

    /** The actor has stopped. Returns true if telegrams remain, so that the caller must request another actor. */
    synchronized boolean detachActor() {
        actor = null;
        return count > 0 && shouldRequestActor();
    }

    /** Retires the queue if it is empty and has not been used since the previous call. */
    synchronized boolean retireIfIdle() {
        if (retired) return true;
        boolean idle = !recentlyUsed && count == 0;
        recentlyUsed = count > 0;
        if (!idle) return false;
        retired = true;
        gatewayQueues.queues().remove(subscriber, this);
        if (actor != null) actor.retired(this);
        return true;
    }

    private boolean shouldRequestActor() {
        if (actor != null || actorRequested || draining) return false;
        actorRequested = true;
        return true;
    }

    private void onLinkFinished() {
        if (--withLink == 0) firstWithLink = null;
        locationWithLink = null;
        notifyActor();
    }

    private void notifyActor() {
        if (actor == null || actorNotified || head == null || !gatewayQueues.hasRoomAfter(withLink)) return;
        actorNotified = true;
        actor.advanceSoon();
    }

    private QueueEntry removeHead(QueueEntry first) {
        head = first.next;
        first.next = null;
        if (head == null) tail = null;
        return first;
    }

    private void drop(QueueEntry entry, DropReason reason) {
        countDrop(entry, reason);
        release(entry);
    }

    private void countDrop(QueueEntry entry, DropReason reason) {
        StoredDeliveryCallback storeCallback = entry.storeCallback();
        if (storeCallback == null) gatewayQueues.events().onDropped(entry.telegram(), reason);
        else storeCallback.dropped(reason);
    }

    private void release(QueueEntry entry) {
        if (--count == 0) gatewayQueues.onQueueEmpty();
        bytes -= entry.size();
        gatewayQueues.memory().release(cost(entry));
        if (entry.storeCallback() == null) gatewayQueues.depth().removeInMemory();
    }

    /**
     * The memory of the subscriber itself is charged with the first telegram in, and released with the last telegram
     * out.
     */
    private long cost(QueueEntry entry) {
        return entry.size() + MemoryBudget.TELEGRAM_BYTES + (count == 0 ? MemoryBudget.SUBSCRIBER_BYTES : 0L);
    }
}
