package dataswitch.loadtest.load;

import dataswitch.loadtest.endpoint.TestEndpoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a load report as sentences and a table, for both the terminal and the HTML page. */
public final class ReportText {
    private ReportText() {}

    /** The verdict comes last, where a terminal leaves it in view. */
    public static String of(LoadReport report) {
        StringBuilder text = new StringBuilder(aligned(table(report)));
        if (report.comparison() != null) text.append('\n').append(aligned(table(report.comparison())));
        findings(report).forEach(finding -> text.append('\n').append(finding));
        Summary summary = Summary.of(report);
        return text + "\n\n" + String.join("\n", summary.sentences()) + "\n\n" + summary.verdict() + ".";
    }

    private static String aligned(List<List<String>> table) {
        StringBuilder text = new StringBuilder();
        for (List<String> row : table) {
            for (int column = 0; column < row.size(); column++) {
                int at = column;
                int width = table.stream()
                        .mapToInt(other -> other.get(at).length())
                        .max()
                        .orElse(0);
                text.append(String.format(
                        Locale.ROOT, column == 0 ? "%-" + width + "s" : "  %" + width + "s", row.get(column)));
            }
            text.append('\n');
        }
        return text.toString();
    }

    /** Runs that are not comparable get no judgement of their figures. */
    static List<List<String>> table(Comparison comparison) {
        List<List<String>> table = new ArrayList<>(List.of(List.of(" ", "earlier", "now", "change")));
        for (Comparison.Change change : comparison.changes()) {
            table.add(List.of(
                    change.figure(),
                    change.earlier(),
                    change.now(),
                    comparison.differences().isEmpty() ? change.inWords() : "not comparable"));
        }
        return table;
    }

    static String time(String instant) {
        return instant.replace('T', ' ').replace("Z", " UTC");
    }

    /** Returns a table with a column for each flow, and a column of totals if there are several flows. */
    static List<List<String>> table(LoadReport report) {
        TrialResult result = report.result();
        List<String> heads = new ArrayList<>(result.flows().keySet());
        List<FlowFigures> columns = new ArrayList<>(result.flows().values());
        if (columns.size() > 1) {
            heads.add("(all)");
            columns.add(result.total());
        }
        Map<String, Function<FlowFigures, String>> rows = new LinkedHashMap<>();
        rows.put("sent", it -> FigureFormat.count(it.sent()));
        rows.put("  rate", it -> FigureFormat.rate(it.sentPerSecond()));
        if (result.total().unsent() > 0) rows.put("due but not sent", it -> FigureFormat.count(it.unsent()));
        rows.put("delivered", it -> FigureFormat.count(it.delivered()));
        rows.put("  rate ", it -> FigureFormat.rate(it.deliveredPerSecond()));
        rows.put("lost", it -> FigureFormat.count(it.lost()));
        if (result.total().refused() > 0) rows.put("  refused", it -> FigureFormat.count(it.refused()));
        if (result.total().damaged() > 0) rows.put("damaged", it -> FigureFormat.count(it.damaged()));
        if (result.total().misdelivered() > 0) rows.put("misdelivered", it -> FigureFormat.count(it.misdelivered()));
        rows.put("doubled", it -> FigureFormat.count(it.doubled()));
        rows.put("reordered", it -> FigureFormat.count(it.reordered()));
        if (result.total().latency() != null) {
            rows.put("latency p50", it -> millis(it.latency(), FlowFigures.Latency::p50Ms));
            rows.put("latency p99", it -> millis(it.latency(), FlowFigures.Latency::p99Ms));
            rows.put("latency p99.9", it -> millis(it.latency(), FlowFigures.Latency::p999Ms));
            rows.put("latency max", it -> millis(it.latency(), FlowFigures.Latency::maxMs));
            rows.put("own delay p99", it -> millis(it.ownDelay(), FlowFigures.Latency::p99Ms));
        }
        // A replay does not listen as the destinations, so it cannot measure these.
        if (report.outcomes() != null) rows.keySet().removeAll(List.of("doubled", "reordered", "own delay p99"));
        List<List<String>> table = new ArrayList<>(List.of(row(" ", heads.stream())));
        rows.forEach((name, figure) -> table.add(row(name, columns.stream().map(figure))));
        if (report.fleet() != null) {
            Collection<Long> off = report.fleet().radioOff().values();
            Stream<Long> cells =
                    Stream.concat(off.stream(), Stream.of(off.stream().reduce(0L, Long::sum)));
            table.add(
                    1 + List.copyOf(rows.keySet()).indexOf("lost"),
                    row("radio was off", cells.map(FigureFormat::count)));
        }
        return table;
    }

