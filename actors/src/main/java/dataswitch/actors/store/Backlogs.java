package dataswitch.actors.store;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.cluster.ShardNames;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.ledger.QueueDepth;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The stored telegrams of the shards that this node owns. Decides when each is tried, and applies the result of each
 * try.
 */
final class Backlogs {
    private static final int MAX_DUE = 1000;
    private static final long MAX_DUE_BYTES = 8 << 20;
    private static final int BACKLOG_HEAP_BYTES = 400;

    /** The failures that are worth a retry. A reload can undo {@code FORBIDDEN}. */
    private static final Set<DropReason> TEMPORARY = Set.of(
            DropReason.SEND_FAILED,
            DropReason.QUEUE_FULL,
            DropReason.SHUTDOWN,
            DropReason.FORBIDDEN,
            DropReason.INTERNAL_ERROR);

    private static final class OwnedShard {
        final Map<Address, Backlog> backlogs = new HashMap<>();
        long seenId;
        long entriesHeapBytes;

        /** The rows below this id were there when the node took the shard. It is 0 until the store has been read. */
        long foundBelow;

        boolean releasing;
    }

    private final TelegramEvents events;
    private final Ledger ledger;
    private final Map<String, OwnedShard> byShard = new HashMap<>();
    private final TrySchedule schedule = new TrySchedule();
    /** The ids of the rows to delete, each with the backlog that waits for the deletion, if there is one. */
    private final Map<Long, Optional<Backlog>> removals = new LinkedHashMap<>();

    private long cursor;

    Backlogs(TelegramEvents events, Ledger ledger) {
        this.events = events;
        this.ledger = ledger;
    }

    /** Takes over a shard. The store is read again from its start, to find the shard's rows. */
    void hold(String shard) {
        if (byShard.putIfAbsent(shard, new OwnedShard()) == null) cursor = 0;
    }

    /** Returns true once the shard is released, so that another node may send its telegrams. */
    boolean release(String shard, boolean force) {
        OwnedShard owned = byShard.get(shard);
        if (owned == null) return true;
        owned.releasing = true;
        if (!force && owned.backlogs.values().stream().anyMatch(Backlog::isBusy)) return false;
        for (Backlog backlog : owned.backlogs.values()) {
            backlog.forget();
            for (Backlog.Entry entry : backlog.entries()) {
                events.onLeftInStore(entry.copyId(), backlog.destination());
                depth(backlog).removeStored();
            }
        }
        byShard.remove(shard);
        return true;
    }

    long cursor() {
        return cursor;
    }

    /**
     * Adds the rows that follow the id {@code after}. Rows with an id below {@code recoveredBelow} are from an earlier
     * run, so the ledger has not counted them.
     */
    void addRows(long after, List<StoredRow> rows, long nextId, long recoveredBelow, long nowNs) {
        for (OwnedShard owned : byShard.values()) {
            if (owned.foundBelow == 0) owned.foundBelow = nextId;
        }
        if (after != cursor || rows.isEmpty()) return; // A new shard has reset the cursor meanwhile.
        for (StoredRow row : rows) {
            String shard =
                    ShardNames.of(row.destination().port(), row.destination().subscriber());
            OwnedShard owned = byShard.get(shard);
            if (owned == null || row.rowId() <= owned.seenId || removals.containsKey(row.rowId())) continue;
            owned.seenId = row.rowId();
            Backlog backlog = owned.backlogs.computeIfAbsent(
                    row.destination(), destination -> new Backlog(destination, shard, nowNs));
            events.onFoundInStore(row.copyId(), row.destination(), row.rowId() < recoveredBelow);
            owned.entriesHeapBytes += backlog.add(row).heapBytes();
            depth(backlog).addStored();
            if (backlog.size() > 1 || backlog.isBusy()) continue;
            if (row.rowId() < owned.foundBelow) schedule.addFound(backlog, nowNs);
            else schedule.addAtOnce(backlog);
        }
        cursor = rows.get(rows.size() - 1).rowId();
    }

    /** Returns the backlogs whose first telegram is due, and marks them as busy. */
    List<Backlog> due(long nowNs) {
        List<Backlog> due = new ArrayList<>();
        long bytes = 0;
        while (due.size() < MAX_DUE && bytes < MAX_DUE_BYTES) {
            List<Backlog> round = schedule.nextRound(nowNs);
            if (round.isEmpty()) break;
            for (Backlog backlog : round) {
                if (backlog.isForgotten() || shardOf(backlog).releasing) continue;
                backlog.setBusy(true);
                due.add(backlog);
                bytes += backlog.first().size();
            }
        }
        return due;
    }

    long untilDueNs(long nowNs, long longestNs) {
        return schedule.untilDueNs(nowNs, longestNs);
    }

