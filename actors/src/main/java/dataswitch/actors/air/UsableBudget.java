package dataswitch.actors.air;

import static java.util.concurrent.TimeUnit.MINUTES;

/** How much of a cell's budget the plan may use. It falls at once when other traffic grows, and rises slowly. */
final class UsableBudget {
    private static final double AVERAGING_S = 60;
    private static final long HOLD_MS = MINUTES.toMillis(5);

    /** This part of the budget stays free when there is other traffic, so that small variations change no grants. */
    private static final double MARGIN = 0.05;

    /** Less than this, in reports a second, counts as no other traffic. */
    private static final double NEGLIGIBLE = 0.001;

    private double seen;
    private double planned;
    private double seenRate;
    private double plannedRate;
    private double usable;
    private long reviewedMs;
    private long changedMs;

    UsableBudget(double budget, long nowMs) {
        this.usable = budget;
        this.reviewedMs = nowMs;
        this.changedMs = nowMs;
    }

    /** Counts uplink traffic of any kind. The cost is in short reports. */
    void seen(double cost) {
        seen += cost;
    }

    /** Marks one report, which {@link #seen} also counts, as budgeted by the plan. */
    void planned() {
        planned++;
    }

    /** Updates the moving averages. Returns true if {@link #usable} has changed. */
    boolean review(double budget, long nowMs) {
        double kept = Math.exp(-Math.max(0, nowMs - reviewedMs) / 1000.0 / AVERAGING_S);
        seenRate = seenRate * kept + seen / AVERAGING_S;
        plannedRate = plannedRate * kept + planned / AVERAGING_S;
        seen = 0;
        planned = 0;
        reviewedMs = nowMs;
        boolean exceeded = usable > Math.max(0, budget - otherRate());
        boolean eased = target(budget) > usable + 0.8 * MARGIN * budget && nowMs - changedMs >= HOLD_MS;
        if (exceeded || eased) reset(budget, nowMs);
        return exceeded || eased;
    }

    void reset(double budget, long nowMs) {
        usable = target(budget);
        changedMs = nowMs;
    }

    private double target(double budget) {
        return otherRate() == 0 ? budget : Math.max(0, budget - otherRate() - MARGIN * budget);
    }

    double usable() {
        return usable;
    }

    double seenRate() {
        return seenRate;
    }

    double otherRate() {
        return seenRate - plannedRate < NEGLIGIBLE ? 0 : seenRate - plannedRate;
    }
}
