package dataswitch.actors.air;

import static java.util.concurrent.TimeUnit.MINUTES;

/** How much of a cell's limit the plan may use. It falls at once when other traffic grows, and rises slowly. */
final class UsableBudget {
    private static final double AVERAGING_S = 60;
    private static final long HOLD_MS = MINUTES.toMillis(5);

    /** This part of the limit stays free when there is other traffic, so that small variations change no grants. */
    private static final double MARGIN = 0.05;

    /** Less than this, in reports a second, counts as no other traffic. */
    private static final double NEGLIGIBLE = 0.001;

    private final RecentRate seen = new RecentRate(AVERAGING_S);
    private final RecentRate planned = new RecentRate(AVERAGING_S);
    private double success = 1;
    private double usable;
    private long changedMs;

    UsableBudget(double budget, long nowMs) {
        this.usable = budget;
        this.changedMs = nowMs;
    }

    /** Counts uplink traffic of any kind. The cost is in short reports. */
    void seen(double cost) {
        seen.add(cost);
    }

    /** Marks one report, which {@link #seen} also counts, as budgeted by the plan. */
    void planned() {
        planned.add(1);
    }

    /** Updates the moving averages. Returns true if {@link #usable} has changed. */
    boolean review(double limit, double successRate, double passedS, long nowMs) {
        seen.age(passedS);
        planned.age(passedS);
        success = successRate;
        boolean exceeded = usable > Math.max(0, limit - otherRate());
        boolean eased = target(limit) > usable + 0.8 * MARGIN * limit && nowMs - changedMs >= HOLD_MS;
        if (exceeded || eased) reset(limit, nowMs);
        return exceeded || eased;
    }

    void reset(double limit, long nowMs) {
        usable = target(limit);
        changedMs = nowMs;
    }

    private double target(double limit) {
        return otherRate() == 0 && success > 0.999 ? limit : Math.max(0, limit - otherRate() - MARGIN * limit);
    }

    double usable() {
        return usable;
    }

    double seenRate() {
        return seen.perSecond();
    }

    /** Other traffic is taken to be lost as often as reports are. Otherwise losses would seem to make room. */
    double otherRate() {
        double other = seen.perSecond() - planned.perSecond();
        return other < NEGLIGIBLE ? 0 : other / success;
    }
}
