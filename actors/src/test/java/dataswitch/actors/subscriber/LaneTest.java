package dataswitch.actors.subscriber;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LaneTest {
    private static final long GAP_NS = SECONDS.toNanos(1);

    private final Lane lane = new Lane(() -> GAP_NS);
    private final Lineup early = new Lineup.InOrder();
    private final Lineup late = new Lineup.InOrder();

    @Test
    void aQuietTimeEarnsNoBurstAndALongTextTakesItsParts() {
        assertThat(lane.ask(early, 0, 1, 0)).isZero();
        assertThat(lane.ask(early, 0, 3, 60 * GAP_NS)).isZero();
        assertThat(lane.ask(early, 0, 1, 60 * GAP_NS)).isEqualTo(3 * GAP_NS);
    }

    @Test
    void theEarlierTurnWinsUnlessItDoesNotComeBack() {
        lane.ask(late, 0, 1, 0);
        assertThat(lane.ask(early, 1, 1, 0)).isEqualTo(GAP_NS);
        assertThat(lane.ask(late, 2, 1, GAP_NS)).isPositive();
        assertThat(lane.ask(late, 2, 1, GAP_NS + GAP_NS / 5)).isZero();
    }
}
