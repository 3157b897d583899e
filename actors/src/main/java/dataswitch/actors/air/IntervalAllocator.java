package dataswitch.actors.air;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.lip.LipControl;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** Turns a budget into an interval for each radio. */
final class IntervalAllocator {
    private static final double SLACK = 1e-9;

    /** The part of one radio's report rate that is charged to one application, if its request is met in full. */
    private record Charge(RadioDemand.IntervalRequest request, double rate) {}

    /** A radio whose fair rate lies between two intervals that can be set. */
    private record RoundingChoice(ScheduledRadio radio, int slowerS, int fasterS) {
        double cost() {
            return rate(fasterS) - rate(slowerS);
        }

        boolean isFasterNow() {
            return rate(radio.grantedS()) >= rate(fasterS);
        }
    }

    private final double pollStretch;

    private IntervalAllocator(Collection<ScheduledRadio> radios, double maxPollRate) {
        double pollRate = radios.stream()
                .mapToInt(ScheduledRadio::wantedS)
                .filter(ScheduledRadio::isPolledAt)
                .mapToDouble(IntervalAllocator::rate)
                .sum();
        this.pollStretch = Math.max(1, pollRate / maxPollRate);
    }

    /** Returns intervals in seconds, where 0 stops a radio. Their rates add up to no more than the budget. */
    static Map<ScheduledRadio, Integer> of(Collection<ScheduledRadio> radios, double budget, double maxPollRate) {
        return new IntervalAllocator(radios, maxPollRate).intervals(radios, budget);
    }

    static double rate(int intervalS) {
        return intervalS <= 0 ? 0 : 1.0 / intervalS;
    }

    private Map<ScheduledRadio, Integer> intervals(Collection<ScheduledRadio> radios, double budget) {
        Map<ScheduledRadio, List<Charge>> charges = new LinkedHashMap<>();
        radios.forEach(radio -> charges.put(radio, charges(radio.demand())));
        Map<String, Double> fractions = fractionsMet(charges.values(), budget);
        Map<ScheduledRadio, Integer> intervals = new LinkedHashMap<>();
        Map<String, List<RoundingChoice>> choices = new HashMap<>();
        Map<String, Double> spare = new HashMap<>();
        charges.forEach((radio, all) -> {
            ToDoubleFunction<Charge> paid =
                    charge -> charge.rate * fractions.getOrDefault(charge.request.application(), 0.0);
            double fair = all.stream().mapToDouble(paid).sum();
            int slowerS = noFasterThan(fair, radio.demand().fast());
            intervals.put(radio, slowerS);
            if (fair - rate(slowerS) <= SLACK) return;
            String payer = Collections.max(all, Comparator.comparingDouble(paid))
                    .request
                    .application();
            spare.merge(payer, fair - rate(slowerS), Double::sum);
            choices.computeIfAbsent(payer, key -> new ArrayList<>())
                    .add(new RoundingChoice(radio, slowerS, nextFaster(slowerS)));
        });
        choices.forEach((payer, candidates) -> spendSpareRate(spare.getOrDefault(payer, 0.0), candidates, intervals));
        return intervals;
    }

    private static Map<String, Double> fractionsMet(Collection<List<Charge>> charges, double budget) {
        Map<String, BudgetDivider.RateRequest> requests = new TreeMap<>();
        charges.forEach(all -> all.forEach(charge -> requests.merge(
                charge.request.application(),
                new BudgetDivider.RateRequest(charge.request.share(), charge.rate),
                (sum, added) -> new BudgetDivider.RateRequest(sum.share(), sum.rate() + added.rate()))));
        Map<String, Double> fractions = BudgetDivider.divide(budget, requests);
        fractions.replaceAll((application, rate) ->
                rate / requireNonNull(requests.get(application)).rate());
        return fractions;
    }

    /**
     * One report serves all applications that want it, so they share its cost. An application that wants more reports
     * than the others is charged for the extra reports alone.
     */
    private List<Charge> charges(RadioDemand demand) {
        List<RadioDemand.IntervalRequest> slowestFirst = demand.requests().stream()
                .sorted(Comparator.comparingInt(RadioDemand.IntervalRequest::intervalS)
                        .reversed())
                .toList();
        List<Charge> charges = new ArrayList<>();
        double covered = 0;
        double each = 0;
        for (int i = 0; i < slowestFirst.size(); i++) {
            int intervalS = ScheduledRadio.settable(slowestFirst.get(i).intervalS(), demand.fast());
            if (ScheduledRadio.isPolledAt(intervalS)) {
                intervalS = (int) Math.min(LipControl.MIN_INTERVAL_S, Math.ceil(intervalS * pollStretch));
            }
            each += (rate(intervalS) - covered) / (slowestFirst.size() - i);
            covered = rate(intervalS);
            charges.add(new Charge(slowestFirst.get(i), each));
        }
        return charges;
    }

    /**
     * Gives radios the faster of their two intervals while the spare rate lasts. Radios that already have the faster
     * interval come first, so that a small change of the budget changes few radios.
     */
    private static void spendSpareRate(
            double spare, List<RoundingChoice> candidates, Map<ScheduledRadio, Integer> intervals) {
        candidates.sort(Comparator.comparing((RoundingChoice it) -> !it.isFasterNow())
                .thenComparingInt(it -> it.radio.tieBreaker()));
        double left = spare + SLACK;
        for (RoundingChoice candidate : candidates) {
            if (candidate.cost() > left) continue;
            left -= candidate.cost();
            intervals.put(candidate.radio, candidate.fasterS);
        }
    }

    private static int noFasterThan(double rate, boolean fast) {
        double seconds = Math.ceil(1 / rate - 1e-6);
        if (seconds > LipControl.MAX_INTERVAL_S) return 0;
        return fast && ScheduledRadio.isPolledAt((int) seconds)
                ? (int) seconds
                : LipControl.intervalAtLeast((int) seconds);
    }

    private static int nextFaster(int intervalS) {
        if (intervalS == 0) return LipControl.MAX_INTERVAL_S;
        return intervalS <= LipControl.MIN_INTERVAL_S ? intervalS - 1 : LipControl.intervalAtMost(intervalS - 1);
    }
}
