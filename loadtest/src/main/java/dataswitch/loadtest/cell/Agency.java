package dataswitch.loadtest.cell;

/** A fleet on the cell. Its radios are numbered on from those of the agency before. */
public record Agency(String name, int radios, int intervalS, double weight) {}
