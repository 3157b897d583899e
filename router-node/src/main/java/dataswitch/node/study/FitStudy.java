package dataswitch.node.study;

import dataswitch.loadtest.cell.AccessParameters;
import dataswitch.loadtest.cell.Calibration;
import dataswitch.loadtest.plot.Chart;
import java.util.ArrayList;
import java.util.List;

/** Compares the simulated channel with published figures. */
public final class FitStudy {
    private FitStudy() {}

    public static Findings theory(long seed) {
        return findings("Poisson arrivals without retries", "theory", Calibration.againstTheory(seed));
    }

    public static Findings measured(AccessParameters access, long seed) {
        String title = Findings.line(
                "%d tries, %d half slots' wait, access frames of %d",
                access.tries(), access.waitingSlots(), access.frameSlots());
        return findings(title, "measured", Calibration.againstMeasurements(access, seed));
    }

    private static Findings findings(String title, String source, List<Calibration.Row> rows) {
        List<String> lines = new ArrayList<>(List.of(
                title + "; reports a second.",
                "",
                Findings.line("%-18s %8s %9s %10s %8s", "", "offered", source, "simulated", "error")));
        rows.forEach(row -> lines.add(Findings.line(
                "%-18s %8.2f %9.3f %10.3f %+6.1f %%",
                row.label(), row.offered(), row.published(), row.simulated(), 100 * row.error())));
        return new Findings(
                lines,
                Chart.svg(new Chart(
                        title,
                        "offered a second",
                        "delivered a second",
                        List.of(
                                new Chart.Series(
                                        source,
                                        Chart.Style.DOTS,
                                        rows.stream()
                                                .map(row -> new Chart.Point(row.offered(), row.published()))
                                                .toList()),
                                new Chart.Series(
                                        "simulated",
                                        Chart.Style.DOTS,
                                        rows.stream()
                                                .map(row -> new Chart.Point(row.offered(), row.simulated()))
                                                .toList())))));
    }
}
