package dataswitch.loadtest.load;

import java.util.List;
import java.util.Map;

/**
 * The result of a load test. Its JSON is an interface: fields are only ever added.
 *
 * @param result the one trial, or a search's best step; if none passed, its last
 * @param ownLimits why the generator was the bottleneck. In a search that includes the lowest step that failed.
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
