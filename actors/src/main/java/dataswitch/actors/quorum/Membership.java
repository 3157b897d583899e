package dataswitch.actors.quorum;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toSet;

import dataswitch.actors.cluster.DeliveryLease;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.health.PeriodicTask;
import dataswitch.actors.store.Database;
import dataswitch.config.ClusterSettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.pekko.PekkoSettings;
import dataswitch.streams.FailureListener;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Down;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.cluster.typed.JoinSeedNodes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a node of a configured cluster into that cluster, or founds it. It then keeps the node's delivery lease within
 * the cluster's {@link Quorum}, and stops a node that has lost the quorum for good.
 */
public final class Membership {
    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
    private static final Duration TICK = Duration.ofMillis(250);
    private static final long JOIN_AGAIN_NS = SECONDS.toNanos(3);

    /** A node that has just joined also seems to be in another cluster, until the gossip has arrived. */
    private static final long RIVAL_PATIENCE_NS = SECONDS.toNanos(5);

    private final Cluster cluster;
    private final String self;
    private final DeliveryLease lease;
    private final LongSupplier clockNs;
    private final FoundingRule founding;
    private final SeedFinder seedFinder;
    private final SeedGreetings greetings;
    private final RefusalProbe probe;
    private final @Nullable ArbiterQuorum arbiter;
    private final Quorum quorum;
    private final PeriodicTask ticks;
    private final long startNs;
    private Standing standing = Standing.WAITING;
    private volatile boolean hasServed;
    private List<String> joinTargets = List.of();
    private long joinAskedNs;
    private long withoutRivalNs;
    private boolean isForced;
    private boolean hasEnded;

    /** If {@code isForced}, the node founds a cluster without a quorum, unless it finds one. */
    public Membership(
            ActorSystem<?> system,
            NodeSettings node,
            boolean isForced,
            DeliveryLease lease,
            LongSupplier clockNs,
            Failures failures) {
        ClusterSettings settings = node.cluster().orElseThrow();
        FailureListener ownFailures = failures.listenerFor(Component.CLUSTER);
        this.cluster = Cluster.get(system);
        this.self = node.name();
        this.lease = lease;
        this.clockNs = clockNs;
        this.startNs = clockNs.getAsLong();
        this.joinAskedNs = startNs - JOIN_AGAIN_NS;
        this.founding = new FoundingRule(self, settings.hasArbiter(), isForced);
        this.seedFinder = new SeedFinder(settings, ownFailures);
        this.greetings = new SeedGreetings(system, self, this::standingAfterTick, clockNs, failures);
        this.probe = new RefusalProbe(settings.listen());
        this.arbiter = settings.hasArbiter()
                ? new ArbiterQuorum(
                        Database.ofArbiter(node.store(), ownFailures),
                        cluster.selfMember().uniqueAddress().longUid(),
                        self,
                        this::memberUids,
                        lease,
                        clockNs)
                : null;
        boolean hasFixedSeeds = settings.discovery() instanceof ClusterSettings.Seeds
                && seedFinder.seeds().nodes().size() > 1;
        this.quorum = arbiter != null ? arbiter : new SeedQuorum(self, probe, hasFixedSeeds);
        lease.limitTo(OptionalLong.of(startNs));
        system.settings().setup().get(ArbiterLease.Link.class).ifPresent(link -> link.membership.complete(this));
        this.ticks = new PeriodicTask("dataswitch-membership", TICK, ownFailures, this::tick);
    }

    /** An answer must not say "waiting" while a tick that has not heard the question is founding a cluster. */
    private synchronized Standing standingAfterTick() {
        return standing;
    }

    private synchronized void tick() {
        if (hasEnded || cluster.isTerminated()) return;
        long nowNs = clockNs.getAsLong();
        SeedList seeds = seedFinder.seeds();
        Set<String> answered = greetings.answered(nowNs);
        Map<String, Standing> heard = greetings.heard(nowNs);
        Set<String> members = members().map(member -> nameOf(member.address())).collect(toSet());
        if (standing == Standing.WAITING && members.isEmpty()) {
            greetings.greet(seeds.nodes());
            joinOrFound(seeds, founding.decide(seeds, heard, answered, nowNs - startNs), nowNs);
        } else if (members.contains(self)) {
            if (standing != Standing.SERVING && standing != Standing.FORCED) greetings.greet(seeds.nodes());
            review(new Quorum.View(seeds, members, heard), nowNs);
        }
    }

