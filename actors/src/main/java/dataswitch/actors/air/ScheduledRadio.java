package dataswitch.actors.air;

import dataswitch.actors.location.GrantedDistance;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.config.location.CellSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Reason;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** One radio in a cell's plan: what is wanted of it, its two triggers and its minimum interval. */
final class ScheduledRadio {
    /** A radio without a distance trigger gets the interval in which a vehicle in town covers its accuracy. */
    private static final double TOWN_SPEED_M_PER_S = 6.5;

    /** The timer of a radio whose distance trigger is in doubt. Its reports then settle the doubt. */
    private static final int PROBATION_S = 300;

    /**
     * What one report has shown.
     *
     * @param isPlanned whether the plan has budgeted for it
     * @param isByDistance whether it came from the distance trigger that the switch has set
     * @param dueRatio the time or the distance since the previous report, as a multiple of what was commanded
     * @param followsLoss whether the previous report is missing. It is meaningful only with a {@code dueRatio}.
     */
    record Finding(
            boolean isPlanned,
            boolean isByDistance,
            OptionalDouble dueRatio,
            boolean followsLoss,
            Motion.@Nullable Leg leg) {}

    private final Address address;
    private final TimeTrigger timer = new TimeTrigger();
    private final DistanceTrigger distance;
    private final Motion motion = new Motion();
    private RadioDemand demand;
    private int minIntervalS;
    private boolean isThrottled;
    private long heardMs;

    ScheduledRadio(Address address, RadioDemand demand, CheckPeriod checkPeriod) {
        this.address = address;
        this.distance = new DistanceTrigger(checkPeriod);
        this.demand = demand;
    }

    /** Continues from a grant that another cell, or this cell's previous actor, has published. */
    void restore(GrantedInterval earlier, long nowMs) {
        timer.restore(earlier, nowMs);
        distance.restore(earlier.distance(), nowMs);
        minIntervalS = earlier.distance().minIntervalS();
        isThrottled = minIntervalS > LipControl.SHORTEST_MIN_INTERVAL_S;
    }

    Finding onReport(Reason reason, Optional<Fix> fix, boolean isChannelSound, long nowMs) {
        heardMs = nowMs;
        if (reason.equals(Reason.POWER_ON)) {
            timer.onPowerOn();
            distance.onPowerOn();
            motion.forgetFix();
            minIntervalS = 0;
        }
        Motion.Leg leg = fix.map(it -> motion.onFix(it, nowMs)).orElse(null);
        if (fix.isEmpty()) motion.forgetFix();
        boolean isByDistance = reason.equals(Reason.DISTANCE);
        if (isByDistance && distance.commandedM() > 0) {
            OptionalDouble ratio = distance.onDistanceReport(leg, nowMs);
            return new Finding(!distance.isTooOften(), true, ratio, distance.followsLoss(), leg);
        }
        if (isChannelSound) fix.ifPresent(it -> distance.onOtherReport(it, leg, nowMs));
        boolean periodic = reason.equals(Reason.INTERVAL) || reason.equals(Reason.UNKNOWN);
        if (!periodic && !isByDistance) {
            boolean isPolled = reason.equals(Reason.ANSWER) && TimeTrigger.isPolledAt(timer.commandedS());
            return new Finding(isPolled, false, OptionalDouble.empty(), false, leg);
        }
        // Some radios restart their timer at each report, so a timer beside a distance trigger shows no losses.
        OptionalDouble ratio =
                periodic && (distance.commandedM() == 0 || distance.support().needsTimer())
                        ? timer.intervalsSinceLast(nowMs)
                        : OptionalDouble.empty();
        boolean isPlanned = timer.onReport(periodic, isThrottled, nowMs);
        return new Finding(isPlanned, false, ratio, ratio.orElse(1) > 1.5, leg);
    }

    void onAnswer(boolean accepted) {
        if (!distance.onAnswer(accepted)) return;
        timer.onPowerOn();
        minIntervalS = 0;
    }

    /**
     * {@code heardS} is the time since the last review in which a report would have come through. Returns true if the
     * radio's grant has changed.
     */
    boolean review(double heardS, boolean isChannelSound, long nowMs) {
        boolean wasTooOften = isTooOften();
        GrantedDistance.Support support = distance.support();
        timer.review(nowMs);
        motion.onSilence(heardS, distance.commandedM());
        if (isChannelSound) distance.review(heardMs, nowMs);
        if (isSilent(nowMs)) distance.onSilence();
        // A radio's own triggers are left alone for as long as the cell has room for them.
        isThrottled = !demand.requests().isEmpty() && (isThrottled || (isTooOften() && isCut()));
        return isTooOften() != wasTooOften || distance.support() != support;
    }

