package dataswitch.actors;

import dataswitch.actors.cluster.ClusterHost;
import dataswitch.actors.cluster.ClusterNode;
import dataswitch.actors.cluster.DeliveryLease;
import dataswitch.actors.gateway.InboundPipeline;
import dataswitch.actors.gateway.SenderPorts;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.store.Store;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.config.SwitchSettings;
import dataswitch.config.rules.OwnListeners;
import dataswitch.config.value.Listener;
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
final class DeliveryDispatcher implements InboundPipeline.Queues, ClusterHost {
    private final Supplier<SwitchSettings> settings;
    private final QueueRegistry queueRegistry;
    private final SharedLinks links;
    private final SenderPorts senderPorts;
    private final ClusterNode clusterNode;
    private final Store store;
    private volatile OwnListeners peerListeners = new OwnListeners(List.of(), address -> false);

    /** The parts of a node that its dispatch works with. */
    record Parts(
            Supplier<SwitchSettings> settings,
            QueueRegistry queueRegistry,
            SharedLinks links,
            Ledger ledger,
            MemoryBudget budget,
            DeliveryLease lease,
            LongSupplier clockNs) {}

    DeliveryDispatcher(ActorSystem<?> system, PrometheusRegistry registry, Parts parts) {
        this.settings = parts.settings;
        this.queueRegistry = parts.queueRegistry;
        this.links = parts.links;
        this.clusterNode = new ClusterNode(
                system,
                registry,
                new ClusterNode.Parts(queueRegistry, parts.ledger, parts.budget, parts.lease, this, parts.clockNs));
        this.senderPorts = new SenderPorts(
                () -> settings.get().node().maxSenders(), parts.clockNs, clusterNode.name(), clusterNode::announce);
        this.store = new Store(
                registry,
                new Store.Parts(
                        settings,
                        parts.ledger,
                        parts.budget,
                        clusterNode.shards(),
                        senderPorts,
                        parts.clockNs,
                        InstantSource.system()));
    }

    @Override
    public @Nullable CompletionStage<Boolean> enqueue(RoutingDecision.Deliver delivery, long arrivedNs) {
        Optional<Duration> validity = delivery.gateway().storeAndForward();
        if (validity.isPresent()) return store.add(delivery, validity.get());
        clusterNode
                .shards()
                .route(delivery, arrivedNs, senderPorts.heardBy(delivery.gateway(), delivery.destination()));
        return null;
    }

    /** Completes {@code waiter} as soon as the node can take another batch, which is nearly always at once. */
    void whenRoom(CompletableFuture<Done> waiter) {
        clusterNode.whenRoom(() -> queueRegistry.whenRoom(waiter));
    }

    OwnListeners peerListeners() {
        return peerListeners;
    }

    SenderPorts senderPorts() {
        return senderPorts;
    }

    ClusterNode clusterNode() {
        return clusterNode;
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
        queueRegistry.resumeDeliveries();
    }

    @Override
    public void onNatBinding(String node, Address unit, int port) {
        senderPorts.learnFrom(node, unit, port);
    }

    @Override
    public void peersListenOn(List<Listener> listeners) {
        peerListeners = new OwnListeners(listeners, address -> false);
    }
}
