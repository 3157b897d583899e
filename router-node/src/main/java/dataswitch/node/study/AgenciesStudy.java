package dataswitch.node.study;

import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.CellRun;
import dataswitch.loadtest.cell.Conditions;
import dataswitch.loadtest.cell.Rates;
import dataswitch.loadtest.plot.Chart;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Three agencies that ask one cell for more than it can carry, with the scheduler and without. */
public record AgenciesStudy(CellRun.Plan plan, CellRun.Outcome unscheduled, CellRun.Outcome scheduled) {
    private static final double DRIFT_PPM = 20;
    private static final double EMERGENCIES_PER_S = 0.05;

    public static AgenciesStudy run(int radios, int intervalS, double budget, Conditions conditions, long seed) {
        List<Agency> agencies = List.of(
                new Agency("police", radios - 2 * (radios / 3), intervalS, 3),
                new Agency("ambulance", radios / 3, intervalS, 2),
                new Agency("utility", radios / 3, intervalS, 1));
        CellRun.Plan plan = new CellRun.Plan(
                agencies,
                budget,
                Duration.ofMinutes(60),
                Duration.ofMinutes(20),
                DRIFT_PPM,
                EMERGENCIES_PER_S,
                seed,
                conditions);
        return new AgenciesStudy(
                plan, CellRun.of(plan, Optional.empty()), CellRun.of(plan, Optional.of(CellSchedulerAdapter::new)));
    }

    public Findings findings() {
        int radios = plan.agencies().stream().mapToInt(Agency::radios).sum();
        int intervalS = plan.agencies().get(0).intervalS();
        List<String> lines = new ArrayList<>(List.of(
                Findings.line(
                        "%d radios ask for a report every %d s: %.2f a second, on a budget of %.2f.",
                        radios, intervalS, (double) radios / intervalS, plan.budget()),
                Findings.line(
                        "Simulated; minutes %d to %d.",
                        plan.settling().toMinutes(), plan.length().toMinutes()),
                "",
                Findings.line("%-36s %12s %12s", "", "unscheduled", "scheduled"),
                row("offered a second", "%.2f", it -> it.settled().offered()),
                row(
                        "tries a second, retries included",
                        "%.2f",
                        it -> it.settled().tries()),
                row("delivered a second", "%.2f", it -> it.settled().delivered()),
                row(
                        "share that got through, %",
                        "%.1f", it -> 100 * it.settled().deliveredShare()),
                row("minutes over the budget", "%.0f", this::minutesOverBudget),
                row("vehicles within 200 m, %", "%.1f", it -> 100 * it.lastFix().within200m())));
        for (Agency agency : plan.agencies()) {
            int index = plan.agencies().indexOf(agency);
            lines.add(row(
                    Findings.line("%s (weight %.0f), a second", agency.name(), agency.weight()),
                    "%.2f",
                    it -> it.byAgency().get(index)));
        }
        lines.add(row("emergencies raised", "%.0f", CellRun.Outcome::emergencies));
        lines.add(row(
                "emergencies that got through",
                "%.0f",
                it -> it.emergencyDelaysS().size()));
        lines.add(row(
                "longest delay of those, s",
                "%.2f",
                it -> it.emergencyDelaysS().stream().reduce(0.0, Math::max)));
        return new Findings(
                lines,
                Chart.svg(
                        chart("Without the scheduler (simulated)", unscheduled),
                        chart("With the scheduler (simulated)", scheduled)));
    }

    public long minutesOverBudget(CellRun.Outcome outcome) {
        return outcome.minutes().stream()
                .skip(plan.settling().toMinutes())
                .filter(minute -> minute.offered() > plan.budget())
                .count();
    }

    private String row(String name, String format, ToDoubleFunction<CellRun.Outcome> figure) {
        return Findings.line(
                "%-36s %12s %12s",
                name,
                Findings.line(format, figure.applyAsDouble(unscheduled)),
                Findings.line(format, figure.applyAsDouble(scheduled)));
    }

    private Chart chart(String title, CellRun.Outcome outcome) {
        return chart(title, plan, outcome.minutes());
    }

    static Chart chart(String title, CellRun.Plan plan, List<Rates> rates) {
        return new Chart(
                title,
                "minutes",
                "reports a second",
                List.of(
                        series("offered", rates, Rates::offered),
                        series("delivered", rates, Rates::delivered),
                        Chart.Series.level(
                                "budget", plan.budget(), (double) plan.length().toMinutes())));
    }

    private static Chart.Series series(String name, List<Rates> rates, ToDoubleFunction<Rates> rate) {
        return new Chart.Series(
                name,
                Chart.Style.LINE,
                rates.stream()
                        .map(it -> new Chart.Point(it.timeS() / 60, rate.applyAsDouble(it)))
                        .toList());
    }
}
