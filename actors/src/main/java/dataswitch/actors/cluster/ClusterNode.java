package dataswitch.actors.cluster;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.subscriber.SubscriberShardRegion;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.LinkSettings;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.net.EventLoopExecutor;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's part in its cluster, which may be a cluster of one. The methods that are not public run on
 * {@link PeersActor}.
 */
public final class ClusterNode {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterNode.class);
    private static final int MAX_BINDINGS_PER_MESSAGE = 8192;

    private final ClusterHost host;
    private final Failures failures;
    private final ExecutorService handOffThread = BoundedExecutors.bounded("dataswitch-hand-off", 1, 1);
    private final DeliveryLease lease;
    private final LongSupplier clockNs;
    private final PeerRegistry peerRegistry;
    private final ShardTable shards;
    private final SubscriberShardRegion region;
    private final PeerTransfer transfer;
    private final ShardHandOff handOff;
    private final StatusHeartbeat heartbeat;
    private final CounterDataPoint repeats;
    private final AtomicBoolean sendRequested = new AtomicBoolean();
    private final BlockingQueue<PeerMessage.NatBinding> newBindings =
            new ArrayBlockingQueue<>(MAX_BINDINGS_PER_MESSAGE);
    private volatile @Nullable ActorRef<PeersActor.Command> actor;
    private @Nullable ReplicatedState replicatedState;
    private volatile boolean leaving;
    private volatile boolean stopped;

    private boolean hadLease;
    private boolean everHadLease;

    /** The parts of a node that a {@code ClusterNode} works with. */
    public record Parts(
            QueueRegistry queueRegistry,
            TelegramEvents events,
            TelegramIds ids,
            Ledger ledger,
            MemoryBudget budget,
            DeliveryLease lease,
            ClusterHost host,
            LongSupplier clockNs,
            Failures failures) {}

    public ClusterNode(ActorSystem<?> system, PrometheusRegistry registry, Parts parts) {
        InTransitAccounting inTransit =
                new InTransitAccounting(parts.queueRegistry, parts.events, parts.ledger, parts.budget.newShare());

        this.host = parts.host;
        this.failures = parts.failures;
        this.lease = parts.lease;
        this.clockNs = parts.clockNs;
        this.peerRegistry = new PeerRegistry(system);
        this.shards = new ShardTable(inTransit, this::requestSend, () -> trigger(PeersActor.Trigger.RECONCILE));
        this.region =
                parts.queueRegistry.joinSharding(system, shards, new ShardPlacement(peerRegistry, host), failures);
        this.transfer = new PeerTransfer(peerRegistry.selfUid(), shards, inTransit, parts.budget, host, parts.ids);
        ShardCloser closer = new ShardCloser(
                parts.queueRegistry::drain, host, handOffThread, failures.listenerFor(Component.CLUSTER));
        this.handOff = new ShardHandOff(shards, closer, region, host);
        this.heartbeat = new StatusHeartbeat(peerRegistry, host, handOff, clockNs);
        this.repeats = ClusterMetrics.register(registry, peerRegistry, shards, heartbeat, lease);
    }

    /** Call this once the gateways can take telegrams. Until then the other nodes give this node no shards. */
    public synchronized void start(ActorSystem<?> system, ReplicatedState state) {
        if (actor != null) return;
        replicatedState = state;
        actor = system.systemActorOf(
                PeersActor.create(this, failures),
                PeersActor.NAME,
                DispatcherSelector.fromConfig(EventLoopExecutor.DISPATCHER));
        trigger(PeersActor.Trigger.TICK);
    }

    private void trigger(PeersActor.Trigger trigger) {
        ActorRef<PeersActor.Command> running = actor;
        if (running != null) running.tell(trigger);
    }

    private void requestSend() {
        if (!sendRequested.get() && sendRequested.compareAndSet(false, true)) trigger(PeersActor.Trigger.SEND_BATCHES);
    }

    synchronized void onMessage(PeerMessage message) {
        Peer peer = peerRegistry.peer(message.from());
        if (peer == null || stopped) return;
        if (message instanceof PeerMessage.Status status) {
            peer.onMessage(status);
            reconcile();
        } else if (message instanceof PeerMessage.Ack ack) {
            peer.onMessage(ack);
            if (ack.notOwned().isEmpty() && !leaving) sendBatches();
            else reconcile();
        } else if (message instanceof PeerMessage.NatBindings bindings) {
            bindings.bindings()
                    .forEach(binding -> host.onNatBinding(peer.address(), binding.address(), binding.port()));
        } else if (message instanceof PeerMessage.ReplicationBatch replicated) {
            peer.replication()
                    .onMessage(peerRegistry.selfUid(), replicated, requireNonNull(replicatedState)::onReplicated);
        } else if (message instanceof PeerMessage.ReplicationAck ack) {
            peer.replication().onMessage(ack);
            sendBatches();
        } else if (message instanceof PeerMessage.Batch batch
                && batch.to() == peerRegistry.selfUid()
                && lease.getAsBoolean()) {
            peer.onMessage(batch, fresh -> transfer.receive(fresh, clockNs.getAsLong()));
        }
    }

    synchronized void sendBatches() {
        sendRequested.set(false);
        if (stopped) return;
        if (!newBindings.isEmpty()) {
            List<PeerMessage.NatBinding> bindings = new ArrayList<>();
            newBindings.drainTo(bindings, MAX_BINDINGS_PER_MESSAGE);
            peerRegistry
                    .peers()
                    .forEach(peer -> peer.post(new PeerMessage.NatBindings(peerRegistry.selfUid(), bindings)));
        }
        long nowNs = clockNs.getAsLong();
        transfer.sendBatches(peerRegistry.peers(), nowNs);
        for (Peer peer : peerRegistry.peers()) {
            peer.replication().sendIfDue(peerRegistry.selfUid(), requireNonNull(replicatedState)::snapshot, nowNs);
        }
    }

    synchronized void reconcile() {
        if (stopped) return;
        long nowNs = clockNs.getAsLong();
        peerRegistry.refresh(nowNs);
        renewLease();
        handOff.advance(peerRegistry.peers(), hadLease, nowNs);
        if (!leaving && peerRegistry.isSelfUpOrLeaving()) handOff.requestOwners(peerRegistry.peers(), nowNs);
        sendBatches();
        heartbeat.send(leaving, nowNs);
    }

    private void renewLease() {

        if (peerRegistry.isSelfDown()) lease.revoke();
        else {
            lease.renew(peerRegistry.peers().stream()
                    .filter(Peer::isUpOrLeaving)
                    .map(Peer::confirmedNs)
                    .toList());
        }
        boolean hasLease = lease.getAsBoolean();
        if (lease.hasReturned()) host.resumeDeliveries();
        if (hadLease && !hasLease) {
            LOG.warn("this node has lost touch with the majority of the cluster, and delivers nothing");
        }
        if (!hadLease && hasLease && everHadLease) LOG.info("this node is in touch with the cluster again");
        hadLease = hasLease;
        everHadLease |= hasLease;
    }

    synchronized void tick() {
        reconcile();
        long nowNs = clockNs.getAsLong();
        heartbeat.reviewPeers(nowNs);
        for (Peer peer : peerRegistry.peers()) {
            if (peer.repeatIfDue(nowNs)) repeats.inc();
        }

        shards.all().forEach(shard -> shard.drop(telegram -> telegram.isExpired(nowNs), DropReason.EXPIRED));
    }

    synchronized boolean isMovingShards() {
        return !stopped && handOff.isBusy();
    }

    /**
     * Tells the other nodes of a unit behind NAT. If the message is lost, the unit's next telegram tells them again
     * within a minute.
     */
    public void announce(Address unit, int port) {
        if (!peerRegistry.peers().isEmpty() && newBindings.offer(new PeerMessage.NatBinding(unit, port))) requestSend();
    }

    /**
     * Replicates an item to all other nodes, in the order of the calls. The item is built only if there is another
     * node.
     */
    public void publish(Supplier<Bytes> item) {
        if (peerRegistry.peers().isEmpty()) return;
        Bytes bytes = item.get();
        for (Peer peer : peerRegistry.peers()) {
            if (peer.replication().add(bytes)) requestSend();
        }
    }

    /** How many nodes have a TETRA link up, which is how many may be sending on any cell's downlink. */
    public int nodesWithLinks() {
        List<String> tetra = host.settings().links().stream()
                .filter(TetraLinkSettings.class::isInstance)
                .map(LinkSettings::name)
                .toList();
        return 1
                + (int) peerRegistry.peers().stream()
                        .filter(peer -> peer.profile()
                                .filter(profile -> !Collections.disjoint(profile.linksUp(), tetra))
                                .isPresent())
                        .count();
    }

    /** Runs {@code goOn} as soon as no responding peer has a large backlog, which is nearly always at once. */
    public void whenRoom(Runnable goOn) {
        transfer.whenRoom(goOn);
    }

    public boolean hasJoined() {
        return peerRegistry.isSelfUpOrLeaving()
                && region.isRegistered().toCompletableFuture().join();
    }

    /** Whether some other node stays, and can take this node's shards and telegrams. */
    public boolean hasSuccessor() {
        return lease.getAsBoolean()
                && peerRegistry.peers().stream()
                        .anyMatch(peer -> peer.profile()
                                .filter(profile -> !profile.leaving())
                                .isPresent());
    }

    public void announceLeaving() {
        leaving = true;
        trigger(PeersActor.Trigger.RECONCILE);
    }

    public void handShardsOff() {
        region.leave();
    }

    public boolean holdsNothing() {
        return shards.all().stream()
                .allMatch(shard -> shard.state() == ShardGate.State.ELSEWHERE && shard.backlog() == 0);
    }

    public boolean isLinkUpElsewhere(String link) {
        return peerRegistry.peers().stream()
                .anyMatch(peer -> peer.profile()
                        .filter(profile -> profile.linksUp().contains(link))
                        .isPresent());
    }

    /** Counts what is still in transit as dropped, and releases every shard at once. */
    public synchronized void stop() {
        stopped = true;
        handOff.stop();
        handOffThread.shutdown();
        transfer.setCongested(false);
        peerRegistry.peers().forEach(Peer::takeBackInFlight);
        shards.stop();
    }

    /** Returns the name of the node that delivers to this destination now, or null while no node does. */
    public @Nullable String ownerOf(Address destination) {
        String shard = ShardNames.of(destination.port(), destination.subscriber());
        if (shards.named(shard).isOpen()) return name();
        for (Peer peer : peerRegistry.peers()) {
            if (peer.status().stream()
                    .flatMap(status -> status.ownedShards().stream())
                    .anyMatch(owned -> owned.open() && owned.shard().equals(shard))) {
                return peer.address();
            }
        }
        return null;
    }

    /** Whether this node delivers to this destination now. */
    public boolean owns(Address destination) {
        return shards.named(ShardNames.of(destination.port(), destination.subscriber()))
                .isOpen();
    }

    public ShardTable shards() {
        return shards;
    }

    public String name() {
        return peerRegistry.selfName();
    }
}
