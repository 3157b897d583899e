package dataswitch.loadtest.cell;

/**
 * Rates in messages a second, over a period that ends at {@code timeS}. {@code offered} counts each message once, and
 * {@code tries} counts each try.
 */
public record Rates(double timeS, double offered, double tries, double delivered, double lost) {
    /** The share that got through, of the messages that ended in the period. */
    public double deliveredShare() {
        return lost == 0 ? 1 : delivered / (delivered + lost);
    }
}
