package dataswitch.loadtest.load;

import java.time.Duration;

/** When each telegram of a flow is due. That is a function of its number alone, so no time need be remembered. */
public sealed interface Pace {
    /** From the start of a trial of that length. It never falls as the number rises. */
    long dueNs(long number, long durationNs);

    Pace times(double factor);

    /** How many are due before {@code timeNs}, up to {@code most}. */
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

    /** Evenly spaced. */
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

    /** The rate moves evenly from one figure to the other. */
    record Ramp(double fromPerSecond, double toPerSecond) implements Pace {
        /** The root of number = from t + slope t² / 2, in the form that also holds for no slope. */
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

    /** All of a burst are due at the same instant. */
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

    /** A closed loop, which finds the top rate quickly but whose latencies would mislead, so it measures none. */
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
