package dataswitch.actors.cluster;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.Region;
import dataswitch.actors.subscriber.Routed;
import dataswitch.actors.subscriber.Subscribers;
import dataswitch.config.link.LinkSettings;
import dataswitch.config.link.TetraLinkSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.streams.net.EventLoopExecutor;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's part in its cluster, which may be a cluster of one. What is not public runs on {@link PeersActor}. */
public final class Membership {
    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
    private static final int MAX_UNITS_PER_MESSAGE = 8192;

    private final Host host;
    private final Lease lease;
    private final LongSupplier clockNs;
    private final Roster roster;
    private final Shards shards;
    private final Region region;
    private final Courier courier;
    private final Tenancies tenancies;
    private final Gossip gossip;
    private final CounterDataPoint repeats;
    private final AtomicBoolean shipCalled = new AtomicBoolean();
    private final BlockingQueue<PeerMessage.Unit> heardUnits = new ArrayBlockingQueue<>(MAX_UNITS_PER_MESSAGE);
    private volatile @Nullable ActorRef<PeersActor.Command> actor;
    private @Nullable Newsroom newsroom;
    private volatile boolean leaving;
    private volatile boolean stopped;

    private boolean hadLease;
    private boolean everHadLease;

    /** The parts of a node that its membership works with. */
    public record Parts(
            Subscribers subscribers,
            Ledger ledger,
            MemoryBudget budget,
            Lease lease,
            Host host,
            LongSupplier clockNs) {}

    public Membership(ActorSystem<?> system, PrometheusRegistry registry, Parts parts) {
        Transit transit = new Transit(parts.subscribers, parts.ledger, parts.budget.newShare());

        this.host = parts.host;
        this.lease = parts.lease;
        this.clockNs = parts.clockNs;
        this.roster = new Roster(system);
        this.shards = new Shards(transit, this::callShip, () -> call(PeersActor.Call.GOVERN));
        this.region = parts.subscribers.joinSharding(system, shards, new Placement(roster, host));
        this.courier = new Courier(roster.selfUid(), shards, transit, parts.budget, host);
        this.tenancies = new Tenancies(shards, parts.subscribers, region, host);
        this.gossip = new Gossip(roster, host, tenancies, clockNs);
        this.repeats = ClusterMetrics.register(registry, roster, shards, gossip, lease);
    }

    /** Once the gateways are there to take telegrams. Until then the other nodes give this one no shards. */
    public synchronized void start(ActorSystem<?> system, Newsroom news) {
        if (actor != null) return;
        newsroom = news;
        actor = system.systemActorOf(
                PeersActor.create(this), PeersActor.NAME, DispatcherSelector.fromConfig(EventLoopExecutor.DISPATCHER));
        call(PeersActor.Call.TICK);
    }

    private void call(PeersActor.Call call) {
        ActorRef<PeersActor.Command> running = actor;
        if (running != null) running.tell(call);
    }

    private void callShip() {
        if (!shipCalled.get() && shipCalled.compareAndSet(false, true)) call(PeersActor.Call.SHIP);
    }

    synchronized void hear(PeerMessage message) {
        Peer peer = roster.peer(message.from());
        if (peer == null || stopped) return;
        if (message instanceof PeerMessage.Status status) {
            peer.hear(status);
            govern();
        } else if (message instanceof PeerMessage.Ack ack) {
            peer.hear(ack);
            if (ack.refused().isEmpty() && !leaving) ship();
            else govern();
        } else if (message instanceof PeerMessage.Heard heard) {
            heard.units().forEach(unit -> host.heardElsewhere(peer.address(), unit.address(), unit.port()));
        } else if (message instanceof PeerMessage.News news) {
            peer.news().hear(roster.selfUid(), news, requireNonNull(newsroom)::hear);
        } else if (message instanceof PeerMessage.NewsAck ack) {
            peer.news().hear(ack);
            ship();
        } else if (message instanceof PeerMessage.Batch batch
                && batch.to() == roster.selfUid()
                && lease.getAsBoolean()) {
            peer.hear(batch, fresh -> courier.take(fresh, clockNs.getAsLong()));
        }
    }

    synchronized void ship() {
        shipCalled.set(false);
        if (stopped) return;
        if (!heardUnits.isEmpty()) {
            List<PeerMessage.Unit> units = new ArrayList<>();
            heardUnits.drainTo(units, MAX_UNITS_PER_MESSAGE);
            roster.peers().forEach(peer -> peer.post(new PeerMessage.Heard(roster.selfUid(), units)));
        }
        long nowNs = clockNs.getAsLong();
        courier.ship(roster.peers(), nowNs);
        for (Peer peer : roster.peers()) {
            peer.news().ship(roster.selfUid(), requireNonNull(newsroom)::everything, nowNs);
        }
    }

