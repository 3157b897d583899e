package dataswitch.loadtest.load;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.loadtest.endpoint.TestEndpoint;
import dataswitch.loadtest.endpoint.TestEndpoints;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;

/** Runs a scenario: a probe, a warm-up, and then one trial or a search for the highest rate. */
public final class LoadTest {
    /**
     * The length of the probe, in multiples of the loss timeout. A link gets longer, because it may be in a long
     * back-off between its attempts to connect.
     */
    private static final int PROBE_IP = 1;

    private static final int PROBE_LINK = 20;
    private static final int LEDGER_READINGS = 8;
    private static final long LEDGER_PAUSE_NS = MILLISECONDS.toNanos(250);

    private final Scenario scenario;
    private final LoadEnvironment environment;
    private final TestEndpoints testEndpoints;
    private final List<LoadReport.Step> steps = new ArrayList<>();
    private final Set<String> ownLimits = new LinkedHashSet<>();
    private int tag = ThreadLocalRandom.current().nextInt(Stamp.TAGS);

    private LoadTest(Scenario scenario, LoadEnvironment environment, TestEndpoints testEndpoints) {
        this.scenario = scenario;
        this.environment = environment;
        this.testEndpoints = testEndpoints;
    }

    /** Throws {@link IOException} with a message for the user if an endpoint cannot be opened or the probe fails. */
    public static LoadReport run(Scenario scenario, LoadEnvironment environment) throws IOException {
        if (scenario.fleets().isPresent()) {
            return FleetTest.run(scenario, scenario.fleets().get(), environment);
        }
        try (TestEndpoints testEndpoints = new TestEndpoints()) {
            for (Flow flow : scenario.flows()) testEndpoints.listen(flow.out(), flow.destinations());
            return new LoadTest(scenario, environment, testEndpoints).run();
        }
    }

    private LoadReport run() throws IOException {
        Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        probe();
        if (!scenario.warmUp().isZero()) trial("warm-up", scenario.flows(), scenario.warmUp(), false);
        TrialResult result = scenario.search() ? search() : trialWithLedgerCheck("load", scenario.flows());
        ownLimits.addAll(result.ownLimits());
        List<Thresholds.Check> checks = new ArrayList<>(scenario.thresholds().check(result));
        if (scenario.search() && steps.stream().noneMatch(LoadReport.Step::passed)) {
            checks.add(new Thresholds.Check("search", "a rate without loss", "none", false));
        }
        if (environment.isInterrupted()) {
            checks.add(new Thresholds.Check("duration", "all of it", "interrupted", false));
        }
        Map<String, String> flows = new LinkedHashMap<>();
        scenario.flows().forEach(flow -> flows.put(flow.name(), ReportText.describe(flow)));
        boolean passed = checks.stream().allMatch(Thresholds.Check::met);
        return new LoadReport(
                started.toString(),
                passed,
                checks,
                List.copyOf(ownLimits),
                flows,
                steps,
                result,
                LoadReport.LOAD,
                Comparability.setupOf(scenario),
                null,
                null);
    }

    /** Checks that the switch delivers a first telegram of each flow, before any load is sent. */
    private void probe() throws IOException {
        boolean hasLinks = scenario.flows().stream()
                .anyMatch(flow -> !(flow.in() instanceof TestEndpoint.Ip && flow.out() instanceof TestEndpoint.Ip));
        if (hasLinks) environment.progress("Waiting for the switch's links to connect.");
        Optional<LedgerSnapshot> before = environment.ledger();
        TrialResult probe = trial(
                "probe",
                scenario.flows().stream()
                        .map(flow -> flow.withPace(new Pace.ClosedLoop(1)))
                        .toList(),
                scenario.lossTimeout().multipliedBy(hasLinks ? PROBE_LINK : PROBE_IP),
                true);
        for (Flow flow : scenario.flows()) {
            FlowFigures figures = requireNonNull(probe.flows().get(flow.name()));
            if (figures.delivered() > 0) continue;
            Optional<LedgerSnapshot> change =
                    before.flatMap(first -> environment.ledger().map(now -> now.since(first)));
            throw new IOException("No load was sent, since a first telegram did not come through.\n  " + flow.name()
                    + ": " + ReportText.describe(flow) + "\n" + cause(figures, change));
        }
        long expected = probe.total().delivered() + probe.total().lost();
        if (before.flatMap(first -> environment.ledger().map(now -> now.since(first)))
                .filter(change -> change.delivered() > expected)
                .isPresent()) {
            environment.progress("The switch delivered more than the probe's telegrams. It has other traffic,"
                    + " or a route copies ours elsewhere.");
        }
    }

