package dataswitch.loadtest.load;

import java.time.Duration;
import java.util.function.DoubleUnaryOperator;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one flow, or of all flows. The counts from {@code delivered} on are of copies.
 *
 * @param unsent telegrams that were due, but that the {@code in} endpoint never took
 * @param refused telegrams that were sent, but for which the {@code in} endpoint reported a failure. They also count as
 *     lost.
 * @param misdelivered copies that reached the wrong destination
 * @param latency measured from the time at which a telegram was due
 * @param ownDelay the part of the latency that the generator caused, by sending late although the endpoint had room
 */
public record FlowFigures(
        long sent,
        long unsent,
        long refused,
        long delivered,
        long lost,
        long doubled,
        long reordered,
        long misdelivered,
        long damaged,
        double sentPerSecond,
        double deliveredPerSecond,
        @Nullable Latency latency,
        @Nullable Latency ownDelay) {

    /** Percentiles of the latency, each accurate to 0.1 %. */
    public record Latency(double p50Ms, double p90Ms, double p99Ms, double p999Ms, double maxMs) {
        public static @Nullable Latency of(Histogram micros) {
            if (micros.getTotalCount() == 0) return null;
            DoubleUnaryOperator at = percentile -> (double) micros.getValueAtPercentile(percentile) / 1000;
            return new Latency(
                    at.applyAsDouble(50),
                    at.applyAsDouble(90),
                    at.applyAsDouble(99),
                    at.applyAsDouble(99.9),
                    at.applyAsDouble(100));
        }
    }

    /** The deliveries that a faultless switch would have made. */
    long expected() {
        return delivered + lost;
    }

    double percentOfExpected(long count) {
        return 100.0 * (double) count / (double) Math.max(1, expected());
    }

    boolean isP99Within(Duration most) {
        return latency != null && latency.p99Ms <= most.toNanos() / 1e6;
    }
}
