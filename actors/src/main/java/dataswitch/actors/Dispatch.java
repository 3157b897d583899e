package dataswitch.actors;

import dataswitch.actors.cluster.Host;
import dataswitch.actors.cluster.Lease;
import dataswitch.actors.cluster.Membership;
import dataswitch.actors.gateway.Admission;
import dataswitch.actors.gateway.SenderPorts;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.Outcome;
import dataswitch.actors.store.Store;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.Subscribers;
import dataswitch.config.Listener;
import dataswitch.config.OwnListeners;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * Sends each routed telegram on its way: into the store, into a queue on this node, or to the node that owns its
 * destination. It is also what the cluster sees of the node.
 */
final class Dispatch implements Admission.Queues, Host {
    private final Supplier<SwitchSettings> settings;
    private final Subscribers subscribers;
    private final SharedLinks links;
    private final SenderPorts senderPorts;
    private final Membership membership;
    private final Store store;
    private volatile OwnListeners peerListeners = new OwnListeners(List.of(), address -> false);

    /** The parts of a node that its dispatch works with. */
    record Parts(
            Supplier<SwitchSettings> settings,
            Subscribers subscribers,
            SharedLinks links,
            Ledger ledger,
            MemoryBudget budget,
            Lease lease,
            LongSupplier clockNs) {}

    Dispatch(ActorSystem<?> system, PrometheusRegistry registry, Parts parts) {
        this.settings = parts.settings;
        this.subscribers = parts.subscribers;
        this.links = parts.links;
        this.membership = new Membership(
                system,
                registry,
                new Membership.Parts(subscribers, parts.ledger, parts.budget, parts.lease, this, parts.clockNs));
        this.senderPorts = new SenderPorts(
                () -> settings.get().node().maxSenders(), parts.clockNs, membership.name(), membership::announce);
        this.store = new Store(
                registry,
                new Store.Parts(
                        settings,
                        parts.ledger,
                        parts.budget,
                        membership.shards(),
                        senderPorts,
                        parts.clockNs,
                        InstantSource.system()));
    }

    @Override
    public @Nullable CompletionStage<Boolean> enqueue(Outcome.Deliver delivery, long arrivedNs) {
        Optional<Duration> validity = delivery.gateway().storeAndForward();
        if (validity.isPresent()) return store.add(delivery, validity.get());
        membership.shards().route(delivery, arrivedNs, senderPorts.heardBy(delivery.gateway(), delivery.destination()));
        return null;
    }

    /** Completes {@code waiter} as soon as the node can take another batch, which is nearly always at once. */
    void whenRoom(CompletableFuture<Done> waiter) {
        membership.whenRoom(() -> subscribers.whenRoom(waiter));
    }

    OwnListeners peerListeners() {
        return peerListeners;
    }

    SenderPorts senderPorts() {
        return senderPorts;
    }

    Membership membership() {
        return membership;
    }

    Store store() {
        return store;
    }

    @Override
    public SwitchSettings settings() {
        return settings.get();
    }

    @Override
    public List<String> linksUp() {
        return links.namesUp();
    }

    @Override
    public boolean holdLink(String name, boolean held) {
        return links.hold(name, held);
    }

    @Override
    public void holdStored(String shard) {
        store.hold(shard);
    }

    @Override
    public boolean releaseStored(String shard, boolean force) {
        return store.release(shard, force);
    }

    @Override
    public void resumeDeliveries() {
        subscribers.resumeDeliveries();
    }

    @Override
    public void heardElsewhere(String node, Address unit, int port) {
        senderPorts.learnFrom(node, unit, port);
    }

    @Override
    public void peersListenOn(List<Listener> listeners) {
        peerListeners = new OwnListeners(listeners, address -> false);
    }
}
