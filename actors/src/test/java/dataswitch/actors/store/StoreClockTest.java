package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.telegram.WallClock;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreClockTest {
    private static final long HOUR_MS = HOURS.toMillis(1);

    private long nowNs;
    private final WallClock node = new WallClock(() -> nowNs, InstantSource.system());
    private final StoreClock first = new StoreClock(node);
    private final StoreClock second = new StoreClock(node);

    @ParameterizedTest
    @ValueSource(ints = {-1, 3})
    void aJumpOfTheTimeOfDayMovesTheStoresTimeOnNoNode(int hours) {
        first.onReading(10 * HOUR_MS, 0, nowNs);
        second.onReading(10 * HOUR_MS, 0, nowNs);
        nowNs += SECONDS.toNanos(1);
        long timeOfDayMs = (10 + hours) * HOUR_MS + 1000;

        long shiftMs = first.onReading(timeOfDayMs, 0, nowNs).orElseThrow();

        StoreClock restarted = new StoreClock(node);
        for (StoreClock clock : List.of(first, second, restarted)) {
            assertThat(clock.onReading(timeOfDayMs, shiftMs, nowNs)).isEmpty();
            assertThat(clock.toStoreMs(nowNs)).isEqualTo(10 * HOUR_MS + 1000);
        }
    }

    @Test
    void aReadingThatAPauseHasDelayedIsNoJump() {
        first.onReading(HOUR_MS, 0, nowNs);
        nowNs += SECONDS.toNanos(30);

        assertThat(first.onReading(HOUR_MS, 0, 0)).isEmpty();
        assertThat(first.toStoreMs(nowNs)).isEqualTo(HOUR_MS + 30_000);
    }
}
