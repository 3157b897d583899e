package dataswitch.node.campaign;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of the fault campaign, as a program inside its namespaces. Its arguments are a plan and a launcher. */
final class CampaignRun {
    static final String LAST_WORDS = "The run is over.";

    private static final Duration HEAL_TIME = Duration.ofSeconds(Long.getLong("campaign.heal-seconds", 120));
    private static final long STEP_NS = MILLISECONDS.toNanos(50);

    /** Trouble is over when all nodes have been ready for this long. A downed node may stay ready for a moment. */
    private static final long CALM_MS = 3000;

    private final Plan plan;
    private final History history;
    private final Testbed testbed;
    private final Violations violations = new Violations();
    private final Map<Fault, Long> faultsOfTrouble = new HashMap<>();
    private long troubleFromMs;
    private long troubleToMs;

    private CampaignRun(Plan plan, History history, Testbed testbed) {
        this.plan = plan;
        this.history = history;
        this.testbed = testbed;
    }

    public static void main(String[] args) throws Exception {
        Plan plan = Plan.of(args[0]);
        Path launcher = Path.of(args[1]);
        boolean hasJournal = launcher.equals(LaunchedProcess.LAUNCHER);
        History history = new History();
        System.out.println("PLAN " + plan);
        try (Testbed testbed = new Testbed(Path.of("").toAbsolutePath(), plan, launcher, hasJournal, history);
                Workload workload =
                        new Workload(history, node -> testbed.node(node).isReady())) {
            new CampaignRun(plan, history, testbed).run(workload, hasJournal);
        }
        System.out.println(LAST_WORDS);
    }

    private void run(Workload workload, boolean hasJournal) throws Exception {
        assertThat(superviseUntil(this::isOneCluster))
                .as("the cluster has started")
                .isTrue();
        for (int node = 1; node <= plan.nodes(); node++) workload.startSending(node);
        strike();
        workload.openLateDestination();
        boolean hasHealed = superviseUntil(this::isOneCluster);
        long healedMs = System.currentTimeMillis();
        if (hasHealed && !superviseUntil(() -> haveAllConfirmedSince(healedMs))) {
            violations.add("a node confirms nothing any more", HEAL_TIME);
        }
        workload.stopSending();
        if (!hasHealed) {
            violations.add("the nodes did not become one cluster again", HEAL_TIME);
        } else if (!superviseUntil(this::isDrained)) {
            violations.add("the queues did not drain", HEAL_TIME);
        }
        endTrouble();
        Checker checker = new Checker(history, plan);
        checker.check(violations);
        if (hasHealed) checkRecords(hasJournal);
        report(checker);
    }

    private void strike() throws IOException, InterruptedException {
        long startMs = System.currentTimeMillis();
        System.out.println("The faults start at " + Instant.ofEpochMilli(startMs) + ", which is " + startMs);
        List<Fault> toCome = new ArrayList<>(plan.faults());
        Map<Fault, Long> endsMs = new HashMap<>();
        while (!toCome.isEmpty() || !endsMs.isEmpty()) {
            long nowMs = System.currentTimeMillis();
            endsMs.values().removeIf(endMs -> endMs <= nowMs);
            for (Fault fault : List.copyOf(toCome)) {
                if (nowMs < startMs + 1000L * fault.atSecond()) continue;
                toCome.remove(fault);
                endsMs.put(fault, nowMs + 1000L * fault.seconds());
                markTrouble();
                faultsOfTrouble.put(fault, nowMs);
                testbed.begin(fault);
            }
            step(List.copyOf(endsMs.keySet()));
        }
    }

    private void step(List<Fault> faults) throws IOException, InterruptedException {
        if (!faults.isEmpty() || !testbed.areAllSteady()) markTrouble();
        if (System.currentTimeMillis() - troubleToMs > CALM_MS) endTrouble();
        testbed.enforce(faults);
        LockSupport.parkNanos(STEP_NS);
    }

    private void markTrouble() {
        troubleToMs = System.currentTimeMillis();
        if (troubleFromMs == 0) troubleFromMs = troubleToMs;
    }

    private void endTrouble() {
        if (troubleFromMs == 0) return;
        history.troubles.add(new History.Trouble(troubleFromMs, troubleToMs, Map.copyOf(faultsOfTrouble)));
        troubleFromMs = 0;
        faultsOfTrouble.clear();
    }

    /** Returns false if the time ran out. */
    private boolean superviseUntil(BooleanSupplier condition) throws IOException, InterruptedException {
        long deadlineMs = System.currentTimeMillis() + HEAL_TIME.toMillis();
        for (int turn = 1; System.currentTimeMillis() < deadlineMs; turn++) {
            step(List.of());
            if (turn % 20 == 0 && troubleFromMs == 0 && condition.getAsBoolean()) return true;
        }
        return false;
    }

    private boolean isOneCluster() {
        return onAllNodes(metrics -> metrics.sum("dataswitch_cluster_nodes") == plan.nodes()
                && metrics.sum("dataswitch_store_up") == 1
                && metrics.sum("dataswitch_cluster_unreachable_nodes") == 0
                && metrics.sum("dataswitch_cluster_shards") >= 60 / plan.nodes());
    }

    private boolean haveAllConfirmedSince(long timeMs) {
        return history.sent.stream()
                        .filter(sent -> sent.atMs() > timeMs && sent.answer() == History.Answer.YES)
                        .map(History.Sent::entry)
                        .distinct()
                        .count()
                == plan.nodes();
    }

    private boolean isDrained() {
        return onAllNodes(metrics -> metrics.sum("dataswitch_telegrams_queued") == 0
                && metrics.sum("dataswitch_store_up") == 1
                && metrics.sum("dataswitch_store_used_bytes") == 0);
    }

    private boolean onAllNodes(Predicate<Metrics> condition) {
        try {
            return IntStream.rangeClosed(1, plan.nodes())
                    .allMatch(node -> condition.test(Metrics.scrape(SupervisedNode.adminPort(node))));
        } catch (UncheckedIOException nodeIsDown) {
            return false;
        }
    }

    private void checkRecords(boolean hasJournal) {
        RecordsChecker records = new RecordsChecker(history, violations);
        for (int node = 1; node <= plan.nodes(); node++) {
            Metrics metrics = Metrics.scrape(SupervisedNode.adminPort(node));
            records.checkLedger(node, testbed.node(node).startMs(), metrics, Workload.MEMORY_GATEWAY);
            if (metrics.sum("dataswitch_internal_failures_total") > 0) violations.add("a node met a bug", node);
        }
        if (hasJournal) records.checkJournal(new Operator(SupervisedNode.adminPort(1), Testbed.TOKEN, path -> path));
    }

    private void report(Checker checker) {
        history.runs.forEach(System.out::println);
        history.troubles.forEach(System.out::println);
        System.out.printf(
                "RESULT %s; %s processes ended; the longest stall was %s ms%n",
                Stream.of(History.Kind.values())
                        .map(kind -> kind + " " + checker.counts(kind))
                        .collect(joining("; ")),
                history.runs.size(),
                checker.longestStallMs());
        violations.lines().forEach(System.out::println);
    }
}