    private void joinOrFound(SeedList seeds, FoundingRule.Step step, long nowNs) {
        withoutRivalNs = nowNs;
        if (step == FoundingRule.Step.FOUND
                || (step == FoundingRule.Step.ASK_ARBITER
                        && requireNonNull(arbiter).allowsFounding(nowNs))) {
            isForced = founding.isForced();
            if (isForced) LOG.warn("this node founds a cluster without a quorum, as --found-cluster asks");
            standing = Standing.FORMING;
            cluster.manager().tell(Join.create(cluster.selfMember().address()));
            return;
        }
        // Pekko tries silent seeds too, again and again, so that a cluster of release 0.1.0 is found.
        List<String> others = seeds.notIn(Set.of(self));
        boolean isDue = step == FoundingRule.Step.JOIN && nowNs - joinAskedNs >= JOIN_AGAIN_NS;
        if (others.isEmpty() || (others.equals(joinTargets) && !isDue)) return;
        joinTargets = others;
        if (isDue) joinAskedNs = nowNs;
        cluster.manager()
                .tell(new JoinSeedNodes(others.stream()
                        .map(node -> AddressFromURIString.parse(PekkoSettings.address(node)))
                        .toList()));
    }

    private void review(Quorum.View view, long nowNs) {
        isForced |= !hasServed && view.hasMemberThatIs(Standing.FORCED);
        Quorum.Verdict verdict = quorum.review(view, isForced, nowNs);
        if (verdict instanceof Quorum.Lost lost) {
            leave(lost.cause());
        } else if (verdict instanceof Quorum.NotYet && !isForced) {
            if (standing == Standing.SERVING) {
                LOG.warn("a seed and the arbiter are both away, so this node delivers nothing until one is back");
            }
            standing = Standing.FORMING;
            if (!view.hasRival()) withoutRivalNs = nowNs;
            if (nowNs - withoutRivalNs > RIVAL_PATIENCE_NS) leave("another cluster has been founded");
        } else {
            isForced = verdict instanceof Quorum.NotYet;
            lease.limitTo(
                    verdict instanceof Quorum.Until until ? OptionalLong.of(until.untilNs()) : OptionalLong.empty());
            standing = isForced ? Standing.FORCED : Standing.SERVING;
            hasServed = true;
            withoutRivalNs = nowNs;
        }
    }

    private void leave(String cause) {
        hasEnded = true;
        standing = Standing.FORMING;
        lease.limitTo(OptionalLong.of(clockNs.getAsLong()));
        LOG.error("this node leaves its cluster, because {}", cause);
        cluster.manager().tell(new Down(cluster.selfMember().address()));
    }

    private Stream<Member> members() {
        ClusterEvent.CurrentClusterState state = cluster.state();
        return StreamSupport.stream(state.getMembers().spliterator(), false)
                .filter(member -> !member.status().equals(MemberStatus.down())
                        && !state.getUnreachable().contains(member));
    }

    private Set<Long> memberUids() {
        return members().map(member -> member.uniqueAddress().longUid()).collect(toSet());
    }

    private static String nameOf(Address address) {
        return address.getHost().orElseThrow() + ":" + address.getPort().orElseThrow();
    }

    /** Returns an attempt to win a split for the members that answer now. */
    Supplier<CompletionStage<Boolean>> prepareSplit() {
        Set<Long> survivors = memberUids();
        return () -> requireNonNull(arbiter).winSplit(survivors);
    }

    /** Whether the node's cluster has had a quorum since the node started. */
    public boolean hasServed() {
        return hasServed;
    }

    /** What a node that does not serve yet is waiting for, as the end of a sentence. */
    public String waitingFor() {
        SeedList seeds = seedFinder.seeds();
        Set<String> answering =
                new HashSet<>(greetings.heard(clockNs.getAsLong()).keySet());
        answering.add(self);
        return (arbiter == null ? seeds.majority() + " of the seeds" : "all seeds or the arbiter")
                + (seeds.notIn(answering).isEmpty()
                        ? ""
                        : ", and has no answer from " + String.join(" and ", seeds.notIn(answering)));
    }

    /** Call it when the node delivers no more. */
    public synchronized CompletionStage<Void> close() {
        hasEnded = true;
        lease.limitTo(OptionalLong.of(clockNs.getAsLong()));
        ticks.close();
        seedFinder.close();
        probe.close();
        return arbiter == null ? CompletableFuture.allOf() : arbiter.close();
    }
}
