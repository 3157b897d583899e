package dataswitch.loadtest.replay;

import dataswitch.protocol.recording.Recorded;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Decides when each fleet's copy of each telegram is due, in nanoseconds from the start of the replay. */
public final class ReplaySchedule {
    private static final long SPREAD_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long CLOCK_STEP_NS = TimeUnit.SECONDS.toNanos(10);
    private static final long MAX_BYTES = 64 << 20;
    private static final int OVERHEAD_BYTES = 256;

    /** One copy of a telegram. {@code atNs} is measured from the start of the files, before the speed is applied. */
    record ScheduledCopy(long atNs, long serial, Recorded recorded, Target target, int fleet) {}

    private final Queue<ScheduledCopy> copies =
            new PriorityQueue<>(Comparator.comparingLong(ScheduledCopy::atNs).thenComparingLong(ScheduledCopy::serial));
    private final double speed;
    private final int fleets;
    private final long maxGapNs;
    private long serial;
    private long latestEpochNs;
    private long elapsedNs;
    private long bytes;

    /** An infinite speed means as fast as possible. Pauses in the files are shortened to {@code maxGap}. */
    public ReplaySchedule(double speed, int fleets, Duration maxGap) {
        this.speed = speed;
        this.fleets = fleets;
        this.maxGapNs = maxGap.toNanos();
    }

    /**
     * A telegram that is slightly out of order is due at once. After a long step back in time, as when a clock was set,
     * later gaps are measured from the new time.
     */
    void add(Recorded recorded, Target target) {
        long gapNs = recorded.epochNs() - latestEpochNs;
        if (serial > 0 && gapNs > 0) elapsedNs += Math.min(gapNs, maxGapNs);
        if (serial == 0 || gapNs > 0 || gapNs < -CLOCK_STEP_NS) latestEpochNs = recorded.epochNs();
        copies.add(new ScheduledCopy(elapsedNs, serial++, recorded, target, 0));
        bytes += recorded.telegram().size() + OVERHEAD_BYTES;
    }

    /** Whether to read another telegram: it could be due before the next copy, and there is memory for it. */
    boolean wantsMore() {
        return copies.isEmpty() || (copies.element().atNs > elapsedNs && bytes < MAX_BYTES);
    }

    /** The fleets' copies are spread over a second, because real fleets do not all send at the same instant. */
    @Nullable
    ScheduledCopy next() {
        ScheduledCopy copy = copies.poll();
        if (copy == null) return null;
        if (copy.fleet + 1 < fleets) {
            copies.add(new ScheduledCopy(
                    copy.atNs + SPREAD_NS / fleets, copy.serial, copy.recorded, copy.target, copy.fleet + 1));
        } else {
            bytes -= copy.recorded.telegram().size() + OVERHEAD_BYTES;
        }
        return copy;
    }

    long dueNs(ScheduledCopy copy) {
        return (long) ((double) copy.atNs / speed);
    }
}
