package dataswitch.actors.subscriber;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.FailureListener;
import dataswitch.streams.udp.UdpSocket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.sharding.ShardCoordinator;
import org.jspecify.annotations.Nullable;

/** Finds or creates the queue of each destination, and starts the queue's sharded actor if it has none. */
public final class QueueRegistry {
    private static final int MARKINGS_PER_IDLE_TIME = 4;

    private final AtomicReferenceArray<GatewayQueues> byGateway = new AtomicReferenceArray<>(Address.MAX_PORT + 1);
    private final List<GatewayQueues> all = new CopyOnWriteArrayList<>();
    private final TelegramEvents events;
    private final Ledger ledger;
    private final MemoryBudget budget;
    private final SubscriberPassivation passivation;
    private final BooleanSupplier lease;
    private final LongSupplier clockNs;
    private volatile @Nullable SubscriberShardRegion region;
    private volatile BitSet paused = new BitSet();
    private volatile BlockedSubscribers blocked = BlockedSubscribers.NONE;
    private final AtomicInteger markingRound = new AtomicInteger();
    private long sweptNs;
    private long markingStartedNs;

    /** Nothing is delivered while {@code lease} is false. */
    public QueueRegistry(
            TelegramEvents events, Ledger ledger, MemoryBudget budget, BooleanSupplier lease, LongSupplier clockNs) {
        this.events = events;
        this.ledger = ledger;
        this.budget = budget;
        this.lease = lease;
        this.clockNs = clockNs;
        this.sweptNs = clockNs.getAsLong();
        this.markingStartedNs = sweptNs;
        this.passivation = new SubscriberPassivation(
                budget, clockNs, entityId -> requireNonNull(region).start(entityId));
    }

    /** Call it once, before any telegram. */
    public SubscriberShardRegion joinSharding(
            ActorSystem<?> system,
            ShardOwnershipListener ownershipListener,
            ShardCoordinator.ShardAllocationStrategy placement,
            Failures failures) {
        FailureListener subscriberFailures = failures.listenerFor(Component.SUBSCRIBER);
        SubscriberShardRegion started = new SubscriberShardRegion(
                system,
                entity -> SubscriberActor.create(entity, passivation, clockNs, subscriberFailures),
                ownershipListener,
                placement,
                failures);
        region = started;
        return started;
    }

    /** Sets the outbox through which a gateway delivers. Call this before anything can be routed to that gateway. */
    public void deliverThrough(GatewaySettings gateway, Outbox outbox, List<UdpSocket> directSockets) {
        markingRound.incrementAndGet();
        int gatewayId = gateway.id();
        GatewayQueues gatewayQueues = byGateway.get(gatewayId);
        if (gatewayQueues != null && gatewayQueues.suits(gateway.service())) {
            gatewayQueues.reconfigure(gateway, outbox);
            gatewayQueues.setDirectSockets(directSockets);
            return;
        }
        // Telegrams that wait for the gateway's former service still leave through the former outbox.
        GatewayQueues fresh = new GatewayQueues(
                gateway,
                events,
                ledger.depth(gatewayId),
                budget.newShare(),
                () -> !isPaused(gatewayId) && lease.getAsBoolean(),
                this::blocked,
                outbox);
        fresh.setDirectSockets(directSockets);
        byGateway.set(gatewayId, fresh);
        all.remove(gatewayQueues);
        all.add(fresh);
    }

    /** Queues a telegram, or counts it as dropped. */
    public void enqueue(String shard, Telegram telegram, @Nullable StoredDeliveryCallback storeCallback) {
        GatewayQueues gatewayQueues = byGateway.get(telegram.gatewayId());
        Subscriber destination = telegram.destination().subscriber();
        // The telegram was routed just before a reload gave the gateway's id to another service.
        if (!gatewayQueues.gateway().service().has(destination)) {
            if (storeCallback == null) events.onDropped(telegram, DropReason.SHUTDOWN);
            else storeCallback.dropped(DropReason.SHUTDOWN);
            return;
        }
        SubscriberQueue.Offer offer;
        do {
            SubscriberQueue queue = queueOf(gatewayQueues, destination, shard);
            offer = queue.offer(telegram, storeCallback);
            if (offer == SubscriberQueue.Offer.QUEUED_WITHOUT_ACTOR) passivation.requestActor(queue);
        } while (offer == SubscriberQueue.Offer.RETIRED);
    }

    /** The settings with which the gateway delivers. They remain after a reload has removed the gateway. */
    public GatewaySettings gateway(int gatewayId) {
        return queuesOf(gatewayId).gateway();
    }

    GatewayQueues queuesOf(int gatewayId) {
        return byGateway.get(gatewayId);
    }

