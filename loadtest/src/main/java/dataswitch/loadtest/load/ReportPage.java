package dataswitch.loadtest.load;

import static java.util.stream.Collectors.joining;

import dataswitch.loadtest.plot.Chart;
import dataswitch.protocol.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Writes a load report as one self-contained HTML file without scripts. */
public final class ReportPage {
    private static final String HEAD = """
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">

            <style>
            body { font: 15px/1.5 system-ui, sans-serif; max-width: 1080px; margin: 2em auto; padding: 0 1em }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums }
            th, td { padding: .15em .8em; border-bottom: 1px solid #ddd; text-align: right; white-space: pre }
            th:first-child { text-align: left; padding-left: 0 }
            svg { max-width: 100%; height: auto; vertical-align: top }
            header { padding: .2em 1.4em .6em; border-left: 8px solid var(--ink); background: var(--paper) }
            header h1 { color: var(--ink); line-height: 1.2; margin-bottom: .4em }
            header p { font-size: 17px; margin: .4em 0; max-width: 52em }
            header .when { font-size: 14px; color: #555; margin-top: 1em }
            .good { --ink: #1b6e35; --paper: #eef7f0 }
            .warning { --ink: #8a5300; --paper: #fff5e0 }
            .failed { --ink: #b3261e; --paper: #fdefee }
            </style>
            """;

    private ReportPage() {}

    public static String of(LoadReport report) {
        StringBuilder page = new StringBuilder(HEAD);
        page.append(opening(report));
        if (report.comparison() != null) {
            page.append(element(
                            "h2",
                            "Beside the run of "
                                    + ReportText.time(report.comparison().earlierStarted())))
                    .append(table(ReportText.table(report.comparison())));
        }
        page.append("<h2>Findings</h2>\n").append(list(ReportText.findings(report).stream()));
        page.append("<h2>Figures</h2>\n")
                .append(table(ReportText.table(report)))
                .append("<h2>Plots</h2>\n");
        charts(report).forEach(chart -> page.append(Chart.svg(chart)));
        page.append(report.fleet() == null ? "<h2>Flows</h2>\n" : "<h2>Fleets</h2>\n")
                .append(list(report.flows().entrySet().stream().map(flow -> flow.getKey() + ": " + flow.getValue())));
        if (report.fleet() != null && !report.fleet().events().isEmpty()) {
            page.append("<h2>Events</h2>\n")
                    .append(list(report.fleet().events().stream()
                            .map(event -> event.name() + ": after " + FigureFormat.seconds(event.atS()))));
        }
        if (!report.search().isEmpty()) {
            page.append("<h2>Steps of the search</h2>\n")
                    .append(list(report.search().stream().map(ReportText::describe)));
        }
        return page.append("</html>\n").toString();
    }

    private static String opening(LoadReport report) {
        Summary summary = Summary.of(report);
        return element("title", summary.verdict())
                + "\n<header class=\"" + Words.of(summary.tone()) + "\">\n"
                + element("h1", summary.verdict())
                + summary.sentences().stream()
                        .map(sentence -> element("p", sentence))
                        .collect(joining("\n", "\n", "\n"))
                + "<p class=\"when\">dataswitch " + report.command() + ", started " + ReportText.time(report.started())
                + ". A telegram is one message through the switch.</p>\n</header>\n";
    }

    private static List<Chart> charts(LoadReport report) {
        TrialResult result = report.result();
        List<Chart> charts = new ArrayList<>();
        if (report.fleet() != null) charts.add(FleetFindings.chart(report.fleet()));
        charts.add(new Chart(
                "Throughput",
                "seconds",
                "telegrams in that second",
                List.of(
                        overTime(result, "sent", second -> (double) second.sent()),
                        overTime(result, "delivered", second -> (double) second.delivered()))));
        charts.add(new Chart(
                "Under way or lost",
                "seconds",
                "telegrams",
                List.of(overTime(result, "sent and not yet delivered", second -> (double) second.underWay()))));
        if (result.total().latency() != null) {
            charts.add(new Chart(
                    "Latency",
                    "seconds",
                    report.outcomes() == null ? "ms from when it was due" : "ms in the switch",
                    List.of(
                            overTime(
                                    result,
                                    "p50",
                                    second -> second.latency() == null
                                            ? Double.NaN
                                            : second.latency().p50Ms()),
                            overTime(
                                    result,
                                    "p99",
                                    second -> second.latency() == null
                                            ? Double.NaN
                                            : second.latency().p99Ms()))));
            List<Chart.Point> tail = result.percentiles().stream()
                    .filter(point -> point.percentile() < 100)
                    .map(point -> new Chart.Point(-Math.log10(1 - point.percentile() / 100), point.ms()))
                    .toList();
            charts.add(new Chart(
                    "The tail",
                    "nines of the percentile: 1 is p90, 3 is p99.9",
                    "ms",
                    List.of(new Chart.Series("latency", Chart.Style.LINE, tail))));
        }
        if (!report.search().isEmpty()) {
            charts.add(new Chart(
                    "Search",
                    "offered a second",
                    "delivered a second",
                    List.of(steps(report, "passed", true), steps(report, "failed", false))));
        }
        return charts;
    }

    private static Chart.Series overTime(TrialResult result, String name, ToDoubleFunction<TrialResult.Second> figure) {
        List<Chart.Point> points = result.timeline().stream()
                .map(second -> new Chart.Point((double) second.endS(), figure.applyAsDouble(second)))
                .filter(point -> !Double.isNaN(point.y()))
                .toList();
        return new Chart.Series(name, points.size() > 1 ? Chart.Style.LINE : Chart.Style.DOTS, points);
    }

    private static Chart.Series steps(LoadReport report, String name, boolean passed) {
        return new Chart.Series(
                name,
                Chart.Style.DOTS,
                report.search().stream()
                        .filter(step -> step.passed() == passed)
                        .map(step -> new Chart.Point(
                                step.offeredPerSecond(), step.total().deliveredPerSecond()))
                        .toList());
    }

    private static String table(List<List<String>> rows) {
        StringBuilder table = new StringBuilder("<table>\n");
        for (int row = 0; row < rows.size(); row++) {
            table.append("<tr>");
            for (int column = 0; column < rows.get(row).size(); column++) {
                table.append(element(
                        row == 0 || column == 0 ? "th" : "td", rows.get(row).get(column)));
            }
            table.append("</tr>\n");
        }
        return table.append("</table>\n").toString();
    }

    private static String list(Stream<String> items) {
        return items.map(item -> element("li", item)).collect(joining("\n", "<ul>\n", "\n</ul>\n"));
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + Chart.escaped(text) + "</" + tag + ">";
    }
}
