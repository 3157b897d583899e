package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.cluster.ClusterDuplicateCheck;
import dataswitch.actors.cluster.ClusterNode;
import dataswitch.actors.cluster.DeliveryLease;
import dataswitch.actors.events.Place;
import dataswitch.actors.gateway.RadioIpMeters;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.Supervision;
import dataswitch.actors.ledger.DropWarnings;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.quorum.Membership;
import dataswitch.actors.receipt.ReceiptSender;
import dataswitch.actors.recording.Recorder;
import dataswitch.actors.store.StoredParts;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.rules.LocalAddresses;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.link.DuplicateCheck;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.SocketResources;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the running switch match its settings. Starting, reloading and stopping are one operation: connect what is
 * wanted, then drain what is not. Its methods block, so an actor must never call them.
 */
public final class SwitchRuntime {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchRuntime.class);
    private static final Duration CLOSE_TIME = Duration.ofSeconds(2);

    private static final Duration HAND_OVER_TIME = Duration.ofSeconds(30);

    private final ActorSystem<?> system;
    private final LongSupplier clockNs;
    private final Failures failures;
    private final TelegramTracking tracking;
    private final Bookkeeping bookkeeping;
    private final Ledger ledger;
    private final MemoryBudget budget;
    private final QueueRegistry queueRegistry;
    private final GatewaySockets sockets;
    private final SharedLinks sharedLinks;
    private final DeliveryDispatcher dispatcher;
    private final ClusterNode clusterNode;
    private final GatewayActors gateways;
    private final Recorder recorder;
    private final NodeOperations operations;
    private final LocationServer locationServer;
    private final LocalAddresses localAddresses = new LocalAddresses();
    private final DropWarnings dropWarnings;
    private final DeliveryLease lease;
    private final StoredParts storedParts;
    private final Receipts receipts;
    private final GatewayChannels gatewayChannels;
    private final ClientServer clientServer;
    private final Optional<Membership> membership;
    private volatile SwitchSettings settings;

    /** Starts to join its cluster, and opens nothing else until {@link #switchTo} is called. */
    public SwitchRuntime(
            ActorSystem<?> system,
            EventLoops loops,
            PrometheusRegistry registry,
            Failures failures,
            SwitchSettings initial,
            boolean foundsByForce) {
        this.system = system;
        this.failures = failures;
        this.clockNs = System::nanoTime;
        this.settings = initial;
        WallClock clock = new WallClock(clockNs, InstantSource.system());
        this.bookkeeping = new Bookkeeping(initial.node(), clock, registry, failures);
        this.budget = new MemoryBudget(initial.node().memoryBytes());
        this.receipts = Receipts.create(this::settings, budget, clockNs, failures);
        this.tracking = TelegramTracking.create(
                registry,
                clock,
                bookkeeping.gateways(),
                Stream.concat(bookkeeping.listeners().stream(), Stream.of(receipts.ends()))
                        .toList(),
                failures.listenerFor(Component.EVENTS));
        this.ledger = tracking.ledger();
        this.dropWarnings = new DropWarnings(ledger);
        this.lease = new DeliveryLease(clockNs);
        this.queueRegistry = new QueueRegistry(tracking.events(), ledger, budget, lease, clockNs);
        ReadBudget readBudget = new ReadBudget(budget::readLimitBytes);
        loops.watch(cause -> failures.fatal(Component.SOCKET, cause));
        this.sockets = new GatewaySockets(
                new SocketResources(loops, readBudget, clockNs, failures.listenerFor(Component.SOCKET)));
        this.storedParts = new StoredParts(
                bookkeeping.files(), this::settings, tracking.events(), clock, failures.listenerFor(Component.STORE));
        DuplicateCheck duplicates = duplicateCheck();
        this.sharedLinks = new SharedLinks(
                readBudget,
                clockNs,
                registry,
                tracking,
                link -> link.with(storedParts, duplicates, clientServer()),
                failures);
        DeliveryDispatcher.Parts parts = new DeliveryDispatcher.Parts(
                this::settings, queueRegistry, sharedLinks, tracking, bookkeeping, budget, lease, clockNs, failures);
        this.dispatcher = new DeliveryDispatcher(system, registry, parts);
        this.clusterNode = dispatcher.clusterNode();
        this.clientServer = new ClientServer(system, registry, parts, clusterNode, receipts.ends(), readBudget);
        receipts.sender()
                .start(new ReceiptSender.Outlet(this::settings, dispatcher.copies(), dispatcher.senderPorts()));
        this.locationServer = new LocationServer(system, registry, dispatcher, lease, failures);
        this.gateways = new GatewayActors(
                system, parts, dispatcher, localAddresses, locationServer.locations(), new RadioIpMeters(registry));
        this.recorder = new Recorder(registry, initial.recording(), clockNs, failures.listenerFor(Component.RECORDING));
        this.gatewayChannels = new GatewayChannels(sockets, sharedLinks, clientServer, gateways, queueRegistry, ledger);
        this.operations = new NodeOperations(parts, dispatcher, gateways);
        SwitchMetrics.register(registry, this::settings, queueRegistry, budget, operations);
        SwitchMetrics.registerPartitions(registry, sockets);
        bookkeeping.start(initial);
        this.membership = startJoining(foundsByForce);
    }

    private DuplicateCheck duplicateCheck() {
        return settings.node().cluster().isPresent()
                ? new ClusterDuplicateCheck(system, clockNs, failures)
                : DuplicateCheck.NONE;
    }

    private Optional<Membership> startJoining(boolean foundsByForce) {
        if (settings.node().cluster().isPresent()) {
            return Optional.of(new Membership(system, settings.node(), foundsByForce, lease, clockNs, failures));
        }
        Cluster cluster = Cluster.get(system);
        cluster.manager().tell(Join.create(cluster.selfMember().address()));
        return Optional.empty();
    }

    /** Waits until the node is a member of a cluster that has a quorum. Returns false if the time ran out. */
    public boolean awaitJoin(Duration timeout) {
        return Deadline.after(timeout)
                .await(() -> membership.map(Membership::hasServed).orElse(true) && clusterNode.hasJoined());
    }

    /** What the node needs before it can join, as the end of a sentence. */
    public String waitingFor() {
        return membership.map(Membership::waitingFor).orElse("itself");
    }

    /** Whether the node may deliver. */
    public boolean hasLease() {
        return lease.getAsBoolean();
    }

    public void awaitLease(Duration timeout) {
        Deadline.after(timeout).await(lease);
    }

    /** Refuses what {@link #switchTo} would refuse before it opens a socket. */
    public void check(SwitchSettings wanted) throws InvalidConfiguration {
        sharedLinks.rejectChangesOfType(wanted);
    }

    /**
     * While this is true, another node's telegrams for a gateway that this node does not have yet wait on that node.
     */
    public void setExpectsChange(boolean isExpected) {
        dispatcher.setExpectsChange(isExpected);
    }

    /**
     * Routes by the new settings, or refuses all of them and changes nothing. What they remove goes on delivering, for
     * the telegrams that other nodes still route to it.
     */
    public synchronized void switchTo(SwitchSettings wanted) throws InvalidConfiguration {
        check(wanted);
        sockets.openAll(wanted.gateways().values());
        bookkeeping.configure(wanted, tracking.clock().toEpochNs(clockNs.getAsLong()));
        budget.resize(wanted.node().memoryBytes());
        localAddresses.refresh();
        sharedLinks.configure(wanted.links(), clusterNode::isLinkUpElsewhere, locationServer.air());

        // Set up every gateway's queues first: as soon as one gateway has the new routes, it may route to any other.
        Map<Integer, List<ChannelStreams>> channelsByGateway = new HashMap<>();
        wanted.gateways().forEach((gatewayId, gateway) -> {
            List<ChannelStreams> channels = channelsOf(gateway);
            queueRegistry.deliverThrough(gateway, channels.get(0).outbox(), sockets.directSockets(gateway));
            channelsByGateway.put(gatewayId, channels);
        });
        if (!gateways.gatewayIds().isEmpty()) dispatcher.setFormerGateways(settings.gateways());
        settings = wanted;
        dispatcher.store().startIfNeeded();
        clusterNode.start(system, locationServer);
        locationServer.configure(wanted);
        recorder.configure(wanted.recording());
        gateways.configure(
                wanted, recorder, gatewayId -> partitionCount(requireNonNull(channelsByGateway.get(gatewayId))));
        channelsByGateway.forEach(this::connect);
        sharedLinks.startAll();
    }

    /**
     * Waits, for at most the drain time, until this node has no telegram left for a gateway that {@link #switchTo} has
     * removed.
     */
    public synchronized void awaitRemovedEmpty() {
        Deadline.after(settings.node().drainTime())
                .await(() -> gateways.gatewayIds().stream()
                        .allMatch(gatewayId -> settings.gateways().containsKey(gatewayId)
                                || ledger.depth(gatewayId).inMemory() == 0));
    }

    /** Drains and closes what the settings no longer have. Call it after each {@link #switchTo}. */
    public synchronized void retireUnused() {
        dispatcher.setFormerGateways(Map.of());
        gatewayChannels.retireAllBut(settings.gateways(), settings.links(), drainTime(), () -> {});
    }

    private List<ChannelStreams> channelsOf(GatewaySettings gateway) {
        if (gateway.transport() instanceof IpSettings ip) return sockets.assignTo(gateway, ip, locationServer.pacing());
        return gateway.service() == Service.APP
                ? clientServer.assignTo(gateway)
                : sharedLinks.assignTo(gateway, locationServer.pacing());
    }

    private static int partitionCount(List<ChannelStreams> channels) {
        return 1 + channels.stream().mapToInt(ChannelStreams::partition).max().orElse(0);
    }

    private void connect(int gatewayId, List<ChannelStreams> channels) {
        Consumer<Subscriber> tooLate =
                sender -> tracking.events().onLostOnArrival(Place.gateway(gatewayId), DropReason.SHUTDOWN, sender);
        for (ChannelStreams streams : channels) {
            streams.connect(
                    new ChannelStreams.Connection(gatewayId, gateways.actor(gatewayId, streams.partition()), tooLate),
                    system,
                    failures);
        }
    }

    /**
     * Stops listening. Hands the waiting telegrams to the other nodes, or delivers them within the drain time. Counts
     * the rest as dropped.
     */
    public synchronized void drain() {
        clusterNode.announceLeaving();
        locationServer.leave();
        dispatcher.store().stopForwarding();
        gatewayChannels.retireAllBut(Map.of(), List.of(), drainTime(), this::handOver);
        sendLastReceipts();
        clusterNode.stop();
        recorder.close(CLOSE_TIME);
        locationServer.close();
        Deadline.after(CLOSE_TIME.multipliedBy(5)).await(dispatcher.store().close());
        Deadline.after(CLOSE_TIME).await(storedParts.close());
        Deadline.after(CLOSE_TIME).await(clientServer.close());
        membership.ifPresent(it -> Deadline.after(CLOSE_TIME).await(it.close()));
        bookkeeping.close();
    }

    /** The receipts go to the other nodes or into the store. Those that have only this node's memory are dropped. */
    private void sendLastReceipts() {
        Deadline deadline = Deadline.after(CLOSE_TIME);
        receipts.finish(deadline);
        deadline.await(() -> clusterNode.holdsNothing() || !clusterNode.hasSuccessor() || isDead());
        receipts.sender().close();
        queueRegistry.dropAllWaiting();
    }

    private Duration drainTime() {
        return isDead() ? Duration.ZERO : settings.node().drainTime();
    }

    private void handOver() {
        if (!clusterNode.hasSuccessor()) return;
        clusterNode.handShardsOff();
        Deadline.after(HAND_OVER_TIME)
                .await(() -> clusterNode.holdsNothing() || !clusterNode.hasSuccessor() || isDead());
    }

    /**
     * Whether the cluster has downed this node. Nothing is then worth waiting for.
     */
    public boolean isDead() {
        return Supervision.isDowned(system)
                || system.getWhenTerminated().toCompletableFuture().isDone();
    }

    /** Does all periodic work. One thread calls this about once a second. It may block briefly. */
    public void tick() {
        long nowNs = clockNs.getAsLong();
        gatewayChannels.channels().map(ChannelStreams::outbox).distinct().forEach(outbox -> outbox.dropExpired(nowNs));
        queueRegistry.tick(nowNs, settings.node().idleTime());
        locationServer.tick();
        tracking.clock().synchronize();
        storedParts.tick();
        receipts.ends().giveUp(false);
        clientServer.tick();
        tracking.tracer().closeUnread(nowNs);
        dropWarnings.due(nowNs).forEach(warning -> LOG.warn("{}", warning));
        recorder.warning().ifPresent(warning -> LOG.warn("{}", warning));
        if (settings.listeners().stream()
                .anyMatch(listener -> listener.endpoint().host().isWildcard())) {
            localAddresses.refresh();
        }
    }

    /** Returns false if a stream or a thread has failed, which only a restart mends. */
    public boolean isHealthy() {
        return !failures.needsRestart() && !sharedLinks.isAnyBroken();
    }

    /** Passes on the name of each link that serves with a certificate, and when that certificate ends. */
    public void forEachLinkCertificateExpiry(BiConsumer<String, Instant> action) {
        sharedLinks.forEachCertificateExpiry(action);
    }

    public NodeOperations operations() {
        return operations;
    }

    public ClientServer clientServer() {
        return clientServer;
    }

    public LocationServer locationServer() {
        return locationServer;
    }

    public SwitchSettings settings() {
        return settings;
    }

    public Ledger.Totals totals() {
        return ledger.totals();
    }
}
