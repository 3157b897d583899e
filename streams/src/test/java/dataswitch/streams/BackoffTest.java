package dataswitch.streams;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BackoffTest {
    private final Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(30));

    private List<Long> nextSeconds(int count) {
        return LongStream.range(0, count)
                .mapToObj(i -> NANOSECONDS.toSeconds(backoff.nextDelayNs()))
                .toList();
    }

    @Test
    void theDelayDoublesUpToTheLongest() {
        assertEquals(List.of(1L, 2L, 4L, 8L, 16L, 30L, 30L), nextSeconds(7));
    }

    @Test
    void aResetStartsAgainFromTheFirstDelay() {
        nextSeconds(4);
        backoff.reset();
        assertEquals(List.of(1L, 2L), nextSeconds(2));
    }

    @Test
    void theDelayNeverOverflows() {
        Backoff unlimited = new Backoff(Duration.ofNanos(3), Duration.ofNanos(Long.MAX_VALUE));
        for (int i = 0; i < 100; i++) assertTrue(unlimited.nextDelayNs() > 0);
        assertEquals(Long.MAX_VALUE, unlimited.nextDelayNs());
    }

    @Test
    void jitterSpreadsEachDelayOverItsUpperHalf() {
        Random random = new Random(1);
        LongSummaryStatistics secondDelaysMs = new LongSummaryStatistics();
        for (int i = 0; i < 1000; i++) {
            backoff.reset();
            backoff.nextJitteredDelayNs(random);
            secondDelaysMs.accept(NANOSECONDS.toMillis(backoff.nextJitteredDelayNs(random)));
        }
        assertTrue(secondDelaysMs.getMin() >= 1000 && secondDelaysMs.getMin() < 1050, secondDelaysMs::toString);
        assertTrue(secondDelaysMs.getMax() >= 1950 && secondDelaysMs.getMax() < 2000, secondDelaysMs::toString);
    }

    @Test
    void delaysThatCannotGrowAreRefused() {
        assertThrows(IllegalArgumentException.class, () -> new Backoff(Duration.ZERO, Duration.ofSeconds(1)));
        assertThrows(IllegalArgumentException.class, () -> new Backoff(Duration.ofSeconds(2), Duration.ofSeconds(1)));
    }
}
