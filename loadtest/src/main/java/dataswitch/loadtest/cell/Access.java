package dataswitch.loadtest.cell;

/**
 * How radios retry. The standard leaves the values to each network.
 *
 * @param tries the first included
 * @param waitingSlots half slots for which a radio waits for an answer
 * @param frameSlots open half slots in an access frame
 */
public record Access(int tries, int waitingSlots, int frameSlots) {
    /** The one set of all studies. It was chosen by its fit to the measured cell. */
    public static final Access FITTED = new Access(5, 24, 16);

    public static final Access NO_RETRIES = new Access(1, FITTED.waitingSlots, FITTED.frameSlots);
}
