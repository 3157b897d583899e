package dataswitch.actors.mlp;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.air.PositionRequest;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.Tracks;
import dataswitch.protocol.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunningSubscriptionTest {
    private static final VisibleRadios NOBODY =
            new VisibleRadios(null, new Tracks(), List.of(), track -> Optional.empty());

    private static Subscription subscription(String content) {
        Xml request = XmlCodec.read(Bytes.utf8("<tlrr><msids><msid>1</msid></msids>" + content + "</tlrr>"));
        return Subscription.of("1", "client", "fleet", request, 0);
    }

    private static RunningSubscription startedLate(String times, long lateMs) {
        return new RunningSubscription(subscription(times), Progress.NONE, NOBODY, lateMs);
    }

    @ParameterizedTest
    @CsvSource({
        "'', true, false, 60, 0",
        "99, true, false, 60, 0",
        "100, false, false, 60, 100",
        "250.5, true, false, 0, 250",
        "200, true, true, 60, 200",
        "999999999, false, false, 60, 24000"
    })
    void anAccuracyThatATriggerCanGiveIsRequestedAndWithEstimatesReplacesThePeriodicTimer(
            String horAcc, boolean estimates, boolean hasEvent, int intervalS, int accuracyM) {
        String qop = horAcc.isEmpty() ? "" : "<qop><hor_acc>" + horAcc + "</hor_acc></qop>";
        String event = "<tlrr_event><change_area type='MS_ENTERING'><target_area><name_area>a</name_area>"
                + "</target_area></change_area></tlrr_event>";
        RadioId radio = new RadioId("fleet", "1");

        assertThat(subscription("<interval>00000100</interval>" + (hasEvent ? event : "") + qop)
                        .requestFor(radio, estimates))
                .isEqualTo(new PositionRequest("fleet", radio, Duration.ofSeconds(intervalS), accuracyM));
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
