package dataswitch.loadtest.load;

import static java.util.stream.Collectors.joining;

import dataswitch.loadtest.plot.Chart;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Writes a load report as one self-contained HTML file without scripts. */
public final class ReportPage {
    private static final String HEAD = """
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
            <title>dataswitch load test</title>
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; max-width: 1080px; margin: 2em auto; padding: 0 1em }
            table { border-collapse: collapse; font-variant-numeric: tabular-nums }
            th, td { padding: .15em .8em; border-bottom: 1px solid #ddd; text-align: right; white-space: pre }
            th:first-child { text-align: left; padding-left: 0 }
            svg { max-width: 100%; height: auto; vertical-align: top }
            .missed { color: #b3261e }
            </style>
            """;

    private ReportPage() {}

    public static String of(LoadReport report) {
        TrialResult result = report.result();
        StringBuilder page = new StringBuilder(HEAD);
        page.append(report.passed() ? "<h1>" : "<h1 class=\"missed\">")
                .append(
                        report.checks().isEmpty()
                                ? "Load test"
                                : report.passed() ? "Load test passed" : "Load test failed")
                .append(String.format(
                        Locale.ROOT,
                        "</h1>%n<p>Started %s, measured for %.1f s.</p>%n",
                        report.started(),
                        result.durationS()));
        page.append(list(ReportText.findings(report).stream()));
        page.append("<h2>Figures</h2>\n")
                .append(table(ReportText.table(result)))
                .append("<h2>Plots</h2>\n");
        charts(report).forEach(chart -> page.append(Chart.svg(chart)));
        page.append("<h2>Flows</h2>\n")
                .append(list(report.flows().entrySet().stream().map(flow -> flow.getKey() + ": " + flow.getValue())));
        if (!report.search().isEmpty()) {
            page.append("<h2>Steps of the search</h2>\n")
                    .append(list(report.search().stream().map(ReportText::describe)));
        }
        return page.append("</html>\n").toString();
    }

    private static List<Chart> charts(LoadReport report) {
        TrialResult result = report.result();
        List<Chart> charts = new ArrayList<>();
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
                    "ms from when it was due",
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
