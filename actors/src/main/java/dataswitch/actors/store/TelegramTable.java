package dataswitch.actors.store;

import static java.util.stream.Collectors.joining;

import dataswitch.actors.telegram.Telegram;
import dataswitch.config.StoreSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The store's SQL, which is the same for SQLite and PostgreSQL. Every writer first locks the single row of totals. So
 * rows become visible in the order of their ids, and a reader that follows the ids misses no row.
 */
final class TelegramTable implements AutoCloseable {
    private static final String POSTGRES_NOW_MS = "CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000 AS BIGINT)";

    private final Connection connection;
    private final StoreClock clock;
    private final TelegramColumns columns;
    private final boolean isPostgres;

    /** The next id to be given, and the bytes in use. */
    record Totals(long nextId, long usedBytes) {}

    /** How many telegrams a destination has in the store, and their own bytes. */
    record BacklogSize(long count, long bytes) {}

    /** Identifies a transaction that adds telegrams. {@code token} is a random number. */
    record CommitId(String node, long token) {}

    /** Decides which telegrams of a commit fit. It is asked once for each, in order. */
    @FunctionalInterface
    interface Room {
        boolean tryReserve(Telegram telegram, long usedBytes);
    }

    private TelegramTable(Connection connection, StoreClock clock, boolean isPostgres) {
        this.connection = connection;
        this.clock = clock;
        this.columns = new TelegramColumns(clock);
        this.isPostgres = isPostgres;
    }

    /** Returns only after every earlier transaction of this node has ended, since it takes the writers' lock. */
    static TelegramTable open(StoreSettings settings, StoreClock clock) throws SQLException {
        Connection connection = DatabaseOpener.open(settings);
        TelegramTable table = new TelegramTable(connection, clock, settings.isPostgres());
        try (Statement statement = connection.createStatement()) {
            // SQLite then keeps its lock, so that a second node on the same file fails instead of delivering twice.
            if (!settings.isPostgres()) statement.execute("PRAGMA locking_mode = EXCLUSIVE");
            table.change(0, 0);
            connection.commit();
            if (!settings.isPostgres()) DatabaseOpener.reserveRoomForDeletions(settings);
            else StoreOrigin.holdIfRestored(connection);
            table.totals();
            return table;
        } catch (SQLException e) {
            table.close();
            throw e;
        }
    }

    Connection connection() {
        return connection;
    }

