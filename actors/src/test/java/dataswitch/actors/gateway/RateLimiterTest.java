package dataswitch.actors.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.RateLimit;
import dataswitch.config.location.AirShare;
import dataswitch.protocol.IpAddress;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
    private static final IpAddress SENDER = IpAddress.v4(1);

    private final RateLimiter limiter = new RateLimiter(
            new ApplicationSettings(
                    "fleet", Set.of(), Optional.empty(), Optional.of(new RateLimit(10, 3)), AirShare.DEFAULT),
            () -> 100,
            0);

    private long passedOfFifty(long atMs) {
        return IntStream.range(0, 50)
                .filter(i -> limiter.tryPass(SENDER, MILLISECONDS.toNanos(atMs)))
                .count();
    }

    @Test
    void afterTheBurstTheSteadyRateHolds() {
        assertThat(LongStream.of(0, 99, 101, 301).map(this::passedOfFifty)).containsExactly(3L, 0L, 1L, 2L);
    }

    @Test
    void anIdleHourAllowsOnlyOneBurst() {
        assertThat(LongStream.of(0, 3_600_000).map(this::passedOfFifty)).containsExactly(3L, 3L);
    }
}
