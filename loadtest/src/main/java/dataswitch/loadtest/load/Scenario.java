package dataswitch.loadtest.load;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The settings of a load test. With {@code search}, {@code duration} is the length of each step.
 *
 * @param lossTimeout how long a silence must last before the missing telegrams count as lost; the setting {@code
 *     patience}
 * @param fleets present in place of the flows
 */
public record Scenario(
        List<Flow> flows,
        Duration duration,
        Duration warmUp,
        Duration lossTimeout,
        boolean search,
        Thresholds thresholds,
        Optional<FleetPlan> fleets) {
    /** A stamp has one digit for its flow. */
    public static final int MAX_FLOWS = 32;

    public Scenario(
            List<Flow> flows,
            Duration duration,
            Duration warmUp,
            Duration lossTimeout,
            boolean search,
            Thresholds thresholds) {
        this(flows, duration, warmUp, lossTimeout, search, thresholds, Optional.empty());
    }
}
