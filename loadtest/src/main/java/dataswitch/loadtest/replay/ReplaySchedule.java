package dataswitch.loadtest.replay;

import dataswitch.protocol.recording.Recorded;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** When each fleet's copy of each telegram is due, in nanoseconds from the start of the replay. */
public final class ReplaySchedule {
    private static final long SPREAD_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long CLOCK_STEP_NS = TimeUnit.SECONDS.toNanos(10);
    private static final long MAX_BYTES = 64 << 20;
    private static final int OVERHEAD_BYTES = 256;

    /** One copy of a telegram. {@code atNs} is in the files' time, from their start. */
    record Turn(long atNs, long serial, Recorded recorded, Target target, int fleet) {}

    private final Queue<Turn> turns =
            new PriorityQueue<>(Comparator.comparingLong(Turn::atNs).thenComparingLong(Turn::serial));
    private final double speed;
    private final int fleets;
    private final long maxGapNs;
    private long serial;
    private long latestEpochNs;
    private long elapsedNs;
    private long bytes;

    /** An infinite speed is flat out. Pauses in the files are shortened to {@code maxGap}. */
    public ReplaySchedule(double speed, int fleets, Duration maxGap) {
        this.speed = speed;
        this.fleets = fleets;
        this.maxGapNs = maxGap.toNanos();
    }

    /** A telegram that is a little out of order goes at once. After a long step back, the pace resumes from there. */
    void add(Recorded recorded, Target target) {
        long gapNs = recorded.epochNs() - latestEpochNs;
        if (serial > 0 && gapNs > 0) elapsedNs += Math.min(gapNs, maxGapNs);
        if (serial == 0 || gapNs > 0 || gapNs < -CLOCK_STEP_NS) latestEpochNs = recorded.epochNs();
        turns.add(new Turn(elapsedNs, serial++, recorded, target, 0));
        bytes += recorded.telegram().size() + OVERHEAD_BYTES;
    }

    /** Whether a telegram that is still unread could come before the next turn, and there is room for it. */
    boolean wantsMore() {
        return turns.isEmpty() || (turns.element().atNs > elapsedNs && bytes < MAX_BYTES);
    }

    /** The fleets follow each other within a second, since real ones do not all send at the same instant. */
    @Nullable
    Turn next() {
        Turn turn = turns.poll();
        if (turn == null) return null;
        if (turn.fleet + 1 < fleets) {
            turns.add(
                    new Turn(turn.atNs + SPREAD_NS / fleets, turn.serial, turn.recorded, turn.target, turn.fleet + 1));
        } else {
            bytes -= turn.recorded.telegram().size() + OVERHEAD_BYTES;
        }
        return turn;
    }

    long dueNs(Turn turn) {
        return (long) ((double) turn.atNs / speed);
    }
}
