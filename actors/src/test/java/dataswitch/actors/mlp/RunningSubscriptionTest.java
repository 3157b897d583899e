package dataswitch.actors.mlp;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RunningSubscriptionTest {
    private static final VisibleRadios NOBODY = new VisibleRadios(null, null, List.of());

    private static RunningSubscription startedLate(String times, long lateMs) {
        Xml request = XmlCodec.read(Bytes.utf8("<tlrr><msids><msid>1</msid></msids>" + times + "</tlrr>"));
        return new RunningSubscription(
                Subscription.of("1", "client", "fleet", request, 0), Progress.NONE, NOBODY, lateMs);
    }

    @Test
    void aSingleReportIsMadeEvenIfTheSubscriptionsWereMovingThen() {
        RunningSubscription running = startedLate("<interval>00000001</interval><duration>00000000</duration>", 15_000);
        assertThat(running.due(() -> NOBODY, 15_000)).hasSize(1);
        assertThat(running.isOver(15_000)).isTrue();
    }

    @Test
    void afterAMoveReportsKeepTheirScheduleAndMissedReportsAreSkipped() {
        RunningSubscription running = startedLate("<interval>00000100</interval>", 645_000);
        assertThat(LongStream.range(645, 800)
                        .filter(second ->
                                !running.due(() -> NOBODY, 1000 * second).isEmpty()))
                .containsExactly(661L, 721L, 781L);
    }
}
