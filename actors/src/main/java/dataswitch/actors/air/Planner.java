package dataswitch.actors.air;

import static java.util.Objects.requireNonNull;

import dataswitch.config.location.CellSettings;
import dataswitch.protocol.lip.LipControl;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToIntFunction;

/**
 * Turns a budget into an interval and a distance for each radio. An application that gets half of the reports that it
 * asks for gets twice its intervals and twice its distances. Every radio in demand keeps a heartbeat, whatever the
 * budget.
 */
final class Planner {
    private static final double SLACK = 1e-9;

    /** The heartbeats are stretched if they would take more than this part of the cell's budget. */
    private static final double HEARTBEAT_PART = 0.1;

    /** Heartbeats are up to this much shorter than the longest, or timers that start together would stay together. */
    private static final double HEARTBEAT_SPREAD = 0.3;

    /** A radio at rest costs almost nothing, but its application's share must still decide its distance. */
    private static final double MIN_SPEED_M_PER_S = 0.01;

    /** The reports for each second or for each metre that one application pays for, if its request is met in full. */
    private record Charge(RadioDemand.Request request, double reports) {}

    /** What the applications want of one radio. {@code speed} is in metres a second. */
    private record Order(
            ScheduledRadio radio, int heartbeatS, List<Charge> bySecond, List<Charge> byMetre, double speed) {}

    private final List<Order> orders = new ArrayList<>();
    private final Map<String, BudgetDivider.RateRequest> requests = new TreeMap<>();
    private Map<String, Double> fractionsMet = Map.of();

    /**
     * Sets each radio's granted interval and distance.
     *
     * @param speedFactor corrects the radios' speeds, so that they give the rate that is observed
     */
    static void plan(
            Collection<ScheduledRadio> radios,
            CellSettings cell,
            double budget,
            double maxPollRate,
            double speedFactor) {
        Planner planner = new Planner();
        double pollRate = radios.stream()
                .mapToInt(radio -> radio.wantedS(0))
                .filter(TimeTrigger::isPolledAt)
                .mapToDouble(TimeTrigger::rate)
                .sum();
        double heartbeatS =
                Math.max((double) cell.heartbeat().toSeconds(), radios.size() / (HEARTBEAT_PART * cell.budget()));
        radios.forEach(radio -> planner.add(radio, heartbeatS, Math.max(1, pollRate / maxPollRate), speedFactor));
        planner.divide(budget);
        Rounding intervals = new Rounding();
        Rounding distances = new Rounding();
        for (Order order : planner.orders) {
            planner.grantInterval(order, intervals);
            planner.grantDistance(order, distances);
        }
        intervals.spend();
        distances.spend();
    }

    private void add(ScheduledRadio radio, double longestHeartbeatS, double pollStretch, double speedFactor) {
        // The tie-breaker itself also orders the commands, and would line the first heartbeats up.
        double shortening = HEARTBEAT_SPREAD * new SplittableRandom(radio.tieBreaker()).nextDouble();
        int heartbeatS = LipControl.intervalAtMost(
                (int) Math.min(LipControl.MAX_INTERVAL_S, longestHeartbeatS * (1 - shortening)));
        Order order = new Order(
                radio,
                radio.demand().requests().isEmpty()
                        ? 0
                        : radio.wantedM() > 0 ? heartbeatS : Math.max(heartbeatS, radio.wantedS(0)),
                charges(radio, request -> stretched(radio.intervalFor(request), pollStretch)),
                charges(radio, radio::distanceFor),
                Math.max(MIN_SPEED_M_PER_S, speedFactor * radio.reportingSpeed()));
        orders.add(order);
        order.bySecond.forEach(charge -> request(charge.request, charge.reports));
        order.byMetre.forEach(charge -> request(charge.request, charge.reports * order.speed));
    }

    private static int stretched(int intervalS, double pollStretch) {
        return TimeTrigger.isPolledAt(intervalS)
                ? (int) Math.min(LipControl.MIN_INTERVAL_S, Math.ceil(intervalS * pollStretch))
                : intervalS;
    }

    /**
     * One report serves all applications that want it, so they share its cost. An application that wants more reports
     * than the others is charged for the extra reports alone. {@code step} gives seconds or metres, and 0 for none.
     */
    private static List<Charge> charges(ScheduledRadio radio, ToIntFunction<RadioDemand.Request> step) {
        List<Charge> alone = radio.demand().requests().stream()
                .map(request -> new Charge(request, TimeTrigger.rate(step.applyAsInt(request))))
                .filter(charge -> charge.reports > 0)
                .sorted(Comparator.comparingDouble(Charge::reports))
                .toList();
        List<Charge> shared = new ArrayList<>();
        double covered = 0;
        double each = 0;
        for (int i = 0; i < alone.size(); i++) {
            each += (alone.get(i).reports - covered) / (alone.size() - i);
            covered = alone.get(i).reports;
            shared.add(new Charge(alone.get(i).request, each));
        }
        return shared;
    }

