package dataswitch.actors.store;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.cluster.ShardNames;
import dataswitch.actors.ledger.GatewayCounters;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The stored telegrams of the shards that this node holds: whose turn it is, and what becomes of each try. */
final class Backlogs {
    private static final int MAX_DUE = 1000;
    private static final long MAX_DUE_BYTES = 8 << 20;
    /** Reasons that a later try may not meet again. */
    private static final Set<DropReason> TEMPORARY =
            Set.of(DropReason.SEND_FAILED, DropReason.QUEUE_FULL, DropReason.SHUTDOWN);

    private record NextTry(Backlog backlog, long dueNs) {}

    private static final class OwnedShard {
        final Map<Address, Backlog> backlogs = new HashMap<>();
        long seenId;
        boolean releasing;
    }

    private final Ledger ledger;
    private final Map<String, OwnedShard> byShard = new HashMap<>();
    private final Queue<NextTry> nextTries = new PriorityQueue<>((one, other) -> Long.signum(one.dueNs - other.dueNs));
    /** Ids to delete, each with the backlog that waits for that, if one does. */
    private final Map<Long, Optional<Backlog>> removals = new LinkedHashMap<>();

    private long cursor;

    Backlogs(Ledger ledger) {
        this.ledger = ledger;
    }

    /** The store is read again from its start, for this shard's rows. */
    void hold(String shard) {
        if (byShard.putIfAbsent(shard, new OwnedShard()) == null) cursor = 0;
    }

    /** True once the shard's telegrams are another node's to send. */
    boolean release(String shard, boolean force) {
        OwnedShard owned = byShard.get(shard);
        if (owned == null) return true;
        owned.releasing = true;
        if (!force && owned.backlogs.values().stream().anyMatch(Backlog::isBusy)) return false;
        for (Backlog backlog : owned.backlogs.values()) {
            backlog.forget();
            for (int i = 0; i < backlog.size(); i++) {
                counters(backlog).handedOut();
                counters(backlog).unstored();
            }
        }
        byShard.remove(shard);
        return true;
    }

    long cursor() {
        return cursor;
    }

    /** Takes in the rows that followed {@code after}. Those below {@code recoveredBelow} are new to the ledger. */
    void addRows(
            long after, List<StoredTelegram.Stub> stubs, SwitchSettings settings, long recoveredBelow, long nowNs) {
        if (after != cursor || stubs.isEmpty()) return; // A shard has come meanwhile, and the reading starts again.
        for (StoredTelegram.Stub stub : stubs) {
            String shard =
                    ShardNames.of(stub.destination().port(), stub.destination().subscriber());
            OwnedShard owned = byShard.get(shard);
            if (owned == null || stub.id() <= owned.seenId || removals.containsKey(stub.id())) continue;
            owned.seenId = stub.id();
            Backlog backlog = owned.backlogs.computeIfAbsent(
                    stub.destination(), destination -> new Backlog(destination, shard, nowNs));
            if (stub.id() < recoveredBelow) counters(backlog).copied(1);
            else counters(backlog).handedIn();
            GatewaySettings gateway = settings.gateways().get(stub.destination().port());
            if (backlog.size() > 0 && gateway != null && !backlog.fits(stub, gateway.queue())) {
                counters(backlog).dropped(DropReason.QUEUE_FULL, TracedTelegram.boundFor(stub.destination()));
                removals.put(stub.id(), Optional.empty());
                continue;
            }
            backlog.add(stub);
            counters(backlog).stored();
            if (backlog.size() == 1 && !backlog.isBusy()) nextTries.add(new NextTry(backlog, nowNs));
        }
        cursor = stubs.get(stubs.size() - 1).id();
    }

    /** The backlogs whose first telegram is to be sent now. Each is busy until it is settled. */
    List<Backlog> due(long nowNs) {
        List<Backlog> due = new ArrayList<>();
        long bytes = 0;
        while (!nextTries.isEmpty()
                && nowNs - nextTries.element().dueNs >= 0
                && due.size() < MAX_DUE
                && bytes < MAX_DUE_BYTES) {
            Backlog backlog = nextTries.remove().backlog;
            if (backlog.isForgotten() || requireNonNull(byShard.get(backlog.shard())).releasing) continue;
            backlog.setBusy(true);
            due.add(backlog);
            bytes += backlog.first().size();
        }
        return due;
    }

    long untilDueNs(long nowNs, long longestNs) {
        return nextTries.isEmpty() ? longestNs : Math.min(longestNs, nextTries.element().dueNs - nowNs);
    }

    void delivered(Backlog backlog, long latencyNs) {
        if (!backlog.isForgotten()) counters(backlog).delivered(latencyNs);
        backlog.resetPause();
        end(backlog);
    }

    /** A failure that may pass is tried again, at the telegram's deadline if not before. */
    void failed(
            Backlog backlog, TracedTelegram subject, DropReason reason, boolean forGood, long nowNs, long deadlineNs) {
        if (forGood || !TEMPORARY.contains(reason)) {
            if (!backlog.isForgotten()) {
                counters(backlog).dropped(reason, subject);
            }
            end(backlog);
            return;
        }
        if (counters(backlog).isTraced()) counters(backlog).trace(subject, new TraceEvent.Postponed(reason));
        backlog.setBusy(false);
        long pauseNs = backlog.nextPauseNs();
        nextTries.add(new NextTry(
                backlog,
                nowNs
                        + Math.min(
                                deadlineNs - nowNs,
                                pauseNs / 2 + ThreadLocalRandom.current().nextLong(pauseNs / 2))));
    }

    private void end(Backlog backlog) {
        removals.put(backlog.first().id(), Optional.of(backlog));
        backlog.removeFirst();
        if (!backlog.isForgotten()) counters(backlog).unstored();
    }

    Stream<Backlog> all() {
        return byShard.values().stream().flatMap(owned -> owned.backlogs.values().stream());
    }

    long purge(Predicate<Address> chosen) {
        long dropped = 0;
        for (Backlog backlog : all().filter(it -> chosen.test(it.destination())).toList()) {
            for (Backlog.Entry entry : backlog.clear()) {
                removals.put(entry.id(), Optional.empty());
                counters(backlog).dropped(DropReason.PURGED, TracedTelegram.boundFor(backlog.destination()));
                counters(backlog).unstored();
                dropped++;
            }
            if (backlog.isBusy()) continue;
            backlog.forget();
            requireNonNull(byShard.get(backlog.shard())).backlogs.remove(backlog.destination());
        }
        return dropped;
    }

    List<Long> removals(int limit) {
        return removals.keySet().stream().limit(limit).toList();
    }

    void removed(List<Long> ids, long nowNs) {
        for (long id : ids) {
            requireNonNull(removals.remove(id))
                    .filter(backlog -> !backlog.isForgotten())
                    .ifPresent(backlog -> {
                        backlog.setBusy(false);
                        if (backlog.size() > 0) nextTries.add(new NextTry(backlog, nowNs));
                        else {
                            requireNonNull(byShard.get(backlog.shard()))
                                    .backlogs
                                    .remove(backlog.destination());
                        }
                    });
        }
    }

    private GatewayCounters counters(Backlog backlog) {
        return ledger.counters(backlog.destination().port());
    }
}
