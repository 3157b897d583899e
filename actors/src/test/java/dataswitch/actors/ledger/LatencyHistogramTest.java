package dataswitch.actors.ledger;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.prometheus.metrics.model.snapshots.Labels;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LatencyHistogramTest {
    @Test
    void aLatencyCountsInTheFirstBucketThatItDoesNotExceed() {
        LatencyHistogram histogram = new LatencyHistogram();

        LongStream.of(0, 25_000, 25_001, SECONDS.toNanos(300), SECONDS.toNanos(301))
                .forEach(histogram::add);

        assertThat(histogram.counts()).hasSize(22).startsWith(2L, 1L, 0L).endsWith(0L, 1L, 1L);
        assertThat(histogram.snapshot(Labels.EMPTY).getCount()).isEqualTo(5);
        assertThat(histogram.snapshot(Labels.EMPTY).getSum()).isEqualTo(601.000_050_001);
    }
}
