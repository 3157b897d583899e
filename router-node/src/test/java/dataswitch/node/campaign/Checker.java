package dataswitch.node.campaign;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import dataswitch.node.campaign.History.Answer;
import dataswitch.node.campaign.History.Arrived;
import dataswitch.node.campaign.History.Ending;
import dataswitch.node.campaign.History.Kind;
import dataswitch.node.campaign.History.Run;
import dataswitch.node.campaign.History.Sent;
import dataswitch.node.campaign.History.Trouble;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Sorts the telegrams of a history by their fate, and holds each fate against what the manual promises. */
final class Checker {
    /** A telegram that was sent this long before an event may still have been on its way, on a starved machine. */
    static final long SLACK_MS = 2000;

    /** How long after a fault a node that it has ended may still be starting. */
    private static final long RESTART_MS = 30_000;

    enum Fate {
        ONCE,
        DOUBLED,
        LOST,
        /** The node said no. */
        REFUSED,
        /** It never arrived, and its node may never have got it. */
        UNKNOWN
    }

    private final History history;
    private final Plan plan;
    private final Map<Integer, List<Arrived>> byNumber;
    private final Map<String, List<Arrived>> byDestination;

    Checker(History history, Plan plan) {
        this.plan = plan;
        this.history = history;
        this.byNumber = history.arrivalsByNumber();
        this.byDestination = history.arrivalsByDestination();
    }

    Fate fateOf(Sent sent) {
        int count = arrivalsOf(sent).size();
        if (count > 0) return count == 1 ? Fate.ONCE : Fate.DOUBLED;
        if (sent.kind() == Kind.ANSWERED) {
            return switch (sent.answer()) {
                case YES -> Fate.LOST;
                case NO -> Fate.REFUSED;
                case NONE -> Fate.UNKNOWN;
            };
        }
        boolean entryWasEnding = history.runs.stream()
                .anyMatch(run -> run.node() == sent.entry()
                        && sent.atMs() >= run.askedMs()
                        && sent.atMs() <= run.endMs() + SLACK_MS);
        return entryWasEnding ? Fate.UNKNOWN : Fate.LOST;
    }

    private List<Arrived> arrivalsOf(Sent sent) {
        return byNumber.getOrDefault(sent.number(), List.of());
    }

    Map<Fate, Long> counts(Kind kind) {
        return history.sent.stream()
                .filter(sent -> sent.kind() == kind)
                .collect(groupingBy(this::fateOf, TreeMap::new, counting()));
    }

    void check(Violations violations) {
        history.sent.forEach(sent -> checkFate(sent, violations));
        byDestination.forEach((destination, arrivals) -> {
            checkOneOwner(arrivals, violations);
            checkStoredDoubles(destination, violations);
        });
        checkOrder(violations);
        for (Run run : history.runs) {
            if (run.ending() == Ending.EXITED && !hadCauseToExit(run)) {
                violations.add("a node exited without cause", run);
            }
        }
    }

    /** One fault ends only a node that it cuts off. Two together can leave the others without a quorum. */
    private boolean hadCauseToExit(Run run) {
        List<Fault> faults = troubleAt(run.endMs()).stream()
                .flatMap(trouble -> trouble.faults().entrySet().stream())
                .filter(began -> began.getValue() <= run.endMs())
                .map(Map.Entry::getKey)
                .filter(fault -> weakensCluster(fault, plan.hasArbiter()))
                .toList();
        boolean isCutOff = faults.stream().anyMatch(fault -> switch (fault.kind()) {
            case FREEZE -> fault.node() == run.node();
            case ISOLATE -> fault.node() == run.node() || plan.hasArbiter();
            case CUT_ONE_WAY -> true;
            default -> false;
        });
        return isCutOff || (faults.size() > 1 && !faults.stream().allMatch(Fault::strikesDatabase));
    }

    private static boolean weakensCluster(Fault fault, boolean needsDatabase) {
        return fault.mayDownNodes() || fault.kind() == Fault.Kind.STOP || (needsDatabase && fault.strikesDatabase());
    }

    private void checkFate(Sent sent, Violations violations) {
        Fate fate = fateOf(sent);
        if (arrivalsOf(sent).stream().anyMatch(it -> !it.destination().equals(sent.destination()))) {
            violations.add("delivered to the wrong destination", sent);
        }
        if (sent.answer() == Answer.NO && fate != Fate.REFUSED) violations.add("refused but delivered", sent);
        if (fate == Fate.LOST && sent.kind() == Kind.ANSWERED) {
            violations.add("confirmed but lost", sent);
        } else if (fate == Fate.LOST && !mayHaveDiedWithNode(sent)) {
            violations.add("lost although no node died with it", sent);
        } else if (fate == Fate.DOUBLED && sent.kind() == Kind.MEMORY && !mayHaveDiedWithNode(sent)) {
            violations.add("doubled although no node died with it", sent);
        }
    }

