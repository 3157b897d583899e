package dataswitch.actors.store;

import static java.util.stream.Collectors.joining;

import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.StoreSettings;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The store's SQL, which is the same for SQLite and PostgreSQL. Every writer first locks the single row of totals. So
 * rows become visible in the order of their ids, and a reader that follows the ids misses no row.
 */
final class TelegramTable implements AutoCloseable {
    private final java.sql.Connection connection;
    private final TelegramColumns columns;

    /** The next id to be given, and the bytes in use. */
    record Totals(long nextId, long usedBytes) {}

    /** Decides which telegrams of a commit fit. */
    @FunctionalInterface
    interface Room {
        boolean tryReserve(Telegram telegram, long usedBytes);
    }

    private TelegramTable(java.sql.Connection connection, WallClock clock) {
        this.columns = new TelegramColumns(clock);
        this.connection = connection;
    }

    static TelegramTable open(StoreSettings settings, WallClock clock) throws SQLException {
        java.sql.Connection connection = DatabaseOpener.open(settings);
        TelegramTable table = new TelegramTable(connection, clock);
        try (Statement statement = connection.createStatement()) {
            // SQLite then keeps its lock, so that a second node on the same file fails instead of delivering twice.
            if (settings.url().isEmpty()) statement.execute("PRAGMA locking_mode = EXCLUSIVE");
            table.change(0, 0);
            connection.commit();
            return table;
        } catch (SQLException e) {
            table.close();
            throw e;
        }
    }

    Totals totals() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT next_id, used_bytes FROM store_totals")) {
            row.next();
            Totals totals = new Totals(row.getLong(1), row.getLong(2));
            connection.commit();
            return totals;
        }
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

    /** Removes and adds in one transaction. Returns, for each addition, whether there was room for it. */
    BitSet commit(Collection<Long> removals, List<Telegram> additions, Room room) throws SQLException {
        Totals before = change(additions.size(), 0);
        long usedBytes = before.usedBytes - (removals.isEmpty() ? 0 : delete("id IN (" + list(removals) + ")"));
        BitSet fitted = new BitSet();
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO telegram (" + TelegramColumns.ALL + ") VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?)")) {
            for (int i = 0; i < additions.size(); i++) {
                Telegram telegram = additions.get(i);
                if (!room.tryReserve(telegram, usedBytes)) continue;
                usedBytes += StoredRow.sizeOf(telegram);
                fitted.set(i);
                columns.bind(insert, before.nextId - additions.size() + i, telegram);
                insert.addBatch();
            }
            insert.executeBatch();
        }
        change(0, usedBytes - before.usedBytes);
        connection.commit();
        return fitted;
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
