package dataswitch.streams;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Exponential back-off: each delay is twice the delay before it, up to a limit. Not thread-safe. */
public final class Backoff {
    private final long firstNs;
    private final long longestNs;
    private long nextNs;

    public Backoff(Duration first, Duration longest) {
        this.firstNs = first.toNanos();
        this.longestNs = longest.toNanos();
        if (firstNs <= 0 || longestNs < firstNs) {
            throw new IllegalArgumentException(
                    "a back-off must grow from a positive delay: " + first + " to " + longest);
        }
        this.nextNs = firstNs;
    }

    /** Returns the delay before the next try, and doubles the delay after that. */
    public long nextDelayNs() {
        long delayNs = nextNs;
        nextNs = delayNs > longestNs / 2 ? longestNs : 2 * delayNs;
        return delayNs;
    }

    /**
     * Like {@link #nextDelayNs}, but returns a random time between half and all of the delay, so that senders which
     * failed together do not retry together.
     */
    public long nextJitteredDelayNs(RandomGenerator random) {
        long delayNs = nextDelayNs();
        return delayNs / 2 + random.nextLong(delayNs - delayNs / 2);
    }

    /** Starts again from the first delay. Call it after a success. */
    public void reset() {
        nextNs = firstNs;
    }
}
