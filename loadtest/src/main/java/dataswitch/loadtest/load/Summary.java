package dataswitch.loadtest.load;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/**
 * What a reader who knows no percentiles must learn from a run. Thresholds decide only between passed and failed: a
 * run that lost telegrams says so in its verdict, whatever they allow.
 */
public record Summary(Tone tone, String verdict, List<String> sentences) {
    /** A smaller change from the earlier run is not worth a sentence. */
    private static final double NOTABLE_PERCENT = 10;

    /** How the verdict is to be taken. */
    public enum Tone {
        GOOD,
        WARNING,
        FAILED
    }

    public static Summary of(LoadReport report) {
        List<String> faults = new ArrayList<>();
        if (report.fleet() != null) {
            faults.addAll(FleetFindings.faults(report.fleet().emergencies()));
        }
        faults.addAll(faults(report.result().total()));
        Outcomes outcomes = report.outcomes();
        if (outcomes != null && outcomes.unfollowed() > 0) {
            faults.add(FigureFormat.telegrams(outcomes.unfollowed()) + " could not be followed");
        } else if (outcomes != null && !outcomes.doubts().isEmpty()) {
            faults.add("its telegrams could not be followed with certainty");
        }
        List<String> sentences = new ArrayList<>(traffic(report));
        if (outcomes != null) sentences.addAll(outcomes.causesOfLoss());
        faults.stream().skip(1).forEach(fault -> sentences.add("Also, " + fault + "."));
        if (!report.ownLimits().isEmpty()) {
            sentences.add("The test tool itself could not keep up, so the switch may do better than these figures.");
        }
        if (report.comparison() != null) sentences.add(compared(report.comparison()));
        sentences.add(limits(report.checks()));
        String test = outcomes == null ? "Load test" : "Replay";
        String fault = faults.stream().findFirst().orElse("");
        if (!report.passed()) {
            return new Summary(Tone.FAILED, test + " failed" + (fault.isEmpty() ? "" : ": " + fault), sentences);
        }
        if (fault.isEmpty()) {
            return new Summary(
                    Tone.GOOD, (report.checks().isEmpty() ? test : test + " passed") + ": nothing was lost", sentences);
        }
        return new Summary(
                Tone.WARNING, (report.checks().isEmpty() ? "Warning: " : test + " passed, but ") + fault, sentences);
    }

    /** The worst comes first. */
    private static List<String> faults(FlowFigures all) {
        List<String> faults = new ArrayList<>();
        if (all.lost() > 0) {
            faults.add(FigureFormat.count(all.lost()) + " of " + FigureFormat.telegrams(all.expected())
                    + (all.lost() == 1 ? " was" : " were") + " lost ("
                    + FigureFormat.percent(all.percentOfExpected(all.lost())) + ")");
        }
        addIfAny(faults, all.unsent(), "could not be sent in time");
        addIfAny(faults, all.misdelivered(), "reached the wrong destination");
        addIfAny(faults, all.damaged(), "arrived damaged");
        addIfAny(faults, all.doubled(), "arrived twice");
        addIfAny(faults, all.reordered(), "arrived out of order");
        if (all.sent() == 0 && all.unsent() == 0) faults.add("no telegram was sent");
        return faults;
    }

    private static void addIfAny(List<String> faults, long count, String what) {
        if (count > 0) faults.add(FigureFormat.telegrams(count) + " " + what);
    }

    private static List<String> traffic(LoadReport report) {
        FlowFigures all = report.result().total();
        List<String> sentences = new ArrayList<>();
        report.highestRate()
                .ifPresent(rate -> sentences.add("The switch carried up to " + FigureFormat.count(Math.round(rate))
                        + " telegrams a second without loss."));
        if (report.fleet() != null) {
            sentences.addAll(FleetFindings.opening(report.fleet(), report.result()));
        } else {
            sentences.add("The test sent " + FigureFormat.telegrams(all.sent()) + " in "
                    + FigureFormat.seconds(report.result().durationS())
                    + (all.expected() > all.sent() ? ", to be copied to " + FigureFormat.count(all.expected()) : "")
                    + ", and "
                    + (all.lost() == 0 && all.delivered() >= Math.max(2, all.sent())
                            ? "all"
                            : FigureFormat.count(all.delivered()))
                    + (report.outcomes() == null ? " arrived." : " left the switch again."));
        }
        if (all.latency() != null) {
            sentences.add("Of those that came through, half took at most "
                    + FigureFormat.millis(all.latency().p50Ms()) + ", and 99 in 100 at most "
                    + FigureFormat.millis(all.latency().p99Ms()) + ".");
        }
        if (report.fleet() != null) sentences.addAll(FleetFindings.details(report.fleet(), report.result()));
        LedgerCheck ledger = report.result().ledger();
        if (all.lost() > 0 && ledger != null) sentences.addAll(causesOfLoss(ledger.change()));
        return sentences;
    }

    private static List<String> causesOfLoss(LedgerSnapshot ledger) {
        List<String> causes = new ArrayList<>();
        if (ledger.allDropped() > 0) {
            causes.add("The switch dropped telegrams, and gave these reasons: " + ledger.reasons() + ".");
        }
        if (ledger.waiting() > 0) {
            causes.add("When the test ended, the switch still held " + FigureFormat.telegrams(ledger.waiting())
                    + ". What had not arrived by then counts as lost.");
        }
        if (ledger.kernelDropped() > 0) {
            causes.add("The switch was overloaded, and missed " + FigureFormat.telegrams(ledger.kernelDropped()) + ".");
        }
        return causes;
    }

    private static String compared(Comparison comparison) {
        String earlier = "the run of " + ReportText.time(comparison.earlierStarted());
        if (!comparison.differences().isEmpty()) {
            return "This run is not comparable with " + earlier + ": " + String.join("; ", comparison.differences())
                    + ".";
        }
        List<Comparison.Change> worse = comparison.worseThan(NOTABLE_PERCENT);
        return worse.isEmpty()
                ? "No figure is more than " + FigureFormat.percent(NOTABLE_PERCENT) + " worse than in " + earlier + "."
                : "This is worse than " + earlier + ": "
                        + worse.stream().map(change -> "the " + change).collect(joining(", and ")) + ".";
    }

    private static String limits(List<Thresholds.Check> checks) {
        if (checks.isEmpty()) return "No threshold was set, so the run could neither pass nor fail.";
        List<String> missed = checks.stream()
                .filter(check -> !check.met())
                .map(Thresholds.Check::threshold)
                .toList();
        if (missed.isEmpty()) {
            return checks.size() == 1 ? "It met its one threshold." : "It met all " + checks.size() + " thresholds.";
        }
        return "It missed "
                + (checks.size() == 1 ? "its one threshold" : missed.size() + " of " + checks.size() + " thresholds")
                + ": " + String.join(", ", missed) + ".";
    }
}
