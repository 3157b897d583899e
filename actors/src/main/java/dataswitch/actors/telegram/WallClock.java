package dataswitch.actors.telegram;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.function.LongSupplier;

/**
 * Converts between the node's clock ({@link System#nanoTime}), which never jumps, and the time of day, which outlives
 * the process. A conversion is one addition, so handling a telegram never reads the time of day. Any thread may use it.
 */
public final class WallClock {
    /** Reading the two clocks takes time, so a smaller difference is only noise. */
    private static final long SMALLEST_JUMP_NS = MILLISECONDS.toNanos(1);

    private static final int READINGS = 3;

    private final LongSupplier clockNs;
    private final InstantSource timeOfDay;
    private volatile long offsetNs;

    public WallClock(LongSupplier clockNs, InstantSource timeOfDay) {
        this.clockNs = clockNs;
        this.timeOfDay = timeOfDay;
        this.offsetNs = measureOffsetNs();
    }

    /** Follows the time of day if it has been set. Call it about once a second. */
    public void synchronize() {
        long measuredNs = measureOffsetNs();
        if (Math.abs(measuredNs - offsetNs) >= SMALLEST_JUMP_NS) offsetNs = measuredNs;
    }

    /** A pause between the two reads makes the offset too small, so the largest of several readings is the best. */
    private long measureOffsetNs() {
        long largestNs = Long.MIN_VALUE;
        for (int i = 0; i < READINGS; i++) {
            Instant now = timeOfDay.instant();
            largestNs = Math.max(largestNs, Instant.EPOCH.until(now, ChronoUnit.NANOS) - clockNs.getAsLong());
        }
        return largestNs;
    }

    /** The node's clock. */
    public long nowNs() {
        return clockNs.getAsLong();
    }

    public InstantSource timeOfDay() {
        return timeOfDay;
    }

    public long nowEpochMs() {
        return toEpochMs(nowNs());
    }

    public long toEpochNs(long nodeNs) {
        return nodeNs + offsetNs;
    }

    public long toEpochMs(long nodeNs) {
        return NANOSECONDS.toMillis(toEpochNs(nodeNs));
    }
}