    /** An estimate of the memory that the backlogs take. */
    long heapBytes() {
        long bytes = 0;
        for (OwnedShard owned : byShard.values()) {
            bytes += (long) owned.backlogs.size() * BACKLOG_HEAP_BYTES + owned.entriesHeapBytes;
        }
        return bytes;
    }

    void delivered(Backlog backlog, Telegram telegram, long latencyNs) {
        if (!backlog.isForgotten()) events.onDelivered(telegram, latencyNs);
        backlog.backoff().reset();
        schedule.onDelivered(backlog);
        end(backlog);
    }

    /** A temporary failure is retried after a back-off, or at the telegram's expiry if that is sooner. */
    void failed(
            Backlog backlog,
            TelegramDetails telegram,
            DropReason reason,
            boolean isPermanent,
            long nowNs,
            long expiresNs) {
        int gatewayId = backlog.destination().port();
        if (isPermanent || !TEMPORARY.contains(reason)) {
            if (!backlog.isForgotten()) events.onDropped(telegram, gatewayId, reason);
            end(backlog);
            return;
        }
        events.onPostponed(telegram, gatewayId, reason);
        backlog.setBusy(false);
        long delayNs = backlog.backoff().nextJitteredDelayNs(ThreadLocalRandom.current());
        schedule.addRetry(backlog, nowNs + Math.min(expiresNs - nowNs, delayNs));
    }

    private void end(Backlog backlog) {
        removals.put(backlog.first().rowId(), Optional.of(backlog));
        Backlog.Entry ended = backlog.removeFirst();
        if (!backlog.isForgotten()) uncount(backlog, ended);
    }

    private void uncount(Backlog backlog, Backlog.Entry entry) {
        shardOf(backlog).entriesHeapBytes -= entry.heapBytes();
        depth(backlog).removeStored();
    }

    private OwnedShard shardOf(Backlog backlog) {
        return requireNonNull(byShard.get(backlog.shard()));
    }

    Stream<Backlog> all() {
        return byShard.values().stream().flatMap(owned -> owned.backlogs.values().stream());
    }

    long purge(Predicate<Address> chosen) {
        long dropped = 0;
        for (Backlog backlog : all().filter(it -> chosen.test(it.destination())).toList()) {
            dropped += drop(backlog, entry -> true, DropReason.PURGED);
        }
        return dropped;
    }

    /** Drops those of the rows that a block stops, wherever they are in their backlogs. */
    void dropBlocked(List<StoredRow> rows, BlockedSubscribers blocked) {
        if (blocked.isEmpty()) return;
        Map<Address, Set<Long>> idsByDestination = new HashMap<>();
        for (StoredRow row : rows) {
            // Such a row may be an order of the switch's own. Its whole telegram is checked when its turn comes.
            if (row.source().equals(row.destination())) continue;
            if (blocked.contains(row.source()) || blocked.contains(row.destination())) {
                idsByDestination
                        .computeIfAbsent(row.destination(), first -> new HashSet<>())
                        .add(row.rowId());
            }
        }
        idsByDestination.forEach((destination, ids) -> {
            OwnedShard owned = byShard.get(ShardNames.of(destination.port(), destination.subscriber()));
            Backlog backlog = owned == null ? null : owned.backlogs.get(destination);
            if (backlog != null) drop(backlog, entry -> ids.contains(entry.rowId()), DropReason.BLOCKED);
        });
    }

    private int drop(Backlog backlog, Predicate<Backlog.Entry> chosen, DropReason reason) {
        List<Backlog.Entry> dropped = backlog.remove(chosen);
        for (Backlog.Entry entry : dropped) {
            removals.put(entry.rowId(), Optional.empty());
            events.onDropped(
                    entry.boundFor(backlog.destination()), backlog.destination().port(), reason);
            uncount(backlog, entry);
        }
        if (backlog.size() == 0 && !backlog.isBusy()) {
            backlog.forget();
            shardOf(backlog).backlogs.remove(backlog.destination());
        }
        return dropped.size();
    }

    List<Long> removals(int limit) {
        return removals.keySet().stream().limit(limit).toList();
    }

    void removed(List<Long> ids) {
        for (long id : ids) {
            requireNonNull(removals.remove(id))
                    .filter(backlog -> !backlog.isForgotten())
                    .ifPresent(backlog -> {
                        backlog.setBusy(false);
                        if (backlog.size() > 0) schedule.addAtOnce(backlog);
                        else shardOf(backlog).backlogs.remove(backlog.destination());
                    });
        }
    }

    private QueueDepth depth(Backlog backlog) {
        return ledger.depth(backlog.destination().port());
    }
}
