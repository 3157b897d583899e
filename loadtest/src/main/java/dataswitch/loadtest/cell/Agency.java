package dataswitch.loadtest.cell;

/** A fleet in the cell. The numbers of its radios follow those of the previous agency. */
public record Agency(String name, int radios, int intervalS, double weight) {}
