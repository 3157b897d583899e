package dataswitch.loadtest.load;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The result of a load test or a replay. Programs read its JSON, so fields may be added but never renamed or removed.
 *
 * @param result the only trial, or the best step of a search. If no step passed, it is the failed step with the lowest
 *     rate.
 * @param ownLimits why the generator was the bottleneck. For a search, this includes the lowest step that failed.
 * @param command {@code load} or {@code replay}
 * @param setup what else decides whether two runs are comparable, in words, by a name such as "pace of calls"
 * @param comparison with an earlier run, if the user gave one
 * @param fleet only for a scenario with fleets
 * @param outcomes only for a replay
 */
public record LoadReport(
        String started,
        boolean passed,
        List<Thresholds.Check> checks,
        List<String> ownLimits,
        Map<String, String> flows,
        List<Step> search,
        TrialResult result,
        String command,
        Map<String, String> setup,
        @Nullable Comparison comparison,
        @Nullable FleetFigures fleet,
        @Nullable Outcomes outcomes) {
    public static final String REPLAY = "replay";
    public static final String LOAD = "load";

    /** The JSON of release 0.1.0 has no command and no setup. */
    public LoadReport {
        command = requireNonNullElse(command, LOAD);
        setup = requireNonNullElse(setup, Map.of());
    }

    /** A report of {@code load}. */
    public LoadReport(
            String started,
            boolean passed,
            List<Thresholds.Check> checks,
            List<String> ownLimits,
            Map<String, String> flows,
            List<Step> search,
            TrialResult result,
            String command,
            Map<String, String> setup,
            @Nullable Comparison comparison,
            @Nullable FleetFigures fleet) {
        this(started, passed, checks, ownLimits, flows, search, result, command, setup, comparison, fleet, null);
    }

    /** Sets this run beside an earlier one. With {@code maxRegression}, a percentage, the change is a threshold. */
    public LoadReport beside(LoadReport earlier, OptionalDouble maxRegression) {
        Comparison compared = Comparison.of(earlier, this);
        List<Thresholds.Check> all = new ArrayList<>(checks);
        maxRegression.ifPresent(most -> all.add(compared.check(most)));
        if (maxRegression.isPresent() && outcomes != null && !all.containsAll(outcomes.unmetByDoubt())) {
            all.addAll(outcomes.unmetByDoubt());
        }
        boolean allMet = all.stream().allMatch(Thresholds.Check::met);
        return new LoadReport(
                started, allMet, all, ownLimits, flows, search, result, command, setup, compared, fleet, outcomes);
    }

    /** Empty unless this is a search in which a step passed. */
    OptionalDouble highestRate() {
        return search.stream()
                .filter(Step::passed)
                .mapToDouble(Step::offeredPerSecond)
                .max();
    }

    /** One trial of a search. */
    public record Step(double offeredPerSecond, boolean passed, FlowFigures total, List<String> ownLimits) {}
}
