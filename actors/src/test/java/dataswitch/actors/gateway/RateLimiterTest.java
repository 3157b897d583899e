package dataswitch.actors.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.RateLimit;
import dataswitch.config.location.AirShare;
import dataswitch.protocol.IpAddress;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
    private static final IpAddress SENDER = IpAddress.v4(1);

    private final RateLimiter.Partition limiter = new RateLimiter(
                    new ApplicationSettings(
                            "fleet", Set.of(), Optional.empty(), Optional.of(new RateLimit(10, 3)), AirShare.DEFAULT),
                    () -> 100,
                    2,
                    0)
            .newPartition();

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

    @Test
    void partitionsShareTheApplicationsBurstAndGiveBackWhatABatchDidNotUse() {
        RateLimiter shared = new RateLimiter(
                new ApplicationSettings(
                        "fleet",
                        Set.of(),
                        Optional.of(new RateLimit(10, 30)),
                        Optional.of(new RateLimit(10, 3)),
                        AirShare.DEFAULT),
                () -> 100,
                2,
                0);

        assertThat(passedOfBatch(shared.newPartition(), i -> SENDER)).isEqualTo(3);
        assertThat(passedOfBatch(shared.newPartition(), i -> IpAddress.v4(100 + i)))
                .isEqualTo(27);
        assertThat(passedOfBatch(shared.newPartition(), i -> IpAddress.v4(200 + i)))
                .isZero();
    }

    private static long passedOfBatch(RateLimiter.Partition partition, IntFunction<IpAddress> sender) {
        partition.startBatch(50);
        long passed = IntStream.range(0, 50)
                .filter(i -> partition.tryPass(sender.apply(i), 0))
                .count();
        partition.endBatch();
        return passed;
    }
}
