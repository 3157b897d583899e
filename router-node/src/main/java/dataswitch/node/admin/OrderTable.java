package dataswitch.node.admin;

import dataswitch.actors.store.Database;
import dataswitch.protocol.Words;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the table {@code operator_order} like a node's entries. On PostgreSQL all nodes write it, and the later entry
 * wins.
 */
final class OrderTable {
    private static final String PAUSE = "pause";
    private static final String BLOCK = "block";
    private static final String UPSERT = "INSERT INTO operator_order (kind, name, at_ms, entry) VALUES (?, ?, ?, ?)"
            + " ON CONFLICT (kind, name) DO UPDATE SET at_ms = excluded.at_ms, entry = excluded.entry"
            + " WHERE excluded.at_ms >= operator_order.at_ms";
    private static final String DELETE = "DELETE FROM operator_order WHERE kind = ? AND name = ? AND at_ms <= ?";

    /** Beyond this, a deletion is not noted. Its row is then deleted after the next start. */
    private static final int MAX_UNSAVED = 10_000;

    private record Key(String kind, String name) {}

    /** Without an entry, the row is to be deleted. */
    private record Row(long atMs, @Nullable Record entry) {}

    private final Database database;

    /** Sorted, so that nodes lock their rows in the same order. */
    private final NavigableMap<Key, Row> unsaved =
            new TreeMap<>(Comparator.comparing(Key::kind).thenComparing(Key::name));

    private Map<Key, Row> wanted = new HashMap<>();

    OrderTable(Database database) {
        this.database = database;
    }

    /** Creates nothing on disk. */
    CompletableFuture<Orders.Known> load() {
        return database.exists()
                ? database.read(OrderTable::read)
                : CompletableFuture.completedFuture(Orders.Known.NOTHING);
    }

    private static Orders.Known read(Connection connection) throws SQLException {
        List<Pauses.PauseEntry> pauses = new ArrayList<>();
        List<BlockEntry> blocks = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT kind, entry FROM operator_order")) {
            while (rows.next()) {
                String kind = rows.getString(1);
                if (kind.equals(PAUSE)) {
                    Json.parse(rows.getString(2), Pauses.PauseEntry.class).ifPresent(pauses::add);
                }
                if (kind.equals(BLOCK)) {
                    Json.parse(rows.getString(2), BlockEntry.class).ifPresent(blocks::add);
                }
            }
        }
        return new Orders.Known(pauses, blocks);
    }

    /** Notes what the table already holds, so that it is not written again. */
    synchronized void onLoaded(Orders.Known loaded) {
        rowsOf(loaded).forEach(wanted::putIfAbsent);
    }

    /** Notes all entries of the node. Returns true if they differ from those of the last call. */
    synchronized boolean update(Orders.Known known) {
        Map<Key, Row> before = wanted;
        Map<Key, Row> after = rowsOf(known);
        if (after.equals(before)) return false;
        after.forEach((key, row) -> {
            if (!row.equals(before.get(key))) unsaved.put(key, row);
        });
        before.forEach((key, row) -> {
            if (after.containsKey(key)) return;
            unsaved.remove(key);
            if (unsaved.size() < MAX_UNSAVED) unsaved.put(key, new Row(row.atMs, null));
        });
        wanted = after;
        return true;
    }

    private static Map<Key, Row> rowsOf(Orders.Known known) {
        Map<Key, Row> rows = new HashMap<>();
        known.words()
                .forEach(pause -> rows.put(
                        new Key(PAUSE, Words.of(pause.kind()) + " " + pause.name()), new Row(pause.atMs(), pause)));
        known.blocksOrNone().forEach(block -> rows.put(new Key(BLOCK, block.key()), new Row(block.atMs(), block)));
        return rows;
    }

    /** The result says whether all entries noted so far are on disk. The database logs a failure. */
    synchronized CompletableFuture<Boolean> save() {
        if (unsaved.isEmpty()) return CompletableFuture.completedFuture(true);
        NavigableMap<Key, Row> rows = new TreeMap<>(unsaved);
        return database.write(connection -> write(connection, rows))
                .thenAccept(this::onSaved)
                .handle((saved, failure) -> failure == null);
    }

    private synchronized void onSaved(Map<Key, Row> rows) {
        rows.forEach(unsaved::remove);
    }

    private static Map<Key, Row> write(Connection connection, Map<Key, Row> rows) throws SQLException {
        try (PreparedStatement upsert = connection.prepareStatement(UPSERT);
                PreparedStatement delete = connection.prepareStatement(DELETE)) {
            for (Map.Entry<Key, Row> row : rows.entrySet()) {
                Record entry = row.getValue().entry;
                PreparedStatement statement = entry == null ? delete : upsert;
                statement.setString(1, row.getKey().kind);
                statement.setString(2, row.getKey().name);
                statement.setLong(3, row.getValue().atMs);
                if (entry != null) statement.setString(4, Json.write(entry));
                statement.executeUpdate();
            }
        }
        return rows;
    }
}
