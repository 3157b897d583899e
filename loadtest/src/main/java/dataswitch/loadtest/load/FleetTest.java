package dataswitch.loadtest.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.loadtest.fleet.Account;
import dataswitch.loadtest.fleet.FleetPlayer;
import dataswitch.loadtest.fleet.FleetScenario;
import dataswitch.loadtest.fleet.Tally;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs a scenario of fleets: waits for the links, sends a probe, plays the fleets, and checks the ledger. */
final class FleetTest {
    private static final long SECOND_NS = 1_000_000_000;
    private static final long PAUSE_NS = MILLISECONDS.toNanos(1);

    /** A link may be in a back-off of 8 s between its attempts to connect. */
    private static final long CONNECT_NS = 30 * SECOND_NS;

    private static final long LINGER_NS = MILLISECONDS.toNanos(100);
    private static final long DRAIN_AFTER_INTERRUPT_NS = 3 * SECOND_NS;

    /** No telegram is awaited for longer than this many loss timeouts. */
    private static final int LONGEST_WAIT = 20;

    private static final int LEDGER_READINGS = 20;

    private final Scenario scenario;
    private final FleetPlan plan;
    private final LoadEnvironment environment;
    private final Account account;
    private final FleetPlayer player;
    private final FleetResults results;
    private final Deque<FleetScenario.Event> comingEvents;
    private final long patienceNs;
    private long startNs;
    private long playedNs;

    private FleetTest(
            Scenario scenario, FleetPlan plan, LoadEnvironment environment, Account account, FleetPlayer player) {
        this.scenario = scenario;
        this.plan = plan;
        this.environment = environment;
        this.account = account;
        this.player = player;
        this.results = new FleetResults(plan, account, player);
        this.patienceNs = scenario.lossTimeout().toNanos();
        this.comingEvents = new ArrayDeque<>(plan.scenario().events().stream()
                .sorted(Comparator.comparing(FleetScenario.Event::at))
                .toList());
        this.startNs = environment.nowNs();
    }

    static LoadReport run(Scenario scenario, FleetPlan plan, LoadEnvironment environment) throws IOException {
        // The scheduler's orders start as soon as a link is up, so the ledger is read before that.
        Optional<LedgerSnapshot> before = environment.ledger();
        Account account = new Account(plan.emergencyLimit());
        try (FleetPlayer player = FleetPlayer.open(plan.scenario(), environment.deviceFolder(), account)) {
            return new FleetTest(scenario, plan, environment, account, player).run(before);
        }
    }

    private LoadReport run(Optional<LedgerSnapshot> before) throws IOException {
        probe(before);
        Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        double busyShare = play();
        drain();
        results.closeSecond(false);
        LedgerCheck ledger = before.map(this::checkLedger).orElse(null);
        player.giveUp();
        TrialResult result = results.result(playedNs, busyShare).with(ledger);
        FleetFigures figures = results.figures();
        List<Thresholds.Check> checks = new ArrayList<>();
        plan.maxEmergencyTime().ifPresent(most -> checks.add(FleetFindings.check(figures.emergencies(), result)));
        checks.addAll(scenario.thresholds().check(result));
        if (environment.isInterrupted()) {
            checks.add(new Thresholds.Check("duration", "all of it", "interrupted", false));
        }
        Map<String, String> fleets = new LinkedHashMap<>();
        plan.scenario().fleets().forEach(fleet -> fleets.put(fleet.name(), fleet.describe()));
        return new LoadReport(
                started.toString(),
                checks.stream().allMatch(Thresholds.Check::met),
                checks,
                result.ownLimits(),
                fleets,
                List.of(),
                result,
                LoadReport.LOAD,
                plan.scenario().setup(),
                null,
                figures);
    }

