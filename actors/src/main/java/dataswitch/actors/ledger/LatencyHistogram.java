package dataswitch.actors.ledger;

import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/**
 * The latencies of deliveries or receipts. The Prometheus client's own histogram takes a lock for each value, which
 * all partitions of a gateway would compete for.
 */
final class LatencyHistogram {
    static final List<Double> BOUNDS_S = List.of(
            0.000_025, 0.000_05, 0.000_1, 0.000_25, 0.000_5, 0.001, 0.002_5, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5,
            1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 300.0);

    private static final long[] BOUNDS_NS =
            BOUNDS_S.stream().mapToLong(seconds -> Math.round(seconds * 1e9)).toArray();

    /** The last bucket is for what lies beyond the last bound. */
    private final LongAdder[] buckets =
            Stream.generate(LongAdder::new).limit(BOUNDS_NS.length + 1L).toArray(LongAdder[]::new);

    private final DoubleAdder sumNs = new DoubleAdder();

    void add(long latencyNs) {
        int bucket = 0;
        while (bucket < BOUNDS_NS.length && latencyNs > BOUNDS_NS[bucket]) bucket++;
        buckets[bucket].increment();
        sumNs.add((double) latencyNs);
    }

    List<Long> counts() {
        return Stream.of(buckets).map(LongAdder::sum).toList();
    }

    HistogramSnapshot.HistogramDataPointSnapshot snapshot(Labels labels) {
        List<Double> bounds = Stream.concat(BOUNDS_S.stream(), Stream.of(Double.POSITIVE_INFINITY))
                .toList();
        return HistogramSnapshot.HistogramDataPointSnapshot.builder()
                .labels(labels)
                .classicHistogramBuckets(ClassicHistogramBuckets.of(bounds, counts()))
                .sum(sumNs.sum() / 1e9)
                .build();
    }
}
