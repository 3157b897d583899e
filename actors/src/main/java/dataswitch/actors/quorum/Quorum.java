package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides whether the cluster that this node is in may deliver. Pekko's split brain resolver keeps one side of a
 * split. A quorum also keeps the nodes of the other side from serving as a second cluster after their restart.
 */
sealed interface Quorum permits SeedQuorum, ArbiterQuorum {
    /** A cluster delivers for this long after it last had proof of its quorum. A new cluster first waits as long. */
    long GRACE_NS = SECONDS.toNanos(10);

    /**
     * What a member knows at one moment.
     *
     * @param members the members that answer, this node included
     * @param heard the other nodes that have spoken just now
     */
    record View(SeedList seeds, Set<String> members, Map<String, Standing> heard) {
        boolean hasMemberThatIs(Standing standing) {
            return members.stream().anyMatch(member -> heard.get(member) == standing);
        }

        /**
         * For a cluster that may not deliver: whether it should make way for another. Of two such clusters, one with a
         * majority stays, and otherwise the one with the earlier seed.
         */
        boolean hasRival() {
            List<String> rivals = seeds.notIn(members).stream()
                    .filter(seed -> heard.getOrDefault(seed, Standing.WAITING) != Standing.WAITING)
                    .toList();
            if (rivals.stream().anyMatch(seed -> heard.get(seed) != Standing.FORMING)) return true;
            if (rivals.isEmpty() || seeds.in(members).size() >= seeds.majority()) return false;
            return rivals.size() >= seeds.majority()
                    || seeds.nodes().stream()
                            .takeWhile(seed -> !members.contains(seed))
                            .anyMatch(rivals::contains);
        }
    }

    /** The result of a review. */
    sealed interface Verdict {}

    /** The cluster may not deliver now, but may later. */
    record NotYet() implements Verdict {}

    record Until(long untilNs) implements Verdict {}

    record Unlimited() implements Verdict {}

    /** Another cluster may be delivering, so this node must stop. {@code cause} completes a sentence in the log. */
    record Lost(String cause) implements Verdict {}

    /** Call it a few times a second. {@code isForced} holds until the first verdict that allows delivery. */
    Verdict review(View view, boolean isForced, long nowNs);
}
