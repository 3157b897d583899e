package dataswitch.loadtest.cell;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of a simulated cell, with or without a scheduler. Each radio starts at its agency's interval. */
public final class CellRun {
    /** The length of the periods in {@link Outcome#periods}. */
    public static final int PERIOD_S = 10;

    /** An odd time, so that the samples do not keep step with the radios' timers. */
    private static final double ACCURACY_SAMPLE_S = 2.3;

    /** No emergency starts this near to the end, so that each has time to be delivered or to fail. */
    private static final double LAST_EMERGENCY_S = 10;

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
            long seed,
            Conditions conditions) {}

    /**
     * The result of a run.
     *
     * @param periods the rates in each period of the whole run
     * @param onTime the fraction of the granted periodic reports that came at most half an interval late
     * @param lastFix the accuracy for a viewer who is shown the last reported positions
     * @param estimated the accuracy for a viewer who asks for estimates. It needs a scheduler.
     * @param byAgency the reports delivered a second, for each agency
     * @param emergencyDelaysS the delays of the emergencies that were delivered, in ascending order
     * @param commands how many commands a second went to the radios
     */
    public record Outcome(
            List<Rates> periods,
            Rates settled,
            double onTime,
            Accuracy lastFix,
            Accuracy estimated,
            List<Double> byAgency,
            int emergencies,
            List<Double> emergencyDelaysS,
            double commands) {
        /** Returns the rates over {@code lengthS} from {@code fromS}. Both are multiples of the period. */
        public Rates during(int fromS, int lengthS) {
            List<Rates> part = periods.subList(fromS / PERIOD_S, (fromS + lengthS) / PERIOD_S);
            ToDoubleFunction<ToDoubleFunction<Rates>> mean =
                    rate -> part.stream().mapToDouble(rate).average().orElseThrow();
            return new Rates(
                    fromS + lengthS,
                    mean.applyAsDouble(Rates::offered),
                    mean.applyAsDouble(Rates::tries),
                    mean.applyAsDouble(Rates::delivered),
                    mean.applyAsDouble(Rates::lost));
        }

        public List<Rates> minutes() {
            return IntStream.range(0, periods.size() * PERIOD_S / 60)
                    .mapToObj(minute -> during(60 * minute, 60))
                    .toList();
        }
    }

    private final Plan plan;
    private final RandomGenerator random;
    private final Uplink uplink;
    private final Handsets handsets;
    private final @Nullable Fleet fleet;
    private final @Nullable ReportScheduler reportScheduler;
    private final List<Agency> agencyOf = new ArrayList<>();
    private final Map<Agency, Integer> delivered = new HashMap<>();
    private final Map<Integer, Drive.Offset> lastFixes = new HashMap<>();
    private final Accuracy.Tally lastFix = new Accuracy.Tally();
    private final Accuracy.Tally estimated = new Accuracy.Tally();
    private final List<Double> emergencyDelaysS = new ArrayList<>();
    private final double[] lastReceivedS;
    private final double settledS;
    private final double endS;
    private long due;
    private long onTime;
    private int emergencies;
    private int commands;

    private CellRun(Plan plan, Optional<ReportScheduler.Factory> scheduler) {
        Conditions conditions = plan.conditions;
        this.plan = plan;
        this.random = new SplittableRandom(plan.seed);
        this.uplink = new Uplink(conditions.access(), random);
        this.handsets = new Handsets(uplink, random, 0, this::onReceived);
        this.settledS = (double) plan.settling.toSeconds();
        this.endS = (double) plan.length.toSeconds();
        plan.agencies.forEach(agency -> agencyOf.addAll(Collections.nCopies(agency.radios(), agency)));
        this.fleet = conditions.drives().isEmpty()
                ? null
                : new Fleet(conditions.drives(), conditions.drivingShare(), agencyOf.size(), plan.seed);
        if (fleet != null) handsets.moveWith(fleet, conditions.checkS());
        agencyOf.forEach(
                agency -> handsets.add(agency.intervalS(), plan.driftPpm, drawFirmware(conditions.refusingShare())));
        this.lastReceivedS = new double[agencyOf.size()];
        this.reportScheduler = scheduler
                .map(factory -> factory.start(plan.agencies, plan.budget, this::downlink))
                .orElse(null);
    }

    public static Outcome of(Plan plan, Optional<ReportScheduler.Factory> scheduler) {
        return new CellRun(plan, scheduler).run();
    }

    private Handsets.Firmware drawFirmware(double refusingShare) {
        if (refusingShare == 0 || random.nextDouble() >= refusingShare) return Handsets.Firmware.OBEYS;
        return random.nextBoolean() ? Handsets.Firmware.REFUSES : Handsets.Firmware.IGNORES;
    }

    private void downlink(int radio, Bytes pdu) {
        if (uplink.nowS() >= settledS) commands++;
        handsets.downlink(radio, pdu);
    }

    private Outcome run() {
        List<Rates> periods = new ArrayList<>();
        Uplink.Counts sampled = uplink.counts();
        Uplink.Counts settled = sampled;
        double surgeS =
                plan.conditions.surgeAt().map(it -> (double) it.toSeconds()).orElse(endS);
        double accuracyS = settledS;
        long nextAdvanceMs = 0;
        while (uplink.nowS() < endS) {
            if (reportScheduler != null && nowMs() >= nextAdvanceMs) nextAdvanceMs = reportScheduler.advance(nowMs());
            if (fleet != null && uplink.nowS() >= surgeS) {
                fleet.driveOff(uplink.nowS());
                surgeS = endS;
            }
            if (fleet != null && uplink.nowS() >= accuracyS) {
                sampleAccuracy(fleet);
                accuracyS += ACCURACY_SAMPLE_S;
            }
            offerUnplannedTraffic();
            handsets.step();
            if (uplink.nowS() < settledS) settled = uplink.counts();
            if (uplink.nowS() >= PERIOD_S * (periods.size() + 1)) {
                periods.add(uplink.counts().since(sampled));
                sampled = uplink.counts();
            }
        }
        for (int radio = 0; radio < lastReceivedS.length; radio++) due += missedSinceLastReport(radio);
        return new Outcome(
                periods,
                uplink.counts().since(settled),
                (double) onTime / (double) Math.max(1, due),
                lastFix.shares(),
                estimated.shares(),
                plan.agencies.stream()
                        .map(agency -> delivered.getOrDefault(agency, 0) / (endS - settledS))
                        .toList(),
                emergencies,
                emergencyDelaysS.stream().sorted().toList(),
                commands / (endS - settledS));
    }

    private void offerUnplannedTraffic() {
        if (arrives(plan.emergenciesPerS) && uplink.nowS() < endS - LAST_EMERGENCY_S) {
            if (uplink.nowS() >= settledS) emergencies++;
            handsets.send(random.nextInt(lastReceivedS.length), LipRadio.EMERGENCY);
        }
        if (arrives(plan.conditions.unseenRate())) uplink.offer(isDelivered -> {});
        if (arrives(plan.conditions.otherRate())) {
            uplink.offer(isDelivered -> {
                if (isDelivered && reportScheduler != null) reportScheduler.onOtherMessage();
            });
        }
    }

    private boolean arrives(double rate) {
        return rate > 0 && random.nextDouble() < rate * Uplink.SLOT_S;
    }

    private void sampleAccuracy(Fleet moving) {
        for (int radio = 0; radio < agencyOf.size(); radio++) {
            if (!moving.isDriving(radio, uplink.nowS())) continue;
            Position truth = moving.position(radio, uplink.nowS());
            lastFix.add(
                    truth,
                    Optional.ofNullable(lastFixes.get(radio))
                            .map(it -> new ReportScheduler.Shown(Drive.onEarth(it), 0)));
            if (reportScheduler != null) estimated.add(truth, reportScheduler.shown(radio, nowMs()));
        }
    }

    private void onReceived(Handsets.Message message) {
        int radio = message.radio();
        if (reportScheduler != null) {
            reportScheduler.onMessage(radio, message.pdu().get(), nowMs());
        }
        if (message.place() == null) return;
        lastFixes.put(radio, message.place());
        if (message.reason() == LipRadio.EMERGENCY) {
            if (message.createdS() >= settledS) emergencyDelaysS.add(uplink.nowS() - message.createdS());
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
