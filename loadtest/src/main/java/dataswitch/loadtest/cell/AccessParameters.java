package dataswitch.loadtest.cell;

/**
 * How radios retry random access. The standard leaves the values to each network.
 *
 * @param tries the most tries for one message, including the first try
 * @param waitingSlots how many half slots a radio waits for an answer
 * @param frameSlots how many open half slots an access frame has
 */
public record AccessParameters(int tries, int waitingSlots, int frameSlots) {
    /** The studies' defaults. They fit the measurements of a real cell, but so do other numbers of tries. */
    public static final AccessParameters FITTED = new AccessParameters(5, 24, 16);

    public static final AccessParameters NO_RETRIES = FITTED.withTries(1);

    public AccessParameters withTries(int count) {
        return new AccessParameters(count, waitingSlots, frameSlots);
    }
}
