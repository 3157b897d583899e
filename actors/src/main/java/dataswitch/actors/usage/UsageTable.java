package dataswitch.actors.usage;

import static java.util.stream.Collectors.joining;

import dataswitch.actors.store.Sql;
import dataswitch.protocol.Words;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;

/** The SQL of usage, which is the same for SQLite and PostgreSQL. */
record UsageTable(Connection connection) {
    private static final String KEY = "period, application, gateway, direction, kind, subscriber";
    private static final String AMOUNTS = "telegrams, parts, bytes, dropped, admitted";
    private static final String ADD = "INSERT INTO usage_total (" + KEY + ", " + AMOUNTS
            + ") VALUES (?,?,?,?,?,?,?,?,?,?,?) ON CONFLICT (" + KEY + ") DO UPDATE SET "
            + Stream.of(AMOUNTS.split(", ", -1))
                    .map(column -> column + " = usage_total." + column + " + excluded." + column)
                    .collect(joining(", "));

    /**
     * Adds a run's next batch, unless an earlier try has added it. All nodes lock rows in the order of their keys, so
     * they cannot deadlock.
     */
    void addOnce(Usage.LastSave by, long serial, SortedMap<UsageKey, Amounts> batch) throws SQLException {
        try (PreparedStatement mark = connection.prepareStatement(
                "INSERT INTO usage_batch (run, serial, node, at_ms) VALUES (?,?,?,?) ON CONFLICT (run)"
                        + " DO UPDATE SET serial = excluded.serial, at_ms = excluded.at_ms"
                        + " WHERE usage_batch.serial < excluded.serial")) {
            mark.setLong(1, by.run());
            mark.setLong(2, serial);
            mark.setString(3, by.node());
            mark.setLong(4, by.atMs());
            if (mark.executeUpdate() == 0) return;
        }
        try (PreparedStatement upsert = connection.prepareStatement(ADD)) {
            for (Map.Entry<UsageKey, Amounts> row : batch.entrySet()) {
                bind(upsert, row.getKey());
                upsert.setLong(7, row.getValue().telegrams());
                upsert.setLong(8, row.getValue().parts());
                upsert.setLong(9, row.getValue().bytes());
                upsert.setLong(10, row.getValue().dropped());
                upsert.setLong(11, row.getValue().admitted());
                upsert.addBatch();
            }
            upsert.executeBatch();
        }
    }

    private static void bind(PreparedStatement statement, UsageKey key) throws SQLException {
        statement.setString(1, key.period());
        statement.setString(2, key.account().application());
        statement.setInt(3, key.account().gatewayId());
        statement.setString(4, Words.of(key.account().direction()));
        statement.setString(5, Words.of(key.account().kind()));
        statement.setString(6, key.subscriber());
    }

    List<UsageQuery.Row> rows(UsageQuery query) throws SQLException {
        List<UsageQuery.Row> found = new ArrayList<>();
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT " + KEY + ", " + AMOUNTS + " FROM usage_total WHERE (" + KEY + ") > (?,?,?,?,?,?)"
                        + " AND period <= ? AND ? IN ('', application) AND ? IN ('', subscriber)"
                        + " ORDER BY " + KEY + " LIMIT " + query.limit())) {
            bind(select, query.after());
            select.setString(7, query.lastPeriod());
            select.setString(8, query.application());
            select.setString(9, query.subscriber());
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) found.add(new UsageQuery.Row(keyOf(rows), amountsOf(rows, 7)));
            }
        }
        return found;
    }

    private static UsageKey keyOf(ResultSet row) throws SQLException {
        Account account = new Account(
                row.getString(2),
                row.getInt(3),
                Account.Direction.valueOf(row.getString(4).toUpperCase(Locale.ROOT)),
                Account.Kind.valueOf(row.getString(5).toUpperCase(Locale.ROOT)));
        return new UsageKey(row.getString(1), account, row.getString(6));
    }

    private static Amounts amountsOf(ResultSet row, int first) throws SQLException {
        return new Amounts(
                row.getLong(first),
                row.getLong(first + 1),
                row.getLong(first + 2),
                row.getLong(first + 3),
                row.getLong(first + 4));
    }

    /** Looks each day up by its key, so that other accounts' rows are not read. */
    Amounts totalOf(Account account, YearMonth month) throws SQLException {
        String days = month.atDay(1)
                .datesUntil(month.plusMonths(1).atDay(1))
                .skip(1)
                .map(day -> ", '" + day + "'")
                .collect(joining());
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT SUM(" + AMOUNTS.replace(", ", "), SUM(") + ") FROM usage_total WHERE period IN (?" + days
                        + ") AND application = ? AND gateway = ? AND direction = ? AND kind = ? AND subscriber = ?")) {
            bind(select, new UsageKey(month.atDay(1).toString(), account, ""));
            try (ResultSet row = select.executeQuery()) {
                row.next();
                return amountsOf(row, 1);
            }
        }
    }

    void onCleanStop(long run) throws SQLException {
        Sql.update(connection, "DELETE FROM usage_batch WHERE run = ?", run);
    }

    /** Returns the latest runs that have not stopped cleanly, including those that are still alive. */
    List<Usage.LastSave> lastSaves() throws SQLException {
        List<Usage.LastSave> saves = new ArrayList<>();
        try (Statement select = connection.createStatement();
                ResultSet rows = select.executeQuery(
                        "SELECT node, run, at_ms FROM usage_batch ORDER BY at_ms DESC LIMIT 1000")) {
            while (rows.next()) saves.add(new Usage.LastSave(rows.getString(1), rows.getLong(2), rows.getLong(3)));
        }
        return saves;
    }

    void deleteBefore(YearMonth month) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement("DELETE FROM usage_total WHERE period < ?")) {
            delete.setString(1, month.toString());
            delete.executeUpdate();
        }
    }
}