    synchronized void govern() {
        if (stopped) return;
        long nowNs = clockNs.getAsLong();
        roster.refresh(nowNs);
        renewLease();
        tenancies.advance(roster.peers(), hadLease, nowNs);
        if (!leaving && roster.isSelfFull()) tenancies.seekOwners(roster.peers(), nowNs);
        ship();
        gossip.tell(leaving, nowNs);
    }

    private void renewLease() {
        boolean lapsed = !lease.getAsBoolean();
        if (roster.isSelfDown()) lease.revoke();
        else {
            lease.renew(roster.peers().stream()
                    .filter(Peer::isFull)
                    .map(Peer::confirmedNs)
                    .toList());
        }
        boolean hasLease = lease.getAsBoolean();
        if (hasLease && lapsed) host.resumeDeliveries();
        if (hadLease && !hasLease) {
            LOG.warn("this node has lost touch with the majority of the cluster, and delivers nothing");
        }
        if (!hadLease && hasLease && everHadLease) LOG.info("this node is in touch with the cluster again");
        hadLease = hasLease;
        everHadLease |= hasLease;
    }

    synchronized void tick() {
        govern();
        long nowNs = clockNs.getAsLong();
        gossip.review(nowNs);
        for (Peer peer : roster.peers()) {
            if (peer.repeatIfDue(nowNs)) repeats.inc();
        }
        Predicate<Routed> expired = telegram -> nowNs - telegram.arrivedNs()
                >= telegram.delivery().gateway().queue().maxAge().toNanos();
        shards.all().forEach(shard -> shard.drop(expired, DropReason.EXPIRED));
    }

    synchronized boolean isClosingShards() {
        return !stopped && tenancies.isClosing();
    }

    /**
     * Tells the other nodes of a unit behind NAT. If that is lost, the unit's next telegram tells them again within a
     * minute.
     */
    public void announce(Address unit, int port) {
        if (!roster.peers().isEmpty() && heardUnits.offer(new PeerMessage.Unit(unit, port))) callShip();
    }

    /** Tells every other node, in the order of the calls. The item is made only if there is one. */
    public void publish(Supplier<Bytes> item) {
        if (roster.peers().isEmpty()) return;
        Bytes bytes = item.get();
        for (Peer peer : roster.peers()) {
            if (peer.news().add(bytes)) callShip();
        }
    }

    /** How many nodes have a TETRA link up, which is how many may be sending on any cell's downlink. */
    public int nodesWithLinks() {
        List<String> tetra = host.settings().links().stream()
                .filter(TetraLinkSettings.class::isInstance)
                .map(LinkSettings::name)
                .toList();
        return 1
                + (int) roster.peers().stream()
                        .filter(peer -> peer.profile()
                                .filter(profile -> !Collections.disjoint(profile.linksUp(), tetra))
                                .isPresent())
                        .count();
    }

    /** Runs {@code goOn} as soon as no living peer lags, which is nearly always at once. */
    public void whenRoom(Runnable goOn) {
        courier.whenRoom(goOn);
    }

    public boolean hasJoined() {
        return roster.isSelfFull()
                && region.isRegistered().toCompletableFuture().join();
    }

    /** Whether some other node stays, and can take this one's shards and telegrams. */
    public boolean hasHeir() {
        return lease.getAsBoolean()
                && roster.peers().stream()
                        .anyMatch(peer -> peer.profile()
                                .filter(profile -> !profile.leaving())
                                .isPresent());
    }

    public void announceLeaving() {
        leaving = true;
        call(PeersActor.Call.GOVERN);
    }

    public void handShardsOff() {
        region.leave();
    }

    public boolean holdsNothing() {
        return shards.all().stream().allMatch(shard -> shard.state() == Shard.State.ELSEWHERE && shard.backlog() == 0);
    }

    public boolean isLinkUpElsewhere(String link) {
        return roster.peers().stream()
                .anyMatch(peer -> peer.profile()
                        .filter(profile -> profile.linksUp().contains(link))
                        .isPresent());
    }

    /** Counts what is still in transit as dropped, and lets every shard go without more ado. */
    public synchronized void stop() {
        stopped = true;
        courier.setCongested(false);
        roster.peers().forEach(Peer::takeCargoBack);
        shards.stop();
    }

    public Shards shards() {
        return shards;
    }

    public String name() {
        return roster.selfName();
    }
}
