package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.telegram.WallClock;
import java.util.OptionalLong;

/**
 * The time in which stored telegrams arrive and expire. It is the time of day at the database, plus a shift that is
 * kept in the store. When the time of day jumps, a running node changes the shift by the opposite amount. So the jump
 * neither shortens nor lengthens a telegram's life. For the store's thread.
 */
final class StoreClock {
    private static final long SMALLEST_JUMP_MS = SECONDS.toMillis(5);
    private static final long SLOWEST_READING_NS = SECONDS.toNanos(1);

    private final WallClock node;
    private long offsetMs;
    private OptionalLong knownShiftMs = OptionalLong.empty();

    StoreClock(WallClock node) {
        this.node = node;
    }

    /** For SQLite, which has no clock of its own. */
    long timeOfDayMs() {
        return node.timeOfDay().millis();
    }

    /**
     * Takes a reading that was asked for at {@code askedNs}. Returns the shift to write if the time of day has jumped.
     * The next reading then has that shift, or the shift of another node that was quicker.
     */
    OptionalLong onReading(long timeOfDayMs, long shiftMs, long askedNs) {
        long measuredMs = timeOfDayMs + shiftMs - NANOSECONDS.toMillis(nowNs());
        if (knownShiftMs.isPresent() && nowNs() - askedNs > SLOWEST_READING_NS) return OptionalLong.empty();
        if (knownShiftMs.equals(OptionalLong.of(shiftMs)) && Math.abs(measuredMs - offsetMs) >= SMALLEST_JUMP_MS) {
            return OptionalLong.of(shiftMs + offsetMs - measuredMs);
        }
        knownShiftMs = OptionalLong.of(shiftMs);
        offsetMs = measuredMs;
        return OptionalLong.empty();
    }

    /** The node's clock. */
    long nowNs() {
        return node.nowNs();
    }

    long toStoreMs(long nodeNs) {
        return NANOSECONDS.toMillis(nodeNs) + offsetMs;
    }

    long toNodeNs(long storeMs) {
        return MILLISECONDS.toNanos(storeMs - offsetMs);
    }
}