    private static String cause(FlowFigures probe, Optional<LedgerSnapshot> change) {
        if (probe.sent() == 0) return "No link of the switch has connected to the 'in' endpoint.";
        if (probe.damaged() > 0) return "It came out changed. Check the gateways' format and max-size.";
        if (probe.misdelivered() > 0) return "It came out at another destination. Check the routes.";
        if (change.isPresent() && change.get().allDropped() > 0) {
            return "The switch dropped " + change.get().reasons() + ". 'dataswitch status' tells the cure.";
        }
        if (probe.refused() > 0
                || change.filter(ledger -> ledger.received() == 0).isPresent()) {
            return "The switch did not take it. Check that it listens on the 'in' endpoint.";
        }
        return "Check that the switch runs, and ask 'dataswitch explain' where it would go.";
    }

    private TrialResult search() throws IOException {
        RateSearch search = new RateSearch();
        TrialResult best = null;
        NavigableMap<Double, TrialResult> failures = new TreeMap<>();
        for (OptionalDouble next = search.next(); next.isPresent(); next = search.next()) {
            double factor = next.getAsDouble();
            List<Flow> flows = scenario.flows().stream()
                    .map(flow -> flow.withPace(flow.pace().times(factor)))
                    .toList();
            TrialResult result = trialWithLedgerCheck("step " + (steps.size() + 1), flows);
            if (environment.isInterrupted()) return best == null ? result : best;
            FlowFigures all = result.total();
            boolean passes = RateSearch.passes(all, scenario);
            LoadReport.Step step = new LoadReport.Step(
                    (double) (all.sent() + all.unsent()) / result.durationS(), passes, all, result.ownLimits());
            steps.add(step);
            environment.progress(ReportText.describe(step));
            search.addResult(factor, passes);
            if (passes) best = result;
            else failures.put(factor, result);
            if (passes) failures.remove(factor);
        }
        TrialResult lowestFailed =
                failures.isEmpty() ? null : failures.firstEntry().getValue();
        if (lowestFailed != null) {
            lowestFailed.ownLimits().forEach(limit -> ownLimits.add("at the next rate, " + limit));
        }
        return best != null ? best : requireNonNull(lowestFailed);
    }

    private TrialResult trialWithLedgerCheck(String name, List<Flow> flows) throws IOException {
        Optional<LedgerSnapshot> before = environment.ledger();
        TrialResult result = trial(name, flows, scenario.duration(), false);
        LedgerCheck check = null;
        // The switch counts a delivery when it is confirmed, which is after the load test has received it.
        for (int reading = 0; reading < LEDGER_READINGS && before.isPresent(); reading++) {
            check = environment
                    .ledger()
                    .map(after -> LedgerCheck.of(result, after.since(before.get())))
                    .orElse(null);
            if (check == null || check.differences().isEmpty()) break;
            environment.pause(LEDGER_PAUSE_NS);
        }
        return result.with(check);
    }

    private TrialResult trial(String name, List<Flow> flows, Duration duration, boolean isProbe) throws IOException {
        tag = (tag + 1) % Stamp.TAGS;
        return new Trial(
                        new Trial.Plan(name, flows, duration, scenario.lossTimeout(), tag, isProbe),
                        testEndpoints,
                        environment)
                .run();
    }
}
