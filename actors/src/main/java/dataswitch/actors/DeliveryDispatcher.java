package dataswitch.actors;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.cluster.ClusterHost;
import dataswitch.actors.cluster.ClusterNode;
import dataswitch.actors.cluster.DeliveryLease;
import dataswitch.actors.gateway.CopyDispatcher;
import dataswitch.actors.gateway.SenderPorts;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.store.Store;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.usage.Quotas;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.rules.OwnListeners;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Address;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/**
 * Sends each routed telegram on its way: into the store, into a queue on this node, or to the node that owns its
 * destination. It also gives the cluster access to the rest of the node.
 */
final class DeliveryDispatcher implements CopyDispatcher.Queues, ClusterHost {
    private final Supplier<SwitchSettings> settings;
    private final QueueRegistry queueRegistry;
    private final SharedLinks links;
    private final SenderPorts senderPorts;
    private final ClusterNode clusterNode;
    private final Store store;
    private final Quotas quotas;
    private final CopyDispatcher copies;
    private volatile Map<Integer, GatewaySettings> formerGateways = Map.of();
    private volatile boolean expectsChange;
    private volatile OwnListeners peerListeners = new OwnListeners(List.of(), address -> false);

    /** The parts of a node that the dispatcher works with. */
    record Parts(
            Supplier<SwitchSettings> settings,
            QueueRegistry queueRegistry,
            SharedLinks links,
            TelegramTracking tracking,
            Bookkeeping bookkeeping,
            MemoryBudget budget,
            DeliveryLease lease,
            LongSupplier clockNs,
            Failures failures) {}

    DeliveryDispatcher(ActorSystem<?> system, PrometheusRegistry registry, Parts parts) {
        TelegramTracking tracking = parts.tracking;
        this.settings = parts.settings;
        this.queueRegistry = parts.queueRegistry;
        this.links = parts.links;
        this.quotas = parts.bookkeeping.usage().quotas();
        this.clusterNode = new ClusterNode(
                system,
                registry,
                new ClusterNode.Parts(
                        queueRegistry,
                        tracking.events(),
                        tracking.ids(),
                        tracking.ledger(),
                        parts.budget,
                        parts.lease,
                        this,
                        parts.clockNs,
                        parts.failures));
        this.senderPorts = new SenderPorts(
                () -> settings.get().node().maxSenders(),
                settings.get().node().ioThreads(),
                parts.clockNs,
                clusterNode.name(),
                clusterNode::announce);
        this.store = new Store(
                registry,
                new Store.Parts(
                        settings,
                        tracking.events(),
                        tracking.ledger(),
                        parts.budget,
                        clusterNode.shards(),
                        senderPorts,
                        queueRegistry::blocked,
                        tracking.clock(),
                        parts.failures));
        this.copies = new CopyDispatcher(
                tracking.events(), tracking.ids(), this, parts.failures.listenerFor(Component.GATEWAY));
    }

    @Override
    public @Nullable CompletionStage<Boolean> enqueue(Telegram telegram) {
        return enqueue(telegram, false);
    }

    @Override
    public @Nullable CompletionStage<Boolean> enqueueOrRefuse(Telegram telegram) {
        return enqueue(telegram, true);
    }

    @Override
    public boolean mayStore(GatewaySettings from) {
        return settings.get().mayStore(from);
    }

    private @Nullable CompletionStage<Boolean> enqueue(Telegram telegram, boolean senderRetries) {
        GatewaySettings gateway = queueRegistry.gateway(telegram.gatewayId());
        if (gateway.storeAndForward().isPresent()) return store.add(telegram, senderRetries);
        clusterNode
                .shards()
                .route(
                        telegram,
                        senderPorts.replyNode(gateway, telegram.destination().subscriber()));
        return null;
    }

    @Override
    public BlockedSubscribers blocked() {
        return queueRegistry.blocked();
    }

    @Override
    public void admit(GatewaySettings from, List<RoutingDecision> decisions) {
        quotas.admit(from, decisions);
    }

    @Override
    public void inBatch(Runnable work) {
        clusterNode.shards().inBatch(work);
    }

    CopyDispatcher copies() {
        return copies;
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
    public @Nullable GatewaySettings deliveringGateway(int gatewayId) {
        GatewaySettings gateway = settings.get().gateways().get(gatewayId);
        return gateway != null ? gateway : formerGateways.get(gatewayId);
    }

    /** Telegrams from other nodes are still taken for these gateways. */
    void setFormerGateways(Map<Integer, GatewaySettings> gateways) {
        formerGateways = gateways;
    }

    @Override
    public boolean expectsChange() {
        return expectsChange;
    }

    void setExpectsChange(boolean isExpected) {
        expectsChange = isExpected;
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
