package dataswitch.actors.store;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.cluster.ShardNames;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.ledger.QueueDepth;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.streams.CopyId;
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

/**
 * The stored telegrams of the shards that this node owns. Decides when each is tried, and applies the result of each
 * try.
 */
final class Backlogs {
    private static final int MAX_DUE = 1000;
    private static final long MAX_DUE_BYTES = 8 << 20;
    /** The failures that are worth a retry. */
    private static final Set<DropReason> TEMPORARY =
            Set.of(DropReason.SEND_FAILED, DropReason.QUEUE_FULL, DropReason.SHUTDOWN);

    private record NextTry(Backlog backlog, long dueNs) {}

    private static final class OwnedShard {
        final Map<Address, Backlog> backlogs = new HashMap<>();
        long seenId;
        boolean releasing;
    }

    private final TelegramEvents events;
    private final Ledger ledger;
    private final Map<String, OwnedShard> byShard = new HashMap<>();
    private final Queue<NextTry> nextTries = new PriorityQueue<>((one, other) -> Long.signum(one.dueNs - other.dueNs));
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
    void addRows(long after, List<StoredRow> rows, SwitchSettings settings, long recoveredBelow, long nowNs) {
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
            GatewaySettings gateway = settings.gateways().get(row.destination().port());
            if (backlog.size() > 0 && gateway != null && !backlog.fits(row, gateway.queue())) {
                reportDrop(backlog, row.copyId(), row.fromGateway(), DropReason.QUEUE_FULL);
                removals.put(row.rowId(), Optional.empty());
                continue;
            }
            backlog.add(row);
            depth(backlog).addStored();
            if (backlog.size() == 1 && !backlog.isBusy()) nextTries.add(new NextTry(backlog, nowNs));
        }
        cursor = rows.get(rows.size() - 1).rowId();
    }

    /** Returns the backlogs whose first telegram is due, and marks them as busy. */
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

    void delivered(Backlog backlog, Telegram telegram, long latencyNs) {
        if (!backlog.isForgotten()) events.onDelivered(telegram, latencyNs);
        backlog.backoff().reset();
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
        nextTries.add(new NextTry(backlog, nowNs + Math.min(expiresNs - nowNs, delayNs)));
    }

    private void end(Backlog backlog) {
        removals.put(backlog.first().rowId(), Optional.of(backlog));
        backlog.removeFirst();
        if (!backlog.isForgotten()) depth(backlog).removeStored();
    }

    Stream<Backlog> all() {
        return byShard.values().stream().flatMap(owned -> owned.backlogs.values().stream());
    }

    long purge(Predicate<Address> chosen) {
        long dropped = 0;
        for (Backlog backlog : all().filter(it -> chosen.test(it.destination())).toList()) {
            for (Backlog.Entry entry : backlog.clear()) {
                removals.put(entry.rowId(), Optional.empty());
                reportDrop(backlog, entry.copyId(), entry.fromGateway(), DropReason.PURGED);
                depth(backlog).removeStored();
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

    private void reportDrop(Backlog backlog, CopyId copyId, int fromGateway, DropReason reason) {
        events.onDropped(
                TelegramDetails.boundFor(copyId, fromGateway, backlog.destination()),
                backlog.destination().port(),
                reason);
    }

    private QueueDepth depth(Backlog backlog) {
        return ledger.depth(backlog.destination().port());
    }
}
