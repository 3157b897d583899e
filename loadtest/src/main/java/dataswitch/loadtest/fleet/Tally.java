package dataswitch.loadtest.fleet;

import org.HdrHistogram.Histogram;

/** The counts of one kind. Only {@link Account} changes them. */
public final class Tally {
    final Histogram latencyUs = new Histogram(3);
    long sent;
    long unsent;
    long refused;
    long delivered;
    long radioOff;
    long doubled;
    long reordered;
    long misdelivered;
    long damaged;

    /** Measured from when each telegram was due. */
    public Histogram latencyUs() {
        return latencyUs;
    }

    public long sent() {
        return sent;
    }

    /** Due, but never taken by the link or the client's connection. */
    public long unsent() {
        return unsent;
    }

    public long refused() {
        return refused;
    }

    public long delivered() {
        return delivered;
    }

    /** Sent to a radio that was switched off. That is no loss. */
    public long radioOff() {
        return radioOff;
    }

    /** Under way, or lost once the test is over. */
    public long missing() {
        return sent - delivered - radioOff;
    }

    public long doubled() {
        return doubled;
    }

    public long reordered() {
        return reordered;
    }

    public long misdelivered() {
        return misdelivered;
    }

    public long damaged() {
        return damaged;
    }
}
