package dataswitch.loadtest.cell;

/**
 * Messages a second, over a time that ends at {@code timeS}. {@code offered} counts each once, {@code tries} each try.
 */
public record Rates(double timeS, double offered, double tries, double delivered) {}