    public <S extends DestinationShard> DirectDelivery<S> newDirectDelivery(BiConsumer<S, Telegram> enqueue) {
        return new DirectDelivery<>(this, events, clockNs, enqueue);
    }

    /** Gives a destination its queue and its actor, and keeps them from being passivated as idle. */
    void markUsed(Address destination, String shard) {
        SubscriberQueue.Offer offer;
        do {
            SubscriberQueue queue = queueOf(queuesOf(destination.port()), destination.subscriber(), shard);
            offer = queue.markUsed();
            if (offer == SubscriberQueue.Offer.QUEUED_WITHOUT_ACTOR) passivation.requestActor(queue);
        } while (offer == SubscriberQueue.Offer.RETIRED);
    }

    /** Each thread calls {@link #markUsed} for a destination only once while this number stays the same. */
    int markingRound() {
        return markingRound.get();
    }

    private SubscriberQueue queueOf(GatewayQueues gatewayQueues, Subscriber subscriber, String shard) {
        SubscriberQueue known = gatewayQueues.queues().get(subscriber);
        if (known != null) return known;
        SubscriberQueue fresh = new SubscriberQueue(gatewayQueues, subscriber, shard);
        SubscriberQueue existing = gatewayQueues.queues().putIfAbsent(subscriber, fresh);
        if (existing != null) return existing;
        passivation.add(fresh);
        return fresh;
    }

    /** Completes {@code waiter} as soon as the node can take on more subscribers, which is nearly always at once. */
    public void whenRoom(CompletableFuture<Done> waiter) {
        passivation.whenRoom(waiter);
    }

    /**
     * Starts to drain a shard that is leaving this node. Call this only when nothing more can be queued in the shard.
     */
    public ShardDrain drain(String shard) {
        markingRound.incrementAndGet();
        return new ShardDrain(
                all.stream()
                        .flatMap(gatewayQueues -> gatewayQueues.queues().values().stream())
                        .filter(queue -> queue.shard().equals(shard))
                        .toList(),
                passivation);
    }

    public void resumeDeliveries() {
        all.forEach(GatewayQueues::resume);
    }

    /** Pauses the deliveries of these gateways, and resumes those of all others. */
    public void pause(Set<Integer> gateways) {
        BitSet gatewayIds = new BitSet();
        gateways.forEach(gatewayIds::set);
        paused = gatewayIds;
        resumeDeliveries();
    }

    public boolean isPaused(int gateway) {
        return paused.get(gateway);
    }

    public BlockedSubscribers blocked() {
        return blocked;
    }

    /** No copy that these rules stop is queued from now on. */
    public void block(Collection<BlockedSubscribers.Rule> rules, InstantSource clock) {
        blocked = new BlockedSubscribers(rules, this::applicationOf, clock);
    }

    private @Nullable String applicationOf(int gatewayId) {
        GatewayQueues gatewayQueues = byGateway.get(gatewayId);
        return gatewayQueues == null
                ? null
                : gatewayQueues.gateway().application().name();
    }

    public void dropBlocked() {
        all.forEach(GatewayQueues::dropBlocked);
    }

    public Stream<QueueState> waiting(Predicate<Address> filter) {
        return all.stream()
                .filter(gatewayQueues -> gatewayQueues.depth().inMemory() > 0)
                .flatMap(gatewayQueues -> gatewayQueues.queues().values().stream())
                .flatMap(queue -> Stream.ofNullable(queue.state(filter)));
    }

    public long purge(int gateway, Predicate<Subscriber> chosen) {
        GatewayQueues gatewayQueues = byGateway.get(gateway);
        return gatewayQueues == null ? 0 : gatewayQueues.purge(chosen);
    }

    /** For a node that is stopping. */
    public void dropAllWaiting() {
        all.forEach(gatewayQueues -> dropWaiting(gatewayQueues.gateway().id()));
    }

    /** Drops what still waits for a gateway that is going away. */
    public void dropWaiting(int gateway) {
        byGateway.get(gateway).queues().values().forEach(queue -> queue.dropWaiting(DropReason.SHUTDOWN));
    }

    /**
     * Drops expired telegrams and retires idle queues. One thread calls this about once a second. Each queue is checked
     * for idleness once per {@code idleTime}.
     */
    public void tick(long nowNs, Duration idleTime) {
        all.forEach(gatewayQueues -> gatewayQueues.dropExpired(nowNs));
        passivation.sweep(Math.min(1, (double) (nowNs - sweptNs) / (double) idleTime.toNanos()));
        sweptNs = nowNs;
        passivation.tick(nowNs);
        if (passivation.hasRetiredAny() || nowNs - markingStartedNs >= idleTime.toNanos() / MARKINGS_PER_IDLE_TIME) {
            markingStartedNs = nowNs;
            markingRound.incrementAndGet();
        }
    }

    public int actorCount() {
        return passivation.actors();
    }
}