    static List<String> findings(LoadReport report) {
        List<String> findings = new ArrayList<>();
        TrialResult result = report.result();
        report.highestRate()
                .ifPresent(rate -> findings.add("The highest rate without loss was " + FigureFormat.rate(rate) + "."));
        if (report.fleet() != null) findings.addAll(FleetFindings.findings(report.fleet()));
        findings.addAll(report.outcomes() != null ? report.outcomes().findings() : ledger(result.ledger()));
        if (result.strangers() > 0) {
            findings.add(FigureFormat.count(result.strangers()) + " other telegrams came out as well.");
        }
        if (!report.ownLimits().isEmpty()) {
            findings.add("The generator was a bottleneck: " + String.join("; ", report.ownLimits()) + ".");
        } else if (report.outcomes() == null) {
            findings.add(
                    "The generator kept up, and was busy " + Math.round(100 * result.busyShare()) + "% of the time.");
        }
        if (report.comparison() != null) findings.addAll(report.comparison().cautions());
        for (Thresholds.Check check : report.checks()) {
            findings.add((check.met() ? "Met " : "MISSED ") + check.threshold() + " (" + check.limit() + "): "
                    + check.measured() + ".");
        }
        return findings;
    }

    private static List<String> ledger(@Nullable LedgerCheck check) {
        if (check == null) return List.of("The switch's ledger was not read.");
        LedgerSnapshot ledger = check.change();
        return List.of(
                "The switch received " + FigureFormat.count(ledger.received()) + ", copied "
                        + FigureFormat.count(ledger.copied())
                        + ", delivered " + FigureFormat.count(ledger.delivered()) + " and dropped "
                        + (ledger.dropped().isEmpty() ? "none" : ledger.reasons()) + "."
                        + (ledger.deliveredOwn() > 0
                                ? " Of the delivered, " + FigureFormat.count(ledger.deliveredOwn())
                                        + " were its own: reports, receipts or orders to radios."
                                : "")
                        + (ledger.waiting() > 0 ? " " + FigureFormat.count(ledger.waiting()) + " still wait." : "")
                        + (ledger.kernelDropped() > 0
                                ? " Its kernel discarded " + FigureFormat.count(ledger.kernelDropped()) + "."
                                : ""),
                check.differences().isEmpty()
                        ? "Its ledger agrees with our count."
                        : "Its ledger differs: " + String.join("; ", check.differences()) + ".");
    }

    static String progress(String trial, TrialResult.Second second) {
        return String.format(
                Locale.ROOT,
                "%s %4d s  sent %,9d  delivered %,9d  under way %,9d  p99 %s",
                trial,
                second.endS(),
                second.sent(),
                second.delivered(),
                second.underWay(),
                millis(second.latency(), FlowFigures.Latency::p99Ms));
    }

    static String describe(LoadReport.Step step) {
        FlowFigures all = step.total();
        return FigureFormat.rate(step.offeredPerSecond()) + (step.passed() ? " passed: " : " failed: ")
                + FigureFormat.count(all.lost()) + " lost, " + FigureFormat.count(all.unsent()) + " not sent, p99 "
                + millis(all.latency(), FlowFigures.Latency::p99Ms);
    }

    static String describe(Flow flow) {
        return "from " + flow.senders() + " by " + describe(flow.in()) + ", to " + flow.destinations() + " by "
                + (flow.out() instanceof TestEndpoint.Ip ip
                        ? ip.service() + " port " + ip.endpoint().port()
                        : describe(flow.out()))
                + (flow.routing() instanceof Flow.ByHeader header
                        ? ", with gateway " + header.gateway() + " in the header"
                        : ", without a header");
    }

    private static String describe(TestEndpoint testEndpoint) {
        return testEndpoint.service() + " at "
                + (testEndpoint instanceof TestEndpoint.Networked it
                        ? it.endpoint()
                        : ((TestEndpoint.Serial) testEndpoint).device());
    }

    private static List<String> row(String name, Stream<String> cells) {
        return Stream.concat(Stream.of(name), cells).toList();
    }

    private static String millis(FlowFigures.@Nullable Latency latency, ToDoubleFunction<FlowFigures.Latency> figure) {
        return latency == null ? "-" : FigureFormat.millis(figure.applyAsDouble(latency));
    }
}
