package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three seeds: a, b and c. */
class SeedQuorumTest {
    private static final SeedList SEEDS = new SeedList(List.of("a", "b", "c"), 1);

    private final Set<String> notRunning = new HashSet<>();
    private final SeedQuorum quorum = new SeedQuorum(
            "a",
            (seeds, atNs) -> seeds.stream().filter(notRunning::contains).collect(toMap(seed -> seed, seed -> atNs)),
            true);
    private long nowNs;

    /** Reviews once a second, and returns the last verdict. */
    private Quorum.Verdict after(int seconds, String... members) {
        Quorum.Verdict verdict = null;
        for (int i = 0; i < seconds; i++) {
            nowNs += SECONDS.toNanos(1);
            verdict = quorum.review(new Quorum.View(SEEDS, Set.of(members), Map.of()), false, nowNs);
        }
        return verdict;
    }

    @ParameterizedTest
    @CsvSource({
        "a,   b,   FORMING, false",
        "b,   a,   FORMING, true",
        "a,   b c, FORMING, true",
        "b c, a,   FORMING, false",
        "a,   b,   SERVING, true",
        "b,   a,   WAITING, false"
    })
    void ofTwoClustersThatMayNotDeliverExactlyOneMakesWay(String own, String others, Standing theirs, boolean yields) {
        Map<String, Standing> heard = Stream.of(others.split(" ", -1)).collect(toMap(seed -> seed, seed -> theirs));

        assertThat(new Quorum.View(SEEDS, Set.of(own.split(" ", -1)), heard).hasRival())
                .isEqualTo(yields);
    }

    @Test
    void aMinorityNeverStarts() {
        notRunning.addAll(Set.of("b", "c"));

        assertThat(after(60, "a")).isInstanceOf(Quorum.NotYet.class);
    }

    @Test
    void aMajorityStartsAtOnceIfTheThirdIsNotRunning() {
        notRunning.add("a");

        assertThat(after(1, "b", "c")).isInstanceOf(Quorum.Until.class);
    }

    /** The two tests that follow are the two sides of one split, and must not overlap in time. */
    @Test
    void aMajorityFirstWaitsUntilASilentThirdMustHaveStopped() {
        assertThat(after(10, "b", "c")).isInstanceOf(Quorum.NotYet.class);
        assertThat(after(1, "b", "c")).isInstanceOf(Quorum.Until.class);
    }

    @Test
    void theLastNodeGoesOnOnlyWhileAnotherSeedIsKnownNotToRun() {
        after(1, "a", "b", "c");
        notRunning.add("b");
        assertThat(after(60, "a")).isEqualTo(new Quorum.Until(nowNs + Quorum.GRACE_NS));

        notRunning.clear();

        assertThat(after(9, "a")).isEqualTo(new Quorum.Until(nowNs + SECONDS.toNanos(1)));
        assertThat(after(1, "a")).isInstanceOf(Quorum.Lost.class);
    }

    /** A node that is cut off can down both peers, if the last gossip that it heard called one of them unreachable. */
    @Test
    void aNodeThatLosesRunningPeersStopsDeliveringBeforeItCanDownThem() {
        notRunning.add("c");
        after(1, "a", "b");
        notRunning.clear();
        after(1, "a", "b", "c");
        after(1, "a", "c");

        Quorum.Until alone = (Quorum.Until) after(2, "a");

        assertThat(alone.untilNs()).isLessThan(nowNs);
        notRunning.add("b");
        assertThat(after(1, "a")).isEqualTo(new Quorum.Until(nowNs + Quorum.GRACE_NS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "a b"})
    void afterALongPauseNeitherARefusalNorAnOldMemberProvesAnything(String members) {
        after(1, "a", "b", "c");
        notRunning.addAll(Set.of("b", "c"));
        after(5, "a");

        nowNs += Quorum.GRACE_NS;

        assertThat(after(1, members.split(" ", -1))).isInstanceOf(Quorum.Lost.class);
    }
}
