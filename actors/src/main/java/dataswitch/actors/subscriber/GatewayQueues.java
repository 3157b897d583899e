package dataswitch.actors.subscriber;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.QueueDepth;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.udp.UdpSocket;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The queues of one gateway's destinations, and what they share. A reload keeps the queues, and changes only their
 * settings and outbox.
 */
final class GatewayQueues {
    private final TelegramEvents events;
    private final QueueDepth depth;
    private final BooleanSupplier lease;
    private final Supplier<BlockedSubscribers> blocked;
    private final MemoryBudget.Share memory;
    private final Map<Subscriber, SubscriberQueue> queues = new ConcurrentHashMap<>();
    private final Queue<SubscriberQueue> backedUp = new ConcurrentLinkedQueue<>();
    /** How many queues hold a telegram. While none does, no queue needs to be looked at. */
    private final AtomicInteger busyQueues = new AtomicInteger();

    private volatile GatewaySettings gateway;
    private volatile Outbox outbox;
    private volatile List<UdpSocket> directSockets = List.of();

    GatewayQueues(
            GatewaySettings gateway,
            TelegramEvents events,
            QueueDepth depth,
            MemoryBudget.Share memory,
            BooleanSupplier lease,
            Supplier<BlockedSubscribers> blocked,
            Outbox outbox) {
        this.blocked = blocked;
        this.lease = lease;
        outbox.guardBy(lease);
        this.gateway = gateway;
        this.events = events;
        this.depth = depth;
        this.memory = memory;
        this.outbox = outbox;
    }

    GatewaySettings gateway() {
        return gateway;
    }

    TelegramEvents events() {
        return events;
    }

    QueueDepth depth() {
        return depth;
    }

    MemoryBudget.Share memory() {
        return memory;
    }

    Map<Subscriber, SubscriberQueue> queues() {
        return queues;
    }

    /** Whether the destinations of these queues are also valid addresses on the other service. */
    boolean suits(Service other) {
        Service service = gateway.service();
        return service == other || (service.isIp() && other.isIp());
    }

    void reconfigure(GatewaySettings reloaded, Outbox newOutbox) {
        gateway = reloaded;
        newOutbox.guardBy(lease);
        outbox = newOutbox;
    }

    void setDirectSockets(List<UdpSocket> sockets) {
        directSockets = sockets;
    }

    /** The socket through which this thread may send directly, if it has one. */
    @Nullable
    UdpSocket directSocket() {
        List<UdpSocket> sockets = directSockets;
        for (int i = 0; i < sockets.size(); i++) {
            if (sockets.get(i).loop().inEventLoop()) return sockets.get(i);
        }
        return null;
    }

    /** Whether a telegram for this subscriber is in its queue, or is being sent from there. */
    boolean hasWaiting(Subscriber subscriber) {
        if (busyQueues.get() == 0) return false;
        SubscriberQueue queue = queues.get(subscriber);
        return queue != null && !queue.isEmpty();
    }

    void onQueueBusy() {
        busyQueues.incrementAndGet();
    }

    void onQueueEmpty() {
        busyQueues.decrementAndGet();
    }

    boolean hasRoomAfter(int unsettled) {
        return outbox.hasRoomAfter(unsettled);
    }

    boolean mayDeliver() {
        return lease.getAsBoolean();
    }

    void resume() {
        outbox.guardBy(lease);
    }

    void takeBackDraining() {
        outbox.returnDraining();
    }

    boolean isBlocked(Telegram telegram) {
        return blocked.get().stops(telegram);
    }

    /** The queues go first, since they fill the outbox. What a link holds is dropped when the link gives it back. */
    void dropBlocked() {
        if (busyQueues.get() == 0) return;
        queues.values().forEach(SubscriberQueue::dropBlocked);
        // A client may have stopped reading at a blocked copy.
        if (outbox.drop(QueueEntry::isBlocked, DropReason.BLOCKED) > 0) resume();
    }

    /** Returns how many telegrams were dropped. */
    long purge(Predicate<Subscriber> chosen) {
        long dropped = queues.values().stream()
                .filter(queue -> chosen.test(queue.subscriber()))
                .mapToLong(queue -> queue.dropWaiting(DropReason.PURGED))
                .sum();
        return dropped
                + outbox.drop(
                        entry -> entry.queue().gatewayQueues() == this && chosen.test(entry.destination()),
                        DropReason.PURGED);
    }

    /**
     * Moves the head of a queue to the outbox. If the outbox has finished and has no successor, drops the queue's
     * telegrams.
     */
    void handOver(SubscriberQueue queue) {
        Outbox tried = outbox;
        if (tried.takeFrom(queue)) return;
        if (tried == outbox) queue.dropWaiting(DropReason.SHUTDOWN);
        else handOver(queue);
    }

    void takeBack(QueueEntry entry, boolean first) {
        if (!outbox.putBack(entry, first)) entry.dropped(DropReason.SHUTDOWN);
    }

    /**
     * Has {@link #dropExpired} check a queue in which telegrams wait behind others. The queue's actor is idle while the
     * link is busy, so the actor would not see them expire.
     */
    void watch(SubscriberQueue queue) {
        backedUp.add(queue);
    }

    void dropExpired(long nowNs) {
        for (int left = backedUp.size(); left > 0; left--) {
            SubscriberQueue queue = backedUp.remove();
            if (queue.stillWaitsAfterExpiry(nowNs)) backedUp.add(queue);
        }
    }
}