    private boolean mayHaveDiedWithNode(Sent sent) {
        return history.runs.stream()
                .filter(run -> mayLoseMemory(run, sent.kind()) && sent.atMs() <= run.endMs())
                .filter(run -> run.node() == sent.entry() || (sent.kind() == Kind.MEMORY && mayHaveOwned(run, sent)))
                .flatMap(run -> troubleAt(run.endMs()).stream())
                .anyMatch(trouble -> sent.atMs() >= trouble.fromMs() - SLACK_MS);
    }

    /** A stop hands everything over, unless another fault keeps it from that. */
    private boolean mayLoseMemory(Run run, Kind kind) {
        return run.ending() != Ending.STOPPED
                || troubleAt(run.endMs()).stream()
                                .flatMap(trouble -> trouble.faults().entrySet().stream())
                                .filter(began -> began.getValue() <= run.endMs()
                                        && began.getValue()
                                                        + 1000L * began.getKey().seconds()
                                                        + RESTART_MS
                                                >= run.askedMs())
                                .filter(began ->
                                        weakensCluster(began.getKey(), kind != Kind.MEMORY || plan.hasArbiter()))
                                .count()
                        > 1;
    }

    /** False if the destination stayed with other nodes, so far as the deliveries show. */
    private boolean mayHaveOwned(Run run, Sent sent) {
        List<Arrived> around = byDestination.getOrDefault(sent.destination(), List.of()).stream()
                .filter(it -> Math.abs(it.atMs() - sent.atMs()) < SLACK_MS)
                .toList();
        return around.stream().anyMatch(it -> it.exit() == run.node())
                || around.stream().noneMatch(it -> it.atMs() > sent.atMs() + SLACK_MS / 2);
    }

    private Optional<Trouble> troubleAt(long timeMs) {
        return history.troubles.stream()
                .filter(trouble -> timeMs >= trouble.fromMs() - SLACK_MS && timeMs <= trouble.toMs())
                .findFirst();
    }

    /** A shard may move and come back, but two nodes never take turns. */
    private static void checkOneOwner(List<Arrived> arrivals, Violations violations) {
        List<Arrived> changes = IntStream.range(1, arrivals.size())
                .filter(i -> arrivals.get(i).exit() != arrivals.get(i - 1).exit())
                .mapToObj(arrivals::get)
                .toList();
        for (int i = 3; i < changes.size(); i++) {
            if (changes.get(i).atMs() - changes.get(i - 3).atMs() < SLACK_MS) {
                violations.add("two nodes delivered to one destination at once", changes.get(i));
            }
        }
    }

    private void checkStoredDoubles(String destination, Violations violations) {
        long extra = history.sent.stream()
                .filter(sent -> sent.kind() != Kind.MEMORY && sent.destination().equals(destination))
                .mapToLong(sent -> Math.max(0, arrivalsOf(sent).size() - 1))
                .sum();
        long allowed = history.runs.stream()
                .filter(run -> mayLoseMemory(run, Kind.STORED))
                .count();
        if (extra > allowed) violations.add("more stored doubles than deaths of nodes", destination + ": " + extra);
    }

    /** Order is kept for each sender and destination, unless a node dies with the earlier telegram. */
    private void checkOrder(Violations violations) {
        Map<Integer, Sent> sentByNumber = history.sent.stream().collect(toMap(Sent::number, sent -> sent));
        Map<String, Integer> highest = new HashMap<>();
        Set<Integer> seen = new HashSet<>();
        for (Arrived arrived : history.arrived) {
            Sent sent = sentByNumber.get(arrived.number());
            if (sent == null) {
                violations.add("delivered but never sent", arrived);
            } else if (seen.add(sent.number()) && (sent.kind() != Kind.ANSWERED || sent.answer() == Answer.YES)) {
                String flow = sent.kind() + " " + sent.entry() + " " + sent.destination();
                boolean isLate = highest.merge(flow, sent.number(), Math::max) > sent.number();
                if (isLate && (sent.kind() == Kind.ANSWERED || !mayHaveDiedWithNode(sent))) {
                    violations.add("out of order", sent);
                }
            }
        }
    }

    /** The longest time for which a destination in memory got nothing. */
    long longestStallMs() {
        return byDestination.entrySet().stream()
                .filter(destination -> Workload.MEMORY_DESTINATIONS.contains(destination.getKey()))
                .map(Map.Entry::getValue)
                .flatMapToLong(all -> IntStream.range(1, all.size())
                        .mapToLong(i -> all.get(i).atMs() - all.get(i - 1).atMs()))
                .max()
                .orElse(0);
    }
}