    private void probe(Optional<LedgerSnapshot> before) throws IOException {
        environment.progress("Waiting for the switch's links to connect.");
        if (!exchangeUntil(() -> player.unreadyLinks().isEmpty(), CONNECT_NS)) {
            throw new IOException("No load was sent, since the switch has not set up the link "
                    + String.join(" or ", player.unreadyLinks())
                    + ".\nCheck the link's address or device, and its gateways for PI 10, PI 130 and statuses.");
        }
        player.sendProbes();
        if (exchangeUntil(() -> player.deliveries().unprobed().isEmpty(), patienceNs)) return;
        FleetScenario.Group fleet = player.deliveries().unprobed().get(0);
        String cause = before.flatMap(first -> environment.ledger().map(now -> now.since(first)))
                .filter(change -> change.allDropped() > 0)
                .map(change -> "The switch dropped " + change.reasons() + ". ")
                .orElse("");
        throw new IOException("No load was sent, since a first position did not come through.\n  " + fleet.name()
                + ": " + fleet.describe() + "\n" + cause
                + "The switch needs a gateway with handler = lip for these radios, and a route from it to the client.");
    }

    private boolean exchangeUntil(BooleanSupplier isDone, long timeoutNs) throws IOException {
        long deadlineNs = elapsedNs() + timeoutNs;
        while (!isDone.getAsBoolean()) {
            if (environment.isInterrupted()) throw new IOException("No load was sent, since the test was stopped.");
            if (elapsedNs() > deadlineNs) return false;
            exchange();
        }
        return true;
    }

    /** Returns the share of the time for which the generator was busy. */
    private double play() {
        long durationNs = scenario.duration().toNanos();
        long processorBeforeNs = environment.processorTimeNs();
        startNs = environment.nowNs();
        do {
            playedNs = Math.min(durationNs, elapsedNs());
            while (!comingEvents.isEmpty() && comingEvents.element().at().toNanos() <= playedNs) {
                environment.progress("Event: " + comingEvents.remove().name());
            }
            player.playTo(playedNs, elapsedNs());
            exchange();
            closeSeconds();
        } while (playedNs < durationNs && !environment.isInterrupted());
        return Math.min(1, (double) (environment.processorTimeNs() - processorBeforeNs) / (double) elapsedNs());
    }

    private void drain() {
        long endNs = playedNs + LONGEST_WAIT * patienceNs;
        for (long nowNs = elapsedNs(); nowNs < endNs; nowNs = elapsedNs()) {
            if (environment.isInterrupted()) endNs = Math.min(endNs, nowNs + DRAIN_AFTER_INTERRUPT_NS);
            long silenceNs = nowNs - Math.max(playedNs, account.lastActiveNs());
            if (silenceNs > (player.isIdle() ? LINGER_NS : patienceNs)) return;
            exchange();
            closeSeconds();
        }
    }

    private void closeSeconds() {
        while (elapsedNs() >= (results.seconds() + 1) * SECOND_NS) {
            boolean wasPlayed =
                    (results.seconds() + 1) * SECOND_NS <= scenario.duration().toNanos();
            environment.progress(ReportText.progress("fleet", results.closeSecond(wasPlayed)) + results.lastRates());
            account.giveUpBefore(elapsedNs() - LONGEST_WAIT * patienceNs);
        }
    }

    /** The switch counts a delivery when it is confirmed, which is after the test has received it. */
    private @Nullable LedgerCheck checkLedger(LedgerSnapshot before) {
        LedgerCheck check = null;
        for (int reading = 0; reading < LEDGER_READINGS; reading++) {
            exchange();
            long seenBefore = player.deliveredBySwitch();
            Optional<LedgerSnapshot> after = environment.ledger();
            if (after.isEmpty()) return null;
            environment.pause(LINGER_NS);
            exchange();
            check = LedgerCheck.ofFleets(
                    player.sentToSwitch(),
                    account.sum(Tally::refused),
                    seenBefore,
                    player.deliveredBySwitch(),
                    after.get().since(before));
            if (check.differences().isEmpty()) break;
        }
        return check;
    }

    private void exchange() {
        player.exchange(startNs);
        environment.pause(PAUSE_NS);
    }

    private long elapsedNs() {
        return environment.nowNs() - startNs;
    }
}
