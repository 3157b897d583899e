package dataswitch.actors.subscriber;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DownlinkRateLimiterTest {
    private static final long GAP_NS = SECONDS.toNanos(1);

    private final DownlinkRateLimiter limiter = new DownlinkRateLimiter(() -> GAP_NS);
    private final SendOrder early = new SendOrder.InOrder();
    private final SendOrder late = new SendOrder.InOrder();

    @Test
    void anIdleTimeAllowsNoBurstAndALongTextIsChargedForEachPart() {
        assertThat(limiter.tryAcquire(early, new DownlinkRateLimiter.Request(0, 1, false), 0))
                .isZero();
        assertThat(limiter.tryAcquire(early, new DownlinkRateLimiter.Request(0, 3, false), 60 * GAP_NS))
                .isZero();
        assertThat(limiter.tryAcquire(early, new DownlinkRateLimiter.Request(0, 1, false), 60 * GAP_NS))
                .isEqualTo(3 * GAP_NS);
    }

    @Test
    void anUrgentTelegramWaitsForOneSlotOfALongTextAndIsStillCharged() {
        var urgent = new DownlinkRateLimiter.Request(0, 2, true);
        limiter.tryAcquire(late, new DownlinkRateLimiter.Request(1, 30, false), 0);

        assertThat(limiter.tryAcquire(early, urgent, 0)).isEqualTo(GAP_NS);
        assertThat(limiter.tryAcquire(early, urgent, GAP_NS)).isZero();
        assertThat(limiter.tryAcquire(early, urgent, GAP_NS)).isEqualTo(2 * GAP_NS);
        assertThat(limiter.tryAcquire(late, new DownlinkRateLimiter.Request(1, 1, false), GAP_NS))
                .isEqualTo(31 * GAP_NS);
    }

    @Test
    void theEarlierTurnGoesFirstUnlessItsBidExpires() {
        limiter.tryAcquire(late, new DownlinkRateLimiter.Request(0, 1, false), 0);
        assertThat(limiter.tryAcquire(early, new DownlinkRateLimiter.Request(1, 1, false), 0))
                .isEqualTo(GAP_NS);
        assertThat(limiter.tryAcquire(late, new DownlinkRateLimiter.Request(2, 1, false), GAP_NS))
                .isPositive();
        assertThat(limiter.tryAcquire(late, new DownlinkRateLimiter.Request(2, 1, false), GAP_NS + GAP_NS / 5))
                .isZero();
    }
}
