package dataswitch.loadtest.load;

import java.util.List;
import java.util.Map;

/**
 * The result of a load test. Other programs read its JSON, so fields may be added but never renamed or removed.
 *
 * @param result the only trial, or the best step of a search. If no step passed, it is the failed step with the lowest
 *     rate.
 * @param ownLimits why the generator was the bottleneck. For a search, this includes the lowest step that failed.
 */
public record LoadReport(
        String started,
        boolean passed,
        List<Thresholds.Check> checks,
        List<String> ownLimits,
        Map<String, String> flows,
        List<Step> search,
        TrialResult result) {

    /** One trial of a search. */
    public record Step(double offeredPerSecond, boolean passed, FlowFigures total, List<String> ownLimits) {}
}