    private boolean isCut() {
        return timer.grantedS() > wantedS(Integer.MAX_VALUE) || distance.grantedM() > wantedM();
    }

    /** A radio may be programmed with a minimum interval that is too long for its distance trigger. */
    private int wantedMinIntervalS() {
        int shortestS = LipControl.SHORTEST_MIN_INTERVAL_S;
        if (!isThrottled) return distance.commandedM() > 0 || minIntervalS > 0 ? shortestS : 0;
        double gapS = distance.commandedM() > 0 ? distance.commandedM() / (2 * TOWN_SPEED_M_PER_S) : timer.grantedS();
        return Math.max(shortestS, (int) Math.min(gapS, LipControl.LONGEST_MIN_INTERVAL_S) / shortestS * shortestS);
    }

    Need minIntervalNeed() {
        int wantedS = wantedMinIntervalS();
        if (wantedS == minIntervalS) return Need.NONE;
        if (isThrottled) return wantedS > minIntervalS ? Need.SLOW_DOWN : Need.SPEED_UP;
        return Need.RESEND;
    }

    RadioCommand nextMinIntervalCommand() {
        minIntervalS = wantedMinIntervalS();
        return new RadioCommand(address, RadioCommand.Kind.MIN_INTERVAL, minIntervalS);
    }

    void forgetCommands(long nowMs) {
        timer.forgetCommands();
        distance.onCommanded(0, nowMs);
        minIntervalS = 0;
    }

    /** Returns the interval that a request needs of this radio, or 0 if a distance trigger is enough. */
    int intervalFor(RadioDemand.Request request) {
        int intervalS = request.intervalS() == 0 ? 0 : TimeTrigger.settable(request.intervalS(), demand.fast());
        boolean isDoubted = distance.support() == GrantedDistance.Support.DOUBTED;
        if (request.accuracyM() == 0 || !(isDoubted || distance.support().needsTimer())) return intervalS;
        int fallbackS =
                LipControl.intervalAtMost(isDoubted ? PROBATION_S : (int) (request.accuracyM() / TOWN_SPEED_M_PER_S));
        return intervalS == 0 ? fallbackS : Math.min(intervalS, fallbackS);
    }

    /** Returns the distance that a request needs of this radio, or 0. A radio that ignores its trigger keeps it. */
    int distanceFor(RadioDemand.Request request) {
        return request.accuracyM() == 0 || distance.support() == GrantedDistance.Support.REFUSES
                ? 0
                : LipControl.distanceAtMost(request.accuracyM());
    }

    /** Returns the shortest interval that is needed, or {@code otherwiseS} if none is. */
    int wantedS(int otherwiseS) {
        return shortest(this::intervalFor, otherwiseS);
    }

    int wantedM() {
        return shortest(this::distanceFor, 0);
    }

    private int shortest(ToIntFunction<RadioDemand.Request> value, int otherwise) {
        int shortest = 0;
        for (RadioDemand.Request request : demand.requests()) {
            int next = value.applyAsInt(request);
            if (next > 0 && (shortest == 0 || next < shortest)) shortest = next;
        }
        return shortest == 0 ? otherwise : shortest;
    }

    /** The speed that its distance trigger turns into reports, in metres a second. */
    double reportingSpeed() {
        return distance.support().needsTimer() ? 0 : motion.speed();
    }

    int priority() {
        return demand.requests().stream()
                .mapToInt(request -> request.share().priority())
                .max()
                .orElse(0);
    }

    /** A fixed pseudo-random number, so that no range of addresses is favoured. */
    int tieBreaker() {
        return address.hashCode() * 0x9E37_79B9;
    }

    GrantedInterval grant(CellSettings cell) {
        return new GrantedInterval(
                address,
                cell.name(),
                wantedS(demand.requests().isEmpty() ? 0 : (int) cell.heartbeat().toSeconds()),
                timer.grantedS(),
                timer.commandedS(),
                timer.commandedMs(),
                isTooOften(),
                cell.dryRun(),
                new GrantedDistance(
                        wantedM(), distance.grantedM(), distance.commandedM(), minIntervalS, distance.support()));
    }

    boolean isSilent(long nowMs) {
        return timer.isSilent(nowMs) && isResting();
    }

    boolean isTooOften() {
        return timer.isTooOften() || distance.isTooOften();
    }

    long heardMs() {
        return heardMs;
    }

    Address address() {
        return address;
    }

    RadioDemand demand() {
        return demand;
    }

    void setDemand(RadioDemand newDemand) {
        demand = newDemand;
    }

    TimeTrigger timer() {
        return timer;
    }

    DistanceTrigger distance() {
        return distance;
    }

    boolean isResting() {
        return motion.isResting();
    }
}
