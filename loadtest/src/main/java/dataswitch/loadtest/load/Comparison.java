package dataswitch.loadtest.load;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A run beside an earlier one.
 *
 * @param differences why the runs are not comparable, or empty
 * @param cautions what makes the comparison less certain
 */
public record Comparison(String earlierStarted, List<String> differences, List<String> cautions, List<Change> changes) {
    /** Two runs of one switch differ by this much, which on loopback is several times the whole latency. */
    private static final double LATENCY_NOISE_MS = 1;

    /**
     * One figure of both runs.
     *
     * @param worsePercent how much worse the figure is, in percent of the earlier one; negative if it is better. It is
     *     null if the figure is worse by no finite share, as when the earlier run had lost nothing.
     */
    public record Change(
            String figure,
            String earlier,
            String now,
            @Nullable Double worsePercent) {
        boolean isWorseThan(double percent) {
            return worsePercent == null || worsePercent > percent;
        }

        String inWords() {
            if (worsePercent == null) return "worse";
            if (worsePercent == 0) return "the same";
            return FigureFormat.percent(Math.abs(worsePercent)) + (worsePercent > 0 ? " worse" : " better");
        }

        @Override
        public String toString() {
            return figure + " went from " + earlier + " to " + now;
        }
    }

    static Comparison of(LoadReport earlier, LoadReport now) {
        FlowFigures before = earlier.result().total();
        FlowFigures after = now.result().total();
        List<Change> changes = new ArrayList<>();
        if (!earlier.search().isEmpty() && !now.search().isEmpty()) {
            // The best steps have different rates, so their other figures say nothing about each other.
            changes.add(ofRate(
                    "highest rate without loss",
                    earlier.highestRate().orElse(0),
                    now.highestRate().orElse(0)));
        } else {
            changes.add(ofRate("delivery rate", before.deliveredPerSecond(), after.deliveredPerSecond()));
            changes.add(ofShare("share lost", before, after, FlowFigures::lost));
            Map<String, ToLongFunction<FlowFigures>> rare = new TreeMap<>(Map.of(
                    "share not sent", FlowFigures::unsent,
                    "share doubled", FlowFigures::doubled,
                    "share reordered", FlowFigures::reordered));
            rare.forEach((name, count) -> {
                if (count.applyAsLong(before) + count.applyAsLong(after) > 0) {
                    changes.add(ofShare(name, before, after, count));
                }
            });
            if (before.latency() != null && after.latency() != null) {
                changes.add(ofLatency(
                        "latency p50", before.latency().p50Ms(), after.latency().p50Ms()));
                changes.add(ofLatency(
                        "latency p99", before.latency().p99Ms(), after.latency().p99Ms()));
            }
        }
        List<String> cautions = new ArrayList<>();
        if (earlier.setup().isEmpty()) cautions.add("The earlier report does not say how large its telegrams were.");
        if (!earlier.ownLimits().isEmpty()) cautions.add("In the earlier run, the generator was a bottleneck.");
        return new Comparison(earlier.started(), Comparability.differences(earlier, now), cautions, changes);
    }

    private static Change ofRate(String figure, double earlier, double now) {
        return new Change(figure, FigureFormat.rate(earlier), FigureFormat.rate(now), worseBy(earlier - now, earlier));
    }

    private static Change ofShare(
            String figure, FlowFigures earlier, FlowFigures now, ToLongFunction<FlowFigures> count) {
        double before = earlier.percentOfExpected(count.applyAsLong(earlier));
        double after = now.percentOfExpected(count.applyAsLong(now));
        return new Change(
                figure, FigureFormat.percent(before), FigureFormat.percent(after), worseBy(after - before, before));
    }

    private static Change ofLatency(String figure, double earlierMs, double nowMs) {
        double riseMs = Math.abs(nowMs - earlierMs) < LATENCY_NOISE_MS ? 0 : nowMs - earlierMs;
        return new Change(
                figure, FigureFormat.millis(earlierMs), FigureFormat.millis(nowMs), worseBy(riseMs, earlierMs));
    }

    private static @Nullable Double worseBy(double worsening, double earlier) {
        if (earlier > 0) return 100 * worsening / earlier;
        if (worsening > 0) return null;
        return worsening < 0 ? -100.0 : 0.0;
    }

    List<Change> worseThan(double percent) {
        return changes.stream().filter(change -> change.isWorseThan(percent)).toList();
    }

    /** Runs that are not comparable miss the threshold, or a changed scenario would pass for ever. */
    Thresholds.Check check(double mostPercent) {
        String limit = new Thresholds.Allowance(mostPercent, true).toString();
        if (!differences.isEmpty()) {
            return new Thresholds.Check("max-regression", limit, "the runs are not comparable", false);
        }
        List<Change> worse = worseThan(mostPercent);
        return new Thresholds.Check(
                "max-regression",
                limit,
                worse.isEmpty()
                        ? "no figure is that much worse"
                        : worse.stream().map(Change::toString).collect(joining(", ")),
                worse.isEmpty());
    }
}
