package dataswitch.loadtest.cell;

import dataswitch.protocol.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One run of a simulated cell, with or without a scheduler. Each radio starts at the interval that its agency wants.
 */
public final class CellRun {
    private static final double SAMPLE_S = 60;
    private static final Position PLACE = new Position(-33.925, 18.425);

    /**
     * The input of a run.
     *
     * @param settling the length of the first part of the run, which the totals leave out
     * @param driftPpm the largest error of a radio's clock
     */
    public record Plan(
            List<Agency> agencies,
            double budget,
            Duration length,
            Duration settling,
            double driftPpm,
            double emergenciesPerS,
            long seed) {}

    /**
     * The result of a run.
     *
     * @param minutes the rates in each minute of the whole run
     * @param onTime the fraction of the granted reports that came at most half an interval late
     * @param byAgency the reports delivered a second, for each agency
     * @param emergencyDelaysS the delays of the emergencies that were delivered, in ascending order
     */
    public record Outcome(
            List<Rates> minutes,
            Rates settled,
            double onTime,
            List<Double> byAgency,
            int emergencies,
            List<Double> emergencyDelaysS) {}

    private final Plan plan;
    private final RandomGenerator random;
    private final Uplink uplink;
    private final Handsets handsets;
    private final @Nullable ReportScheduler reportScheduler;
    private final List<Agency> agencyOf = new ArrayList<>();
    private final Map<Agency, Integer> delivered = new HashMap<>();
    private final List<Double> emergencyDelaysS = new ArrayList<>();
    private final double[] lastReceivedS;
    private final double settledS;
    private long due;
    private long onTime;
    private int emergencies;

    private CellRun(Plan plan, Optional<ReportScheduler.Factory> scheduler) {
        this.plan = plan;
        this.random = new SplittableRandom(plan.seed);
        this.uplink = new Uplink(AccessParameters.FITTED, random);
        this.handsets = new Handsets(uplink, random, 0, this::onReceived);
        this.settledS = (double) plan.settling.toSeconds();
        plan.agencies.forEach(agency -> agencyOf.addAll(Collections.nCopies(agency.radios(), agency)));
        agencyOf.forEach(agency -> handsets.add(agency.intervalS(), plan.driftPpm));
        this.lastReceivedS = new double[agencyOf.size()];
        this.reportScheduler = scheduler
                .map(factory -> factory.start(plan.agencies, plan.budget, handsets::downlink))
                .orElse(null);
    }

    public static Outcome of(Plan plan, Optional<ReportScheduler.Factory> scheduler) {
        return new CellRun(plan, scheduler).run();
    }

    private Outcome run() {
        List<Rates> minutes = new ArrayList<>();
        Uplink.Counts sampled = uplink.counts();
        Uplink.Counts settled = sampled;
        double endS = (double) plan.length.toSeconds();
        long nextAdvanceMs = 0;
        while (uplink.nowS() < endS) {
            if (reportScheduler != null && nowMs() >= nextAdvanceMs) nextAdvanceMs = reportScheduler.advance(nowMs());
            // No emergency starts in the last minute, so that each has time to be delivered or to fail.
            if (random.nextDouble() < plan.emergenciesPerS * Uplink.SLOT_S && uplink.nowS() < endS - SAMPLE_S) {
                if (uplink.nowS() >= settledS) emergencies++;
                handsets.send(random.nextInt(lastReceivedS.length), LipRadio.EMERGENCY);
            }
            handsets.step();
            if (uplink.nowS() < settledS) settled = uplink.counts();
            if (uplink.nowS() >= SAMPLE_S * (minutes.size() + 1)) {
                minutes.add(uplink.counts().since(sampled));
                sampled = uplink.counts();
            }
        }
        for (int radio = 0; radio < lastReceivedS.length; radio++) due += missedSinceLastReport(radio);
        return new Outcome(
                minutes,
                uplink.counts().since(settled),
                (double) onTime / (double) Math.max(1, due),
                plan.agencies.stream()
                        .map(agency -> delivered.getOrDefault(agency, 0) / (endS - settledS))
                        .toList(),
                emergencies,
                emergencyDelaysS.stream().sorted().toList());
    }

    private void onReceived(int radio, int reason, double createdS) {
        if (reportScheduler != null) reportScheduler.onReport(radio, LipRadio.shortReport(PLACE, reason), nowMs());
        if (reason == LipRadio.EMERGENCY) {
            if (createdS >= settledS) emergencyDelaysS.add(uplink.nowS() - createdS);
            return;
        }
        if (uplink.nowS() >= settledS) {
            delivered.merge(agencyOf.get(radio), 1, Integer::sum);
            due += 1 + missedSinceLastReport(radio);
            onTime++;
        }
        lastReceivedS[radio] = uplink.nowS();
    }

    /**
     * Counts as the receiver would: a report is due one interval after the previous report, and is missed half an
     * interval after that.
     */
    private long missedSinceLastReport(int radio) {
        int intervalS = reportScheduler == null ? agencyOf.get(radio).intervalS() : reportScheduler.grantedS(radio);
        if (intervalS == 0) return 0;
        double silentS = uplink.nowS() - Math.max(lastReceivedS[radio], settledS - intervalS);
        return Math.max(0, Math.round(silentS / intervalS) - 1);
    }

    private long nowMs() {
        return Math.round(1000 * uplink.nowS());
    }
}
