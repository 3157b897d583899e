package dataswitch.loadtest.load;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The limits that a load test must meet to pass. */
public record Thresholds(
        Optional<Allowance> lost,
        Optional<Allowance> doubled,
        Optional<Allowance> reordered,
        Optional<Duration> p99,
        Optional<Double> minRate,
        boolean ledger) {
    public static final Thresholds NONE = new Thresholds(
            Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), false);

    /** A count, or a percentage of the deliveries that were expected. */
    public record Allowance(double most, boolean isPercentage) {
        /** Throws {@link IllegalArgumentException} with a message for the user. */
        public static Allowance parse(String text) {
            if (!text.matches("\\d{1,12}|\\d{0,3}\\.?\\d{1,9} ?%")) {
                throw new IllegalArgumentException("it is neither a count nor a percentage");
            }
            return new Allowance(Double.parseDouble(text.replace("%", "")), text.endsWith("%"));
        }

        boolean covers(long count, long expected) {
            return (double) count <= (isPercentage ? most * (double) expected / 100 : most);
        }

        @Override
        public String toString() {
            return BigDecimal.valueOf(most).stripTrailingZeros().toPlainString() + (isPercentage ? "%" : "");
        }
    }

    /** One threshold, and what was measured. */
    public record Check(String threshold, String limit, String measured, boolean met) {}

    List<Check> check(TrialResult result) {
        FlowFigures all = result.total();
        List<Check> checks = new ArrayList<>();
        lost.ifPresent(most -> checks.add(count("max-lost", most, all.lost(), all)));
        doubled.ifPresent(most -> checks.add(count("max-doubled", most, all.doubled(), all)));
        reordered.ifPresent(most -> checks.add(count("max-reordered", most, all.reordered(), all)));
        p99.ifPresent(most -> checks.add(p99(most, all)));
        // An unsent telegram is neither lost nor late, but it must still fail these thresholds.
        if ((lost.isPresent() || p99.isPresent()) && all.unsent() > 0) {
            checks.add(new Check("due but not sent", "0", FigureFormat.count(all.unsent()), false));
        }
        minRate.ifPresent(least -> checks.add(new Check(
                "min-rate",
                FigureFormat.rate(least),
                FigureFormat.rate(all.deliveredPerSecond()),
                all.deliveredPerSecond() >= least)));
        if (ledger) {
            LedgerCheck compared = result.ledger();
            boolean agrees = compared != null && compared.differences().isEmpty();
            checks.add(new Check(
                    "ledger", "agrees", agrees ? "agrees" : compared == null ? "not read" : "differs", agrees));
        }
        return checks;
    }

    static Check p99(Duration most, FlowFigures all) {
        return new Check(
                "max-p99",
                FigureFormat.millis(most.toNanos() / 1e6),
                all.latency() == null
                        ? "not measured"
                        : FigureFormat.millis(all.latency().p99Ms()),
                all.isP99Within(most));
    }

    static Check count(String name, Allowance most, long count, FlowFigures all) {
        return new Check(name, most.toString(), FigureFormat.count(count), most.covers(count, all.expected()));
    }
}
