package dataswitch.node.emergency;

import dataswitch.actors.store.Database;
import dataswitch.node.admin.Json;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;

/** Keeps the table {@code emergency} like a node's book. On PostgreSQL all nodes write the same table. */
final class EmergencyTable {
    private static final String UPSERT = "INSERT INTO emergency (id, progress, entry) VALUES (?, ?, ?)"
            + " ON CONFLICT (id) DO UPDATE SET progress = excluded.progress, entry = excluded.entry"
            + " WHERE excluded.progress >= emergency.progress AND excluded.entry <> emergency.entry";

    /** The bits of {@code progress} that count reports. The state is above them. */
    private static final int REPORT_BITS = 48;

    private final Database database;
    private final EmergencyBook book;
    private final SerialTask<Boolean> saving;
    private CompletableFuture<Boolean> loading = CompletableFuture.completedFuture(false);
    private volatile long savedUpTo;
    private volatile boolean hasFailed;

    EmergencyTable(Database database, EmergencyBook book, Executor executor) {
        this.saving = new SerialTask<>(this::startSave, executor);
        this.database = database;
        this.book = book;
    }

    /** Reads the table into the book, unless that is under way or has succeeded. Creates nothing on disk. */
    synchronized CompletionStage<Boolean> load() {
        if (!loading.isDone() || loading.join()) return loading;
        loading = database.exists()
                ? database.read(EmergencyTable::read).thenAccept(book::merge).handle((done, failure) -> failure == null)
                : CompletableFuture.completedFuture(true);
        return loading;
    }

    synchronized boolean isLoaded() {
        return loading.getNow(false);
    }

    /** Whether the last save has failed. */
    boolean hasFailed() {
        return hasFailed;
    }

    private static List<Emergency> read(Connection connection) throws SQLException {
        List<Emergency> entries = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT entry FROM emergency")) {
            while (rows.next()) Json.parse(rows.getString(1), Emergency.class).ifPresent(entries::add);
        }
        return entries;
    }

    /** Writes what has changed, on another thread. The result says whether all changes so far are on disk. */
    CompletionStage<Boolean> save() {
        return saving.run();
    }

    private CompletableFuture<Boolean> startSave() {
        EmergencyBook.Changes changes = book.changesAfter(savedUpTo, Integer.MAX_VALUE);
        List<String> forgotten = book.forgotten();
        if (changes.entries().isEmpty() && forgotten.isEmpty()) return CompletableFuture.completedFuture(true);
        Database.Work<Boolean> work = connection -> {
            write(connection, changes.entries());
            delete(connection, forgotten);
            return false;
        };
        boolean erases = changes.entries().stream().anyMatch(Emergency::hidden);
        return (erases ? database.erase(work) : database.write(work)).handle((written, failure) -> {
            hasFailed = failure != null;
            if (failure != null) return false;
            savedUpTo = changes.upTo();
            book.onDeleted(forgotten);
            return true;
        });
    }

    private static void write(Connection connection, List<Emergency> entries) throws SQLException {
        try (PreparedStatement upsert = connection.prepareStatement(UPSERT)) {
            // Sorted, so that nodes lock their rows in the same order.
            for (Emergency entry :
                    entries.stream().sorted(Comparator.comparing(Emergency::id)).toList()) {
                upsert.setString(1, entry.id());
                upsert.setLong(2, progressOf(entry));
                upsert.setString(3, Json.write(entry));
                upsert.addBatch();
            }
            upsert.executeBatch();
        }
    }

    private static long progressOf(Emergency entry) {
        long stage = switch (entry.state()) {
            case OPEN -> 0;
            case ACKNOWLEDGED -> 1;
            case CLOSED -> entry.hidden() ? 3 : 2;
        };
        return (stage << REPORT_BITS) + entry.reports();
    }

    private static void delete(Connection connection, List<String> ids) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement("DELETE FROM emergency WHERE id = ?")) {
            for (String id : ids.stream().sorted().toList()) {
                delete.setString(1, id);
                delete.addBatch();
            }
            delete.executeBatch();
        }
    }
}
