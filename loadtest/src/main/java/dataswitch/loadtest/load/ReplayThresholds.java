package dataswitch.loadtest.load;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The limits that a replay must meet to pass. */
public record ReplayThresholds(
        Optional<Thresholds.Allowance> dropped, Optional<Thresholds.Allowance> lost, Optional<Duration> p99) {
    public boolean isEmpty() {
        return dropped.isEmpty() && lost.isEmpty() && p99.isEmpty();
    }

    /** A replay that could not be followed meets no threshold, since what was not seen may have missed it. */
    public List<Thresholds.Check> check(TrialResult result, Outcomes outcomes) {
        List<Thresholds.Check> checks = new ArrayList<>();
        dropped.ifPresent(
                most -> checks.add(Thresholds.count("max-dropped", most, outcomes.dropped(), result.total())));
        lost.ifPresent(most ->
                checks.add(Thresholds.count("max-lost", most, result.total().lost(), result.total())));
        p99.ifPresent(most -> checks.add(Thresholds.p99(most, result.total())));
        if (!isEmpty()) checks.addAll(outcomes.unmetByDoubt());
        return checks;
    }
}
