package dataswitch.loadtest.load;

import java.util.OptionalDouble;

/**
 * Searches for the highest factor on the flows' rates that passes. It doubles or halves the factor, and then bisects.
 */
final class RateSearch {
    private static final double CLOSE_ENOUGH = 1.05;
    private static final double SMALLEST = 1.0 / 16;
    private static final int MAX_STEPS = 24;

    private double passed;
    private double failed = Double.POSITIVE_INFINITY;
    private int steps;
    private boolean isRepeat;

    /**
     * Queues can hide an overload for the length of a step, so a step must meet a latency limit as well as lose
     * nothing.
     */
    static boolean passes(FlowFigures all, Scenario scenario) {
        return all.lost() == 0
                && all.unsent() == 0
                && all.isP99Within(
                        scenario.thresholds().p99().orElse(scenario.duration().dividedBy(20)));
    }

    OptionalDouble next() {
        if (steps == MAX_STEPS || failed <= SMALLEST || failed <= passed * CLOSE_ENOUGH) return OptionalDouble.empty();
        if (Double.isInfinite(failed)) return OptionalDouble.of(passed == 0 ? 1 : 2 * passed);
        return OptionalDouble.of((passed + failed) / 2);
    }

    /** A rate must fail twice. Otherwise one pause of the machine would rule out all higher rates. */
    void addResult(double factor, boolean passes) {
        isRepeat = !passes && !isRepeat;
        if (isRepeat) return;
        steps++;
        if (passes) passed = factor;
        else failed = factor;
    }
}
