package dataswitch.loadtest.load;

import java.time.Duration;

/**
 * Decides when each telegram of a flow is due. The time depends only on the telegram's number, so no send times need to
 * be stored.
 */
public sealed interface Pace {
    /** Returns the due time, from the start of a trial of that length. A higher number is never due earlier. */
    long dueNs(long number, long durationNs);

    Pace times(double factor);

    /** Returns how many telegrams are due before {@code timeNs}, up to {@code most}. */
    default long countBefore(long timeNs, long durationNs, long most) {
        long low = 0;
        long high = most;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (dueNs(middle, durationNs) < timeNs) low = middle + 1;
            else high = middle;
        }
        return low;
    }

    /** A constant rate, with the telegrams evenly spaced. */
    record Constant(double perSecond) implements Pace {
        @Override
        public long dueNs(long number, long durationNs) {
            return (long) (number * 1e9 / perSecond);
        }

        @Override
        public Pace times(double factor) {
            return new Constant(perSecond * factor);
        }
    }

    /** A rate that changes linearly during the trial. */
    record Ramp(double fromPerSecond, double toPerSecond) implements Pace {
        /** Solves number = from t + slope t² / 2 for t, in a form that also works when the slope is 0. */
        @Override
        public long dueNs(long number, long durationNs) {
            double slope = (toPerSecond - fromPerSecond) * 1e9 / durationNs;
            double square = fromPerSecond * fromPerSecond + 2 * slope * number;
            if (square < 0) return Long.MAX_VALUE;
            return number == 0 ? 0 : (long) (2e9 * number / (fromPerSecond + Math.sqrt(square)));
        }

        @Override
        public Pace times(double factor) {
            return new Ramp(fromPerSecond * factor, toPerSecond * factor);
        }
    }

    /** Bursts, in which all telegrams are due at the same instant. */
    record Bursts(long size, Duration every) implements Pace {
        @Override
        public long dueNs(long number, long durationNs) {
            long burst = number / size;
            return (long) ((double) burst * every.toNanos());
        }

        @Override
        public Pace times(double factor) {
            return new Bursts(Math.max(1, Math.round(size * factor)), every);
        }
    }

    /**
     * Keeps a fixed number of telegrams in flight. This finds the top rate quickly, but its latencies would mislead, so
     * none are measured.
     */
    record ClosedLoop(int inFlight) implements Pace {
        @Override
        public long dueNs(long number, long durationNs) {
            return 0;
        }

        @Override
        public Pace times(double factor) {
            return this;
        }
    }
}
