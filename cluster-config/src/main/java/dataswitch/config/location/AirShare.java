package dataswitch.config.location;

/**
 * An application's share of each cell's budget.
 *
 * @param priority from 0 to 9; a higher priority is served first
 * @param weight its relative share among the applications with the same priority
 * @param guaranteed the fraction of a cell's budget that no higher priority can take from it
 */
public record AirShare(int priority, double weight, double guaranteed) {
    public static final AirShare DEFAULT = new AirShare(5, 1, 0);
}
