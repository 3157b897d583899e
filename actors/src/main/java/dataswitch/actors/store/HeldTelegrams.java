package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.ledger.Gauges;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.streams.CopyId;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The telegrams that a restore has brought back. They may have been delivered since the backup, so they wait for an
 * operator. They are outside the ledger until they are released or purged, and then count as copied. The public
 * methods block.
 */
public final class HeldTelegrams {
    private static final Logger LOG = LoggerFactory.getLogger(HeldTelegrams.class);
    private static final long RECOUNT_NS = SECONDS.toNanos(1);

    /** One held copy. */
    public record Held(
            CopyId copyId, Address source, Address destination, int bytes, Instant arrived, Instant expires) {}

    /** The counts are of all telegrams that match, and {@code oldest} has the first of them. */
    public record Listing(Map<Integer, Long> countByGateway, List<Held> oldest) {}

    /** Moves rows out of the table, and commits. */
    @FunctionalInterface
    private interface Move {
        void apply(Connection connection, List<StoredRow> rows) throws SQLException;
    }

    private final Store.Parts parts;
    private final StoreTasks tasks;
    private final StoreClock clock;
    private volatile long count;
    private long nextCountNs;

    HeldTelegrams(PrometheusRegistry registry, Store.Parts parts, StoreTasks tasks, StoreClock clock) {
        this.parts = parts;
        this.tasks = tasks;
        this.clock = clock;
        this.nextCountNs = clock.nowNs();
        Gauges.register(
                registry,
                "dataswitch_store_held_telegrams",
                "Restored telegrams that wait for an operator to release or purge them.",
                () -> count);
    }

    /** For the store's thread. Another node may have changed the count. */
    void recountIfDue(Connection connection) throws SQLException {
        if (clock.nowNs() - nextCountNs < 0) return;
        long before = count;
        count = HeldTable.count(connection);
        connection.commit();
        nextCountNs = clock.nowNs() + RECOUNT_NS;
        if (count > before) {
            LOG.warn(
                    "{} restored telegrams are held, since they may have been delivered already. List them with"
                            + " 'dataswitch held', and release or purge them.",
                    count);
        }
    }

    public Listing list(HeldFilter filter, int limit) throws SQLException {
        return tasks.call(connection -> new Listing(
                HeldTable.countByGateway(connection, filter),
                HeldTable.rows(connection, filter, 0, limit).stream()
                        .map(this::heldOf)
                        .toList()));
    }

    private Held heldOf(HeldTable.Row row) {
        return new Held(
                row.stored().copyId(),
                row.source(),
                row.stored().destination(),
                row.stored().size() - StoredRow.OVERHEAD_BYTES,
                timeOf(row.arrivedMs()),
                timeOf(row.expiresMs()));
    }

    private Instant timeOf(long storeMs) {
        return Instant.EPOCH.plusNanos(parts.clock().toEpochNs(clock.toNodeNs(storeMs)));
    }

    /** Puts the telegrams back into the store, oldest first. {@code progress} gets the count of each commit. */
    public void release(HeldFilter filter, LongConsumer progress) throws SQLException {
        moveAll(filter, progress, (connection, rows) -> {
            HeldTable.release(connection, rows);
            connection.commit();
            for (StoredRow row : rows) {
                // As for a new telegram: this node hands it to the store, and the owner of its shard takes it from
                // there.
                parts.ledger().onFoundInStore(row.copyId(), row.destination(), true);
                parts.ledger().onLeftInStore(row.copyId(), row.destination());
            }
        });
    }

    /** Drops the telegrams as purged. {@code progress} gets the count of each commit. */
    public void purge(HeldFilter filter, LongConsumer progress) throws SQLException {
        moveAll(filter, progress, (connection, rows) -> {
            List<Telegram> telegrams = HeldTable.load(connection, rows, new TelegramColumns(clock));
            HeldTable.delete(connection, rows);
            connection.commit();
            for (Telegram telegram : telegrams) {
                parts.events().onFoundInStore(new CopyId(telegram.id(), telegram.copy()), telegram.destination(), true);
                parts.events().onDropped(telegram, DropReason.PURGED);
            }
        });
    }

    private void moveAll(HeldFilter filter, LongConsumer progress, Move move) throws SQLException {
        for (long lastId = 0; ; ) {
            long afterId = lastId;
            List<StoredRow> moved = tasks.call(connection -> {
                List<StoredRow> rows = HeldTable.lockNext(connection, filter, afterId);
                if (!rows.isEmpty()) move.apply(connection, rows);
                count = HeldTable.count(connection);
                return rows;
            });
            if (moved.isEmpty()) return;
            progress.accept(moved.size());
            lastId = moved.get(moved.size() - 1).rowId();
        }
    }
}
