package dataswitch.actors.subscriber;

import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.Outcome;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.net.EventLoopExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.ShardRegion;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.pattern.Patterns;

/** The way from a gateway to the queue of any destination, starting its sharded actor when it has none. */
public final class Subscribers {
    private final AtomicReferenceArray<Exit> exitsByPort = new AtomicReferenceArray<>(Address.MAX_PORT + 1);
    private final List<Exit> exits = new CopyOnWriteArrayList<>();
    private final Ledger ledger;
    private final MemoryBudget budget;
    private final Residents residents;
    private final ActorRef<ShardingEnvelope<SubscriberActor.Command>> region;
    private long sweptNs;

    public Subscribers(ActorSystem<?> system, Ledger ledger, MemoryBudget budget, LongSupplier clockNs) {
        this.ledger = ledger;
        this.budget = budget;
        this.sweptNs = clockNs.getAsLong();
        this.residents = new Residents(budget, clockNs, this::requestOwner);
        this.region = ClusterSharding.get(system)
                .init(Entity.of(
                                SubscriberActor.TYPE,
                                entity -> SubscriberActor.create(entity.getShard(), residents, clockNs))
                        .withStopMessage(SubscriberActor.Order.STOP)
                        .withEntityProps(DispatcherSelector.fromConfig(EventLoopExecutor.DISPATCHER)));
    }

    private void requestOwner(SubscriberQueue queue) {
        String entityId = queue.exit().port() + "-" + queue.subscriber();
        region.tell(new ShardingEnvelope<>(entityId, new SubscriberActor.Own(queue)));
    }

    /** Whether the shard coordinator knows this node's region. Until then no actor can start. */
    public CompletionStage<Boolean> isRegistered() {
        return Patterns.ask(Adapter.toClassic(region), ShardRegion.getCurrentRegionsInstance(), Duration.ofSeconds(1))
                .handle((answer, timeout) -> answer instanceof ShardRegion.CurrentRegions current
                        && !current.getRegions().isEmpty());
    }

    /** Points a gateway's deliveries at a link. Call it before anything can be routed to that gateway. */
    public void deliverThrough(int gateway, Service service, Outbox outbox) {
        Exit exit = exitsByPort.get(gateway);
        if (exit != null && exit.suits(service)) {
            exit.deliverThrough(outbox);
            return;
        }
        // What waits for the gateway's former service drains through its former link.
        Exit fresh = new Exit(gateway, service, ledger.account(gateway), budget.newShare(), outbox);
        exitsByPort.set(gateway, fresh);
        exits.remove(exit);
        exits.add(fresh);
    }

    /** Queues a telegram, or counts it as dropped. */
    public void enqueue(Outcome.Deliver delivery, long arrivedNs) {
        Exit exit = exitsByPort.get(delivery.gateway().port());
        // Routed just before a reload gave the identifier to another service.
        if (!exit.suits(delivery.gateway().service())) {
            exit.account().dropped(DropReason.SHUTDOWN, delivery.destination());
            return;
        }
        SubscriberQueue.Offer offer;
        do {
            SubscriberQueue queue = queueOf(exit, delivery.destination());
            offer = queue.offer(delivery, arrivedNs);
            if (offer == SubscriberQueue.Offer.QUEUED_WITHOUT_OWNER) residents.askForOwner(queue);
        } while (offer == SubscriberQueue.Offer.RETIRED);
    }

    private SubscriberQueue queueOf(Exit exit, Subscriber subscriber) {
        SubscriberQueue known = exit.queues().get(subscriber);
        if (known != null) return known;
        SubscriberQueue fresh = new SubscriberQueue(exit, subscriber);
        SubscriberQueue rival = exit.queues().putIfAbsent(subscriber, fresh);
        if (rival != null) return rival;
        residents.add(fresh);
        return fresh;
    }

    /** Completes {@code waiter} as soon as the node can take on more subscribers, which is nearly always at once. */
    public void whenRoom(CompletableFuture<Done> waiter) {
        residents.whenRoom(waiter);
    }

    /** Drops what still waits for a gateway that is going away. */
    public void dropWaiting(int gateway) {
        exitsByPort.get(gateway).queues().values().forEach(queue -> queue.dropWaiting(DropReason.SHUTDOWN));
    }

    /** Housekeeping, for one caller to do about once a second. The clock's hand goes round once per idle time. */
    public void tick(long nowNs, Duration idleTime) {
        exits.forEach(exit -> exit.dropExpired(nowNs));
        residents.sweep(Math.min(1, (double) (nowNs - sweptNs) / (double) idleTime.toNanos()));
        sweptNs = nowNs;
        residents.tick(nowNs);
    }

    public int actorCount() {
        return residents.actors();
    }
}
