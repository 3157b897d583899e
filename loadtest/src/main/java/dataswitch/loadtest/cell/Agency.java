package dataswitch.loadtest.cell;

/**
 * A fleet in the cell. The numbers of its radios follow those of the previous agency.
 *
 * @param intervalS what its radios start with, and what it asks for unless it has an accuracy
 * @param accuracyM zero if it asks for an interval
 */
public record Agency(String name, int radios, int intervalS, double weight, int accuracyM) {
    public Agency(String name, int radios, int intervalS, double weight) {
        this(name, radios, intervalS, weight, 0);
    }
}
