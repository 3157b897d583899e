package dataswitch.actors.store;

import static java.util.stream.Collectors.joining;

import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The SQL of held telegrams. Every change takes the writers' lock first, so two nodes cannot move the same row. The
 * caller commits.
 */
public final class HeldTable {
    /** New telegrams wait while rows are moved, so one transaction moves only so much. */
    private static final int ROWS_PER_TURN = 1000;

    private static final long BYTES_PER_TURN = 8 << 20;

    /** The times are those of the {@link StoreClock}. */
    record Row(StoredRow stored, Address source, long arrivedMs, long expiresMs) {}

    private HeldTable() {}

    static void lockStore(Connection connection) throws SQLException {
        Sql.update(connection, "UPDATE store_totals SET next_id = next_id");
    }

    static long count(Connection connection) throws SQLException {
        return Sql.number(connection, "SELECT held FROM store_origin");
    }

    /** Sets the totals of a store whose telegrams a restore has all put into the table of held telegrams. */
    public static void recountAfterRestore(Connection connection) throws SQLException {
        long nextId = 1 + Sql.number(connection, "SELECT MAX(id) FROM held_telegram");
        Sql.update(connection, "UPDATE store_totals SET used_bytes = 0");
        Sql.update(connection, "UPDATE store_totals SET next_id = ? WHERE next_id < ?", nextId, nextId);
        Sql.update(connection, "UPDATE store_origin SET held = (SELECT COUNT(*) FROM held_telegram)");
    }

    /** Holds the oldest stored telegrams, and returns how many. Call {@link #lockStore} first. */
    static int holdNext(Connection connection) throws SQLException {
        long lastId = 0;
        long bytes = 0;
        try (Statement select = connection.createStatement();
                ResultSet rows =
                        select.executeQuery("SELECT id, size FROM telegram ORDER BY id LIMIT " + ROWS_PER_TURN)) {
            while (bytes < BYTES_PER_TURN && rows.next()) {
                lastId = rows.getLong(1);
                bytes += rows.getLong(2);
            }
        }
        Sql.update(
                connection,
                "INSERT INTO held_telegram (" + TelegramColumns.ALL + ") SELECT " + TelegramColumns.ALL
                        + " FROM telegram WHERE id <= ?",
                lastId);
        int moved = Sql.update(connection, "DELETE FROM telegram WHERE id <= ?", lastId);
        Sql.update(connection, "UPDATE store_totals SET used_bytes = used_bytes - ?", bytes);
        Sql.update(connection, "UPDATE store_origin SET held = held + ?", moved);
        return moved;
    }

    static Map<Integer, Long> countByGateway(Connection connection, HeldFilter filter) throws SQLException {
        Map<Integer, Long> counts = new TreeMap<>();
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT gateway, COUNT(*) FROM held_telegram WHERE " + filter.condition() + " GROUP BY gateway")) {
            filter.bind(select);
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) counts.put(rows.getInt(1), rows.getLong(2));
            }
        }
        return counts;
    }

    static List<Row> rows(Connection connection, HeldFilter filter, long afterId, int limit) throws SQLException {
        List<Row> found = new ArrayList<>();
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT " + TelegramColumns.ROW + ", expires_ms FROM held_telegram WHERE id > " + afterId + " AND "
                        + filter.condition() + " ORDER BY id LIMIT " + limit)) {
            filter.bind(select);
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    found.add(new Row(
                            TelegramColumns.readRow(rows),
                            AddressColumns.address(rows, 8),
                            rows.getLong(5),
                            rows.getLong(11)));
                }
            }
        }
        return found;
    }

    /** Takes the lock, and returns as many rows as one transaction should move. */
    static List<StoredRow> lockNext(Connection connection, HeldFilter filter, long afterId) throws SQLException {
        lockStore(connection);
        List<StoredRow> turn = new ArrayList<>();
        long bytes = 0;
        for (Row row : rows(connection, filter, afterId, ROWS_PER_TURN)) {
            if (bytes >= BYTES_PER_TURN) break;
            turn.add(row.stored);
            bytes += row.stored.size();
        }
        return turn;
    }

    /** The rows get new row ids, because the nodes look only for rows beyond the last that they have seen. */
    static void release(Connection connection, List<StoredRow> rows) throws SQLException {
        long nextId = Sql.number(connection, "SELECT next_id FROM store_totals");
        String values = TelegramColumns.ALL.replaceFirst("^id,", "?,").replace("telegram_id", "?");
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO telegram (" + TelegramColumns.ALL
                + ") SELECT " + values + " FROM held_telegram WHERE id = ?")) {
            for (StoredRow row : rows) {
                insert.setLong(1, nextId++);
                insert.setString(2, row.copyId().telegram().toString());
                insert.setLong(3, row.rowId());
                insert.addBatch();
            }
            insert.executeBatch();
        }
        Sql.update(
                connection,
                "UPDATE store_totals SET next_id = ?, used_bytes = used_bytes + ?",
                nextId,
                rows.stream().mapToLong(StoredRow::size).sum());
        delete(connection, rows);
    }

    static List<Telegram> load(Connection connection, List<StoredRow> rows, TelegramColumns columns)
            throws SQLException {
        List<Telegram> telegrams = new ArrayList<>();
        try (Statement select = connection.createStatement();
                ResultSet found = select.executeQuery(
                        "SELECT " + TelegramColumns.ALL + " FROM held_telegram WHERE " + among(rows))) {
            while (found.next()) telegrams.add(columns.readTelegram(found));
        }
        return telegrams;
    }

    static void delete(Connection connection, List<StoredRow> rows) throws SQLException {
        int deleted = Sql.update(connection, "DELETE FROM held_telegram WHERE " + among(rows));
        Sql.update(connection, "UPDATE store_origin SET held = held - ?", deleted);
    }

    private static String among(List<StoredRow> rows) {
        return rows.stream().map(row -> String.valueOf(row.rowId())).collect(joining(",", "id IN (", ")"));
    }
}
