package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Decides what a node that is in no cluster does next. A wrong decision costs only time, since a new cluster delivers
 * nothing until it has a {@link Quorum}.
 */
record FoundingRule(String self, boolean hasArbiter, boolean isForced) {
    /** How long a silent seed gets to answer. */
    static final long LISTEN_NS = SECONDS.toNanos(3);

    enum Step {
        WAIT,
        JOIN,
        ASK_ARBITER,
        FOUND
    }

    /**
     * {@code heard} has the other nodes that have spoken just now. Those in {@code answered} have also heard this node,
     * and so will not found a cluster at the same moment.
     */
    Step decide(SeedList seeds, Map<String, Standing> heard, Set<String> answered, long waitedNs) {
        if (heard.values().stream().anyMatch(standing -> standing != Standing.WAITING)) return Step.JOIN;
        Set<String> waiting = new HashSet<>(heard.keySet());
        waiting.add(self);
        boolean allWait = seeds.areAllIn(waiting);
        if (!allWait && waitedNs < LISTEN_NS) return Step.WAIT;
        if (isForced) return Step.FOUND;
        if (seeds.in(waiting).indexOf(self) != 0 || !answered.containsAll(seeds.in(heard.keySet()))) return Step.WAIT;
        if (allWait) return Step.FOUND;
        if (hasArbiter) return Step.ASK_ARBITER;
        return seeds.in(waiting).size() >= seeds.majority() ? Step.FOUND : Step.WAIT;
    }
}