    private void request(RadioDemand.Request request, double rate) {
        requests.merge(
                request.application(),
                new BudgetDivider.RateRequest(request.share(), rate),
                (sum, added) -> new BudgetDivider.RateRequest(sum.share(), sum.rate() + added.rate()));
    }

    /** Finds, by bisection, how much can be divided among the applications so that the heartbeats also fit. */
    private void divide(double budget) {
        if (totalAt(budget) <= budget + SLACK) return;
        double low = 0;
        double high = budget;
        for (int i = 0; i < 14; i++) {
            double middle = (low + high) / 2;
            if (totalAt(middle) <= budget) low = middle;
            else high = middle;
        }
        totalAt(low);
    }

    /** Divides this much among the applications, and returns the rate of all reports, heartbeats included. */
    private double totalAt(double divided) {
        fractionsMet = BudgetDivider.divide(divided, requests);
        fractionsMet.replaceAll((application, rate) ->
                rate / requireNonNull(requests.get(application)).rate());
        double total = 0;
        for (Order order : orders) total += fairTimerRate(order) + order.speed * paid(order.byMetre);
        return total;
    }

    private double fairTimerRate(Order order) {
        return Math.max(TimeTrigger.rate(order.heartbeatS), paid(order.bySecond));
    }

    private double paid(List<Charge> charges) {
        double sum = 0;
        for (Charge charge : charges) sum += paid(charge);
        return sum;
    }

    private double paid(Charge charge) {
        return charge.reports * fractionsMet.getOrDefault(charge.request.application(), 0.0);
    }

    private String payer(List<Charge> charges) {
        return Collections.max(charges, Comparator.comparingDouble(this::paid))
                .request
                .application();
    }

    private void grantInterval(Order order, Rounding rounding) {
        TimeTrigger timer = order.radio.timer();
        int nowS = timer.grantedS();
        double fair = fairTimerRate(order);
        int slowerS = fair == 0 ? 0 : noFasterThan(fair, order.radio.demand().fast());
        timer.setGrantedS(slowerS);
        double saved = fair - TimeTrigger.rate(slowerS);
        if (saved <= SLACK) return;
        int fasterS = slowerS <= LipControl.MIN_INTERVAL_S ? slowerS - 1 : LipControl.intervalAtMost(slowerS - 1);
        double cost = TimeTrigger.rate(fasterS) - TimeTrigger.rate(slowerS);
        rounding.add(
                payer(order.bySecond),
                saved,
                new Rounding.Choice(order.radio, cost, nowS > 0 && nowS <= fasterS, () -> timer.setGrantedS(fasterS)));
    }

    private static int noFasterThan(double rate, boolean fast) {
        int seconds = (int) Math.ceil(1 / rate - 1e-6);
        return fast && TimeTrigger.isPolledAt(seconds) ? seconds : LipControl.intervalAtLeast(seconds);
    }

    private void grantDistance(Order order, Rounding rounding) {
        DistanceTrigger distance = order.radio.distance();
        int nowM = distance.grantedM();
        double perMetre = paid(order.byMetre);
        int longerM = order.byMetre.isEmpty() ? 0 : LipControl.distanceAtLeast((int) Math.ceil(1 / perMetre - 1e-6));
        int shorterM = LipControl.distanceAtMost(longerM - 1);
        boolean isBetweenSteps = longerM > 0 && perMetre - 1.0 / longerM > SLACK;
        // A radio at rest gets no command for a step or two, since the share will have changed again when it moves.
        boolean staysAsItIs = order.radio.isResting()
                && isBetweenSteps
                && nowM >= order.radio.wantedM()
                && nowM <= longerM
                && 2 * nowM > shorterM;
        if (staysAsItIs) return;
        distance.setGrantedM(longerM);
        if (!isBetweenSteps) return;
        rounding.add(
                payer(order.byMetre),
                order.speed * (perMetre - 1.0 / longerM),
                new Rounding.Choice(
                        order.radio,
                        order.speed * (1.0 / shorterM - 1.0 / longerM),
                        nowM <= shorterM,
                        () -> distance.setGrantedM(shorterM)));
    }
}
