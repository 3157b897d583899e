package dataswitch.actors.ledger;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.actors.telegram.WallClock;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ReceiptTimesTest {
    private final AtomicLong nowNs = new AtomicLong();
    private final WallClock clock =
            new WallClock(nowNs::get, InstantSource.fixed(Instant.ofEpochSecond(1_800_000_000)));
    private final TelegramIds ids = new TelegramIds(clock);
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final ReceiptTimes times = new ReceiptTimes(registry, new KnownGateways(), clock);

    @Test
    void theTimeRunsFromArrivalAndIsNeverNegative() {
        nowNs.set(SECONDS.toNanos(10));

        times.onReceived(130, ids.next(SECONDS.toNanos(3)));
        times.onReceived(130, ids.next(SECONDS.toNanos(12)));
        times.onReceived(130, ids.nextOwn(0));

        HistogramSnapshot snapshot = (HistogramSnapshot) registry.scrape().get(0);
        assertThat(snapshot.getDataPoints()).singleElement().satisfies(point -> {
            assertThat(point.getCount()).isEqualTo(2);
            assertThat(point.getSum()).isEqualTo(7);
        });
    }
}
