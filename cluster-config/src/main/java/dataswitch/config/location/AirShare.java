package dataswitch.config.location;

/**
 * An application's claim on each cell.
 *
 * @param priority from 0 to 9; the higher goes first
 * @param weight among applications of one priority
 * @param guaranteed the part of a cell's budget that no priority can take from it
 */
public record AirShare(int priority, double weight, double guaranteed) {
    public static final AirShare DEFAULT = new AirShare(5, 1, 0);
}
