package dataswitch.node.study;

import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.CellRun;
import dataswitch.loadtest.cell.Conditions;
import dataswitch.loadtest.plot.Chart;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Measures how much spreading the radios' phases raises the load at which 95 % of reports are on time. */
public final class PhasesStudy {
    private static final int INTERVAL_S = 30;
    private static final double TARGET = 0.95;
    private static final double STEP = 0.2;
    private static final double FIRST_LOAD = 8;
    private static final double LAST_LOAD = 17.5;

    /** Far above any load, so that every interval is granted and only the phases differ. */
    private static final double NO_BUDGET = 1000;

    private record Variant(String name, boolean spread, double driftPpm) {}

    private PhasesStudy() {}

    public static Findings run(Duration length, long seed) {
        List<String> lines = new ArrayList<>(List.of(
                Findings.line(
                        "Radios report every %d s for %d min. Simulated, in steps of %.1f a second.",
                        INTERVAL_S, length.toMinutes(), STEP),
                "",
                Findings.line("%-36s %s", "", "highest load with 95 % on time")));
        List<Chart.Series> series = new ArrayList<>();
        for (Variant variant : List.of(
                new Variant("random phases, clocks within 20 ppm", false, 20),
                new Variant("spread, clocks within 20 ppm", true, 20),
                new Variant("spread, clocks within 2 ppm", true, 2),
                new Variant("spread, clocks exact", true, 0))) {
            List<Chart.Point> points = raiseLoad(variant, length, seed);
            double highest = points.stream()
                    .takeWhile(point -> point.y() >= 100 * TARGET)
                    .mapToDouble(Chart.Point::x)
                    .max()
                    .orElse(0);
            lines.add(Findings.line("%-36s %4.1f a second", variant.name, highest));
            series.add(new Chart.Series(variant.name, Chart.Style.LINE, points));
        }
        series.add(Chart.Series.level(
                "95 %",
                100 * TARGET,
                series.stream()
                        .flatMap(it -> it.points().stream())
                        .mapToDouble(Chart.Point::x)
                        .max()
                        .orElseThrow()));
        return new Findings(
                lines,
                Chart.svg(new Chart("Spreading the phases (simulated)", "offered a second", "on time, %", series)));
    }

    /** Raises the load in steps, until fewer than 90 % of the reports are on time. */
    private static List<Chart.Point> raiseLoad(Variant variant, Duration length, long seed) {
        List<Chart.Point> points = new ArrayList<>();
        Duration settling = Duration.ofMinutes(10);
        for (double load = FIRST_LOAD; load <= LAST_LOAD; load += STEP) {
            List<Agency> fleet = List.of(new Agency("fleet", (int) Math.round(load * INTERVAL_S), INTERVAL_S, 1));
            CellRun.Plan plan = new CellRun.Plan(
                    fleet, NO_BUDGET, length.plus(settling), settling, variant.driftPpm, 0, seed, Conditions.AT_REST);
            double onTime = CellRun.of(plan, variant.spread ? Optional.of(CellSchedulerAdapter::new) : Optional.empty())
                    .onTime();
            points.add(new Chart.Point(load, 100 * onTime));
            if (onTime < 0.9) break;
        }
        return points;
    }
}
