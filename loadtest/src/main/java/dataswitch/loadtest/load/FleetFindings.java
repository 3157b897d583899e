package dataswitch.loadtest.load;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dataswitch.loadtest.fleet.Kind;
import dataswitch.loadtest.plot.Chart;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** The sentences and plots that a report has only for fleets. */
final class FleetFindings {
    private static final int MAX_NAMED = 5;
    private static final int LONGEST_WINDOW_S = 30;
    private static final int POINTS = 120;

    private FleetFindings() {}

    static Thresholds.Check check(FleetFigures.Emergencies emergencies, TrialResult result) {
        List<String> faults = faults(emergencies);
        return new Thresholds.Check(
                "max-emergency-time",
                FigureFormat.millis(emergencies.limitMs()),
                faults.isEmpty() ? slowestEmergency(result).orElse("there was none") : String.join(", and ", faults),
                faults.isEmpty());
    }

    /** These go before every other fault. */
    static List<String> faults(FleetFigures.Emergencies all) {
        String ofAll = " of " + counted(all.due(), "emergency", "emergencies");
        List<String> faults = new ArrayList<>();
        if (all.lost() > 0) {
            faults.add(FigureFormat.count(all.lost()) + ofAll + (all.lost() == 1 ? " was" : " were") + " lost");
        }
        if (all.late() > 0) {
            faults.add(
                    FigureFormat.count(all.late()) + ofAll + " took longer than " + FigureFormat.millis(all.limitMs()));
        }
        return faults;
    }

    /** The first sentences of a summary: the emergencies, and then all telegrams. */
    static List<String> opening(FleetFigures fleet, TrialResult result) {
        List<String> sentences = new ArrayList<>(emergencies(fleet.emergencies(), result));
        FlowFigures all = result.total();
        sentences.add("The test played " + counted(fleet.radios(), "radio", "radios") + " for "
                + FigureFormat.seconds(result.durationS()) + ". Of " + FigureFormat.telegrams(all.expected())
                + " that should have arrived, " + (all.lost() == 0 ? "all" : FigureFormat.count(all.delivered()))
                + " did.");
        return sentences;
    }

    static List<String> details(FleetFigures fleet, TrialResult result) {
        List<String> sentences = new ArrayList<>();
        long wrongReceipts = kind(result, Kind.RECEIPT).damaged();
        if (wrongReceipts > 0) {
            sentences.add(counted(wrongReceipts, "receipt", "receipts") + " did not say what became of the text.");
        }
        sentences.addAll(switchedOff(fleet));
        reportRate(fleet, kind(result, Kind.ORDER).sent()).ifPresent(sentences::add);
        return sentences;
    }

    private static List<String> emergencies(FleetFigures.Emergencies all, TrialResult result) {
        if (all.troubled().isEmpty()) {
            String subject =
                    all.due() == 1 ? "The one emergency" : "All " + FigureFormat.count(all.due()) + " emergencies";
            return slowestEmergency(result).stream()
                    .map(time -> subject + " reached the control room within " + time + ".")
                    .toList();
        }
        return all.troubled().stream()
                .limit(MAX_NAMED)
                .map(it -> "The emergency of radio " + it.radio() + ", " + FigureFormat.seconds(it.dueS())
                        + " into the test, "
                        + (it.tookMs() == null
                                ? "never reached the control room."
                                : "took " + FigureFormat.millis(it.tookMs()) + "."))
                .toList();
    }

    private static Optional<String> slowestEmergency(TrialResult result) {
        return Optional.ofNullable(kind(result, Kind.EMERGENCY).latency()).map(it -> FigureFormat.millis(it.maxMs()));
    }

    private static List<String> switchedOff(FleetFigures fleet) {
        long texts = fleet.radioOff().getOrDefault(Kind.TEXT_OUT.label(), 0L);
        if (texts == 0) return List.of();
        long reportable = texts - fleet.offWithoutReports();
        String sentence = counted(texts, "text went to a radio that was", "texts went to radios that were")
                + " switched off, which is no loss.";
        if (reportable > 0) {
            sentence += " The switch told the sender so for " + FigureFormat.count(fleet.offAndFailed())
                    + (fleet.offAndFailed() == reportable
                            ? "."
                            : ", and should have for " + FigureFormat.count(reportable) + ".");
        }
        if (fleet.offWithoutReports() > 0) {
            sentence += " For " + FigureFormat.count(fleet.offWithoutReports())
                    + " the switch could not know, because the link has no delivery reports.";
        }
        return List.of(sentence);
    }

    private static Optional<String> reportRate(FleetFigures fleet, long orders) {
        List<FleetFigures.Second> seconds = fleet.timeline();
        if (seconds.size() < 2) return Optional.empty();
        int window = Math.max(1, Math.min(LONGEST_WINDOW_S, seconds.size() / 5));
        return Optional.of(String.format(
                Locale.ROOT,
                "The radios reported %.1f positions a second at the start, and %.1f at the end."
                        + " The switch gave them %s.",
                mean(seconds.subList(0, window), FleetFigures.Second::positions),
                mean(seconds.subList(seconds.size() - window, seconds.size()), FleetFigures.Second::positions),
                counted(orders, "order", "orders")));
    }

    static List<String> findings(FleetFigures fleet) {
        List<String> findings = new ArrayList<>();
        if (!fleet.receipts().isEmpty()) {
            findings.add(fleet.receipts().entrySet().stream()
                    .map(state -> FigureFormat.count(state.getValue()) + " " + state.getKey())
                    .collect(joining(", ", "The clients' receipts said: ", ".")));
        }
        if (fleet.emergencies().due() > 0) {
            findings.add("The switch opened " + counted(fleet.emergencies().opened(), "emergency", "emergencies")
                    + " for its operators.");
        }
        findings.add("The seed was " + fleet.seed() + ".");
        return findings;
    }

    static Chart chart(FleetFigures fleet) {
        Chart.Series positions = rate("position reports offered", fleet, FleetFigures.Second::positions);
        Chart.Series orders = rate("orders of the scheduler", fleet, FleetFigures.Second::orders);
        List<Chart.Series> series = new ArrayList<>(List.of(positions, orders));
        if (!fleet.events().isEmpty()) {
            series.add(new Chart.Series(
                    "events of the scenario",
                    Chart.Style.DOTS,
                    fleet.events().stream()
                            .map(event -> new Chart.Point(event.atS(), 0))
                            .toList()));
        }
        return new Chart("Reports and orders", "seconds", "a second", series);
    }

    private static Chart.Series rate(String name, FleetFigures fleet, ToLongFunction<FleetFigures.Second> figure) {
        List<FleetFigures.Second> seconds = fleet.timeline();
        int step = Math.max(seconds.size() / POINTS, Math.min(5, 1 + seconds.size() / 20));
        List<Chart.Point> points = new ArrayList<>();
        for (int end = step; end <= seconds.size(); end += step) {
            points.add(new Chart.Point(end, mean(seconds.subList(end - step, end), figure)));
        }
        return new Chart.Series(name, Chart.Style.LINE, points);
    }

    private static double mean(List<FleetFigures.Second> seconds, ToLongFunction<FleetFigures.Second> figure) {
        return seconds.stream().mapToLong(figure).average().orElse(0);
    }

    private static FlowFigures kind(TrialResult result, Kind kind) {
        return requireNonNull(result.flows().get(kind.label()));
    }

    private static String counted(long count, String one, String several) {
        return FigureFormat.count(count) + " " + (count == 1 ? one : several);
    }
}
