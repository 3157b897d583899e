package dataswitch.loadtest.load;

import java.time.Duration;
import java.util.List;

/**
 * The settings of a load test. With {@code search}, {@code duration} is the length of each step.
 *
 * @param lossTimeout how long a silence must last before the missing telegrams count as lost; the setting {@code
 *     patience}
 */
public record Scenario(
        List<Flow> flows,
        Duration duration,
        Duration warmUp,
        Duration lossTimeout,
        boolean search,
        Thresholds thresholds) {
    /** A stamp has one digit for its flow. */
    public static final int MAX_FLOWS = 32;
}