    /** Also keeps the store's clock in step. */
    Totals totals() throws SQLException {
        long askedNs = clock.nowNs();
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT next_id, used_bytes, clock_shift_ms, "
                        + (isPostgres ? POSTGRES_NOW_MS : clock.timeOfDayMs()) + " FROM store_totals")) {
            row.next();
            Totals totals = new Totals(row.getLong(1), row.getLong(2));
            long shiftMs = row.getLong(3);
            OptionalLong newShiftMs = clock.onReading(row.getLong(4), shiftMs, askedNs);
            if (newShiftMs.isPresent()) {
                Sql.update(
                        connection,
                        "UPDATE store_totals SET clock_shift_ms = ? WHERE clock_shift_ms = ?",
                        newShiftMs.getAsLong(),
                        shiftMs);
            }
            connection.commit();
            return totals;
        }
    }

    /** A destination without telegrams is left out. */
    Map<Address, BacklogSize> backlogSizes(int gatewayId, List<Subscriber> subscribers) throws SQLException {
        Map<Address, BacklogSize> sizes = new HashMap<>();
        try (PreparedStatement select = connection.prepareStatement("SELECT subscriber, gateway, COUNT(*), SUM(size)"
                + " FROM telegram WHERE gateway = " + gatewayId + " AND subscriber IN ("
                + String.join(",", Collections.nCopies(subscribers.size(), "?")) + ") GROUP BY gateway, subscriber")) {
            for (int i = 0; i < subscribers.size(); i++) {
                select.setString(i + 1, AddressColumns.text(subscribers.get(i)));
            }
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    long count = rows.getLong(3);
                    sizes.put(
                            AddressColumns.address(rows, 1),
                            new BacklogSize(count, rows.getLong(4) - count * StoredRow.OVERHEAD_BYTES));
                }
            }
        }
        connection.commit();
        return sizes;
    }

    Map<Integer, Long> bytesByGateway() throws SQLException {
        Map<Integer, Long> bytes = new HashMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT gateway, SUM(size) FROM telegram GROUP BY gateway")) {
            while (rows.next()) bytes.put(rows.getInt(1), rows.getLong(2));
        }
        connection.commit();
        return bytes;
    }

    /** Removes rows, and adds the telegrams for which there is room, in one transaction. */
    void commit(Collection<Long> removals, List<Telegram> additions, Room room, CommitId id) throws SQLException {
        Totals before = change(additions.size(), 0);
        long usedBytes = before.usedBytes - (removals.isEmpty() ? 0 : delete("id IN (" + list(removals) + ")"));
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO telegram (" + TelegramColumns.ALL + ") VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)")) {
            for (int i = 0; i < additions.size(); i++) {
                Telegram telegram = additions.get(i);
                if (!room.tryReserve(telegram, usedBytes)) continue;
                usedBytes += StoredRow.sizeOf(telegram);
                columns.bind(insert, before.nextId - additions.size() + i, telegram);
                insert.addBatch();
            }
            insert.executeBatch();
        }
        change(0, usedBytes - before.usedBytes);
        if (!additions.isEmpty()) mark(id);
        connection.commit();
    }

    private void mark(CommitId id) throws SQLException {
        try (PreparedStatement upsert = connection.prepareStatement("INSERT INTO store_commit (node, token)"
                + " VALUES (?,?) ON CONFLICT (node) DO UPDATE SET token = excluded.token")) {
            upsert.setString(1, id.node);
            upsert.setLong(2, id.token);
            upsert.executeUpdate();
        }
    }

    /** Whether this was its node's last commit with additions. */
    boolean wasCommitted(CommitId id) throws SQLException {
        boolean found = Sql.number(connection, "SELECT COUNT(*) FROM store_commit WHERE token = ?", id.token) > 0;
        connection.commit();
        return found;
    }

    /** Returns the totals after the change. */
    private Totals change(int ids, long bytes) throws SQLException {
        try (PreparedStatement update = connection.prepareStatement(
                "UPDATE store_totals SET next_id = next_id + ?, used_bytes = used_bytes + ? RETURNING next_id,"
                        + " used_bytes")) {
            update.setLong(1, ids);
            update.setLong(2, bytes);
            try (ResultSet row = update.executeQuery()) {
                row.next();
                return new Totals(row.getLong(1), row.getLong(2));
            }
        }
    }

    /** Returns how many bytes were freed. */
    private long delete(String condition) throws SQLException {
        long bytes = 0;
        try (Statement statement = connection.createStatement();
                ResultSet rows =
                        statement.executeQuery("DELETE FROM telegram WHERE " + condition + " RETURNING size")) {
            while (rows.next()) bytes += rows.getLong(1);
        }
        return bytes;
    }

    /** Returns how many bytes were freed. */
    long deleteExpiredBefore(long timeMs) throws SQLException {
        change(0, 0);
        long bytes = delete("expires_ms < " + timeMs);
        change(0, -bytes);
        connection.commit();
        return bytes;
    }

    List<StoredRow> rowsAfter(long rowId, int limit) throws SQLException {
        List<StoredRow> found = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT " + TelegramColumns.ROW + " FROM telegram WHERE id > "
                        + rowId + " ORDER BY id LIMIT " + limit)) {
            while (rows.next()) found.add(TelegramColumns.readRow(rows));
        }
        connection.commit();
        return found;
    }

    Map<Long, Telegram> load(Collection<Long> rowIds) throws SQLException {
        Map<Long, Telegram> telegrams = new HashMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(
                        "SELECT " + TelegramColumns.ALL + " FROM telegram WHERE id IN (" + list(rowIds) + ")")) {
            while (rows.next()) telegrams.put(rows.getLong(1), columns.readTelegram(rows));
        }
        connection.commit();
        return telegrams;
    }

    private static String list(Collection<Long> ids) {
        return ids.stream().map(String::valueOf).collect(joining(","));
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException broken) {
            // There is nothing left to release.
        }
    }
}
