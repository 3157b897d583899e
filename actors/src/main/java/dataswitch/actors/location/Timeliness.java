package dataswitch.actors.location;

/** How a report came, compared with the time or the distance at which it was due after the previous report. */
public enum Timeliness {
    EARLY,
    ON_TIME,
    /** Up to half as much again. This still counts as a success. */
    DELAYED,
    LATE,
    /** After the next report was due. */
    OBSOLETE;

    /** {@code ratio} is 1 for a report that came exactly when it was due. */
    public static Timeliness of(double ratio) {
        if (ratio < 0.9) return EARLY;
        if (ratio <= 1.1) return ON_TIME;
        if (ratio <= 1.5) return DELAYED;
        // A single lost report makes the ratio 2, give or take the channel's delay.
        return ratio < 1.95 ? LATE : OBSOLETE;
    }

    public boolean isSuccess() {
        return this != LATE && this != OBSOLETE;
    }
}
