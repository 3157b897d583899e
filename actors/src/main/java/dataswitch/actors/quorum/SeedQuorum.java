package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The quorum of a cluster without an arbiter. The cluster starts to deliver when a majority of the seeds are members.
 * It goes on while the other seeds are too few to be a majority. A seed whose port refuses connections is not running,
 * and is not counted among those others. So the last node of three goes on after the two others have been stopped.
 */
final class SeedQuorum implements Quorum {
    private static final long RECENT_NS = SECONDS.toNanos(2);

    /**
     * How long a lost member still counts for delivery. The lost members may still form the old cluster, and take over
     * this node's shards without waiting for {@link #GRACE_NS}. This time is shorter than the split brain resolver's
     * {@code stable-after}, so a node that downs its peers cannot deliver alone afterwards.
     */
    private static final long LOST_MEMBER_NS = MILLISECONDS.toNanos(1500);

    /** Finds seeds that are not running. */
    @FunctionalInterface
    interface Probe {
        /** Tries these seeds, and returns when each last refused a connection, if it ever has. Does not block. */
        Map<String, Long> refusedNs(List<String> seeds, long nowNs);
    }

    private final String self;
    private final Probe probe;
    private final boolean endsWithSeeds;

    /** When each seed was last known not to be in another cluster. */
    private final Map<String, Long> accountedNs = new HashMap<>();

    private final Map<String, Long> lastMemberNs = new HashMap<>();
    private final Map<String, Long> memberSinceNs = new HashMap<>();
    private boolean isServing;

    /** Unless {@code endsWithSeeds}, a cluster that has started to deliver goes on, whatever becomes of the seeds. */
    SeedQuorum(String self, Probe probe, boolean endsWithSeeds) {
        this.self = self;
        this.probe = probe;
        this.endsWithSeeds = endsWithSeeds;
    }

    @Override
    public Verdict review(View view, boolean isForced, long nowNs) {
        if (isServing && !endsWithSeeds) return new Unlimited();
        SeedList seeds = view.seeds();
        List<String> inside = seeds.in(view.members());
        if (inside.contains(self)) accountedNs.put(self, nowNs);
        // Before members and refusals are counted. After a pause they prove nothing of the time in between.
        if (isServing && quorumTimeNs(seeds, accountedNs.values().stream()) + GRACE_NS - nowNs <= 0) {
            return new Lost("most of the seeds have been out of reach, and may have founded another cluster");
        }
        inside.forEach(seed -> accountedNs.put(seed, nowNs));
        inside.forEach(seed -> lastMemberNs.put(seed, nowNs));
        boolean needsProbes = isServing ? inside.size() < seeds.blockingCount() : inside.size() >= seeds.majority();
        probe.refusedNs(needsProbes ? seeds.notIn(inside) : List.of(), nowNs)
                .forEach((seed, timeNs) -> accountedNs.merge(seed, timeNs, SeedQuorum::later));
        if (!isServing && !mayStart(view, isForced, nowNs)) return new NotYet();
        isServing = true;
        if (!endsWithSeeds) return new Unlimited();
        return new Until(quorumTimeNs(
                seeds,
                accountedNs.entrySet().stream().map(seed -> countsUntilNs(seed.getKey(), seed.getValue(), inside))));
    }

    private boolean mayStart(View view, boolean isForced, long nowNs) {
        SeedList seeds = view.seeds();
        List<String> inside = seeds.in(view.members());
        memberSinceNs.keySet().retainAll(inside);
        inside.forEach(seed -> memberSinceNs.putIfAbsent(seed, nowNs));
        if (view.hasMemberThatIs(Standing.SERVING)) {
            // The others have the proof. This node gets the time to collect its own.
            seeds.nodes().forEach(seed -> accountedNs.merge(seed, nowNs - GRACE_NS / 2, SeedQuorum::later));
            return true;
        }
        if (inside.size() < seeds.majority()) return false;
        boolean noOtherRuns = seeds.nodes().stream()
                .allMatch(seed -> nowNs - accountedNs.getOrDefault(seed, nowNs - RECENT_NS) < RECENT_NS);
        long oldMembers = memberSinceNs.values().stream()
                .filter(sinceNs -> nowNs - sinceNs >= GRACE_NS)
                .count();
        return isForced || noOtherRuns || oldMembers >= seeds.majority();
    }

    private long countsUntilNs(String seed, long seedAccountedNs, List<String> inside) {
        boolean isLostMember =
                !inside.contains(seed) && Long.valueOf(seedAccountedNs).equals(lastMemberNs.get(seed));
        return seedAccountedNs + (isLostMember ? LOST_MEMBER_NS : GRACE_NS);
    }

    /** Given one time for each seed, returns the Nth latest, where N is {@link SeedList#blockingCount}. */
    private static long quorumTimeNs(SeedList seeds, Stream<Long> timesNs) {
        return timesNs.sorted((one, other) -> Long.signum(other - one))
                .skip(seeds.blockingCount() - 1L)
                .findFirst()
                .orElseThrow();
    }

    private static long later(long oneNs, long otherNs) {
        return oneNs - otherNs > 0 ? oneNs : otherNs;
    }
}
