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
        assertThat(limiter.tryAcquire(early, 0, 1, 0)).isZero();
        assertThat(limiter.tryAcquire(early, 0, 3, 60 * GAP_NS)).isZero();
        assertThat(limiter.tryAcquire(early, 0, 1, 60 * GAP_NS)).isEqualTo(3 * GAP_NS);
    }

    @Test
    void theEarlierTurnGoesFirstUnlessItsBidExpires() {
        limiter.tryAcquire(late, 0, 1, 0);
        assertThat(limiter.tryAcquire(early, 1, 1, 0)).isEqualTo(GAP_NS);
        assertThat(limiter.tryAcquire(late, 2, 1, GAP_NS)).isPositive();
        assertThat(limiter.tryAcquire(late, 2, 1, GAP_NS + GAP_NS / 5)).isZero();
    }
}
