package dataswitch.node.study;

import dataswitch.config.location.CellSettings;
import dataswitch.loadtest.cell.Agency;
import dataswitch.loadtest.cell.CellRun;
import dataswitch.loadtest.cell.Conditions;
import dataswitch.loadtest.plot.Chart;
import dataswitch.protocol.lip.LipControl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A fleet that drives, walks and parks on one channel, steered by the node's scheduler. */
public record FleetStudy(Setup setup, CellRun.Plan plan, CellRun.Outcome outcome) {
    private static final double DRIFT_PPM = 20;
    private static final double EMERGENCIES_PER_S = 0.05;
    private static final double RECOVERED = 0.95;
    private static final int WINDOW_S = 30;
    private static final int SURGE_S = 900;
    private static final int FIRST_MINUTES_S = 180;

    /** A serial radio sends one message in 1.5 s. */
    private static final double SERIAL_RATE = 1 / 1.5;

    /**
     * What is asked of the scheduler.
     *
     * @param accuracyM zero to ask for a report every 30 s instead
     * @param overSerialRadio whether commands go through one serial radio, in place of a router
     * @param hasGroup whether the scheduler may send orders to a group that has all radios
     */
    public record Setup(int radios, int accuracyM, double budget, boolean overSerialRadio, boolean hasGroup) {
        /** Every radio needs three commands before the fleet has settled. */
        public Duration settling() {
            return Duration.ofMinutes(overSerialRadio ? 20 + radios / 6 : 20 + radios / 1000 * 15L);
        }
    }

    /**
     * What a surge did to the channel.
     *
     * @param recoveryS from its start until the last half minute in which under 95 % of the messages got through
     * @param firstMinutes the share that got through in its first three minutes
     * @param worst that share in the worst half minute
     */
    public record Surge(int recoveryS, double firstMinutes, double worst) {}

    /** The radios start on the timer that an even share of the budget gives them. */
    public static FleetStudy run(Setup setup, Conditions conditions, Duration measured, long seed) {
        int startS = LipControl.intervalAtLeast((int) (setup.radios / setup.budget));
        Agency agency = new Agency(
                "fleet", setup.radios, setup.accuracyM == 0 ? LipControl.MIN_INTERVAL_S : startS, 1, setup.accuracyM);
        CellRun.Plan plan = new CellRun.Plan(
                List.of(agency),
                setup.budget,
                setup.settling().plus(measured),
                setup.settling(),
                DRIFT_PPM,
                EMERGENCIES_PER_S,
                seed,
                conditions);
        CellSettings cell = CellSettings.withDefaults("simulated", setup.budget);
        CellSettings paced = setup.overSerialRadio ? cell.withDownlinkAtMost(SERIAL_RATE) : cell;
        return new FleetStudy(
                setup,
                plan,
                CellRun.of(
                        plan,
                        Optional.of((agencies, budget, downlink) ->
                                new CellSchedulerAdapter(agencies, paced, setup.hasGroup, downlink))));
    }

    public Optional<Surge> surge() {
        return plan.conditions().surgeAt().map(at -> {
            int startS = (int) at.toSeconds();
            int lengthS = (int) Math.min(SURGE_S, plan.length().toSeconds() - startS);
            int recoveryS = 0;
            double worst = 1;
            for (int afterS = 0; afterS + WINDOW_S <= lengthS; afterS += CellRun.PERIOD_S) {
                double share = outcome.during(startS + afterS, WINDOW_S).deliveredShare();
                if (share < RECOVERED) recoveryS = afterS + WINDOW_S;
                worst = Math.min(worst, share);
            }
            return new Surge(recoveryS, outcome.during(startS, FIRST_MINUTES_S).deliveredShare(), worst);
        });
    }

    /** The first four names are fixed. */
    public Map<String, Double> figures() {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("within_100m", outcome.estimated().within100m());
        figures.put("within_200m", outcome.estimated().within200m());
        figures.put("offered", outcome.settled().offered());
        figures.put("delivered_share", outcome.settled().deliveredShare());
        figures.put("last_fix_within_100m", outcome.lastFix().within100m());
        figures.put("last_fix_within_200m", outcome.lastFix().within200m());
        figures.put("within_uncertainty", outcome.estimated().withinUncertainty());
        figures.put("commands", outcome.commands());
        figures.put(
                "emergencies_delivered_share",
                outcome.emergencies() == 0
                        ? 1
                        : (double) outcome.emergencyDelaysS().size() / outcome.emergencies());
        surge().ifPresent(surge -> {
            figures.put("surge_recovery_s", (double) surge.recoveryS);
            figures.put("surge_delivered_share", surge.firstMinutes);
            figures.put("surge_worst_delivered_share", surge.worst);
        });
        return figures;
    }

    public Findings findings() {
        List<String> lines = new ArrayList<>(List.of(
                Findings.line(
                        "%d radios ask for a report every %s, on a budget of %.2f a second."
                                + " Simulated; minutes %d to %d.",
                        setup.radios,
                        setup.accuracyM == 0 ? "30 s" : setup.accuracyM + " m",
                        setup.budget,
                        plan.settling().toMinutes(),
                        plan.length().toMinutes()),
                "",
                Findings.line("%-44s %9s %9s", "Driving vehicles are shown", "estimate", "last fix"),
                Findings.line(
                        "%-44s %7.1f %% %7.1f %%",
                        "within 100 m",
                        100 * outcome.estimated().within100m(),
                        100 * outcome.lastFix().within100m()),
                Findings.line(
                        "%-44s %7.1f %% %7.1f %%",
                        "within 200 m",
                        100 * outcome.estimated().within200m(),
                        100 * outcome.lastFix().within200m()),
                percent("within the estimate's uncertainty", outcome.estimated().withinUncertainty()),
                "",
                Findings.line(
                        "%-44s %7.2f",
                        "offered a second, other traffic included",
                        outcome.settled().offered()),
                percent("got through", outcome.settled().deliveredShare()),
                Findings.line("%-44s %7.2f", "commands a second", outcome.commands()),
                Findings.line(
                        "%-44s %7d of %d",
                        "emergencies that got through",
                        outcome.emergencyDelaysS().size(),
                        outcome.emergencies())));
        surge().ifPresent(surge -> lines.addAll(List.of(
                "",
                Findings.line("%-44s %7d s", "after the surge, 95 % get through again in", surge.recoveryS),
                percent("got through in its first 3 minutes", surge.firstMinutes),
                percent("got through in its worst half minute", surge.worst))));
        return new Findings(
                lines, Chart.svg(AgenciesStudy.chart("A moving fleet (simulated)", plan, outcome.minutes())));
    }

    private static String percent(String name, double share) {
        return Findings.line("%-44s %7.1f %%", name, 100 * share);
    }
}
