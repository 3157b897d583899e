package dataswitch.node.backup;

import dataswitch.actors.store.BackedUpDatabase;
import dataswitch.actors.store.Sql;
import dataswitch.actors.store.StoreTasks;
import dataswitch.node.admin.ClusterAdminService;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.RecordsRequest;
import dataswitch.node.admin.Replies;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One backup of a running node. All snapshots are taken at the start, so they agree however long the writing takes.
 * Its methods block.
 */
public final class Backup implements AutoCloseable {
    /** SQLite's store, and the first row id that is later than the backup. */
    private record PagedStore(StoreTasks tasks, long endId) {}

    private final ClusterAdminService cluster;
    private final boolean isPostgres;
    private final Transactions snapshots = new Transactions();
    private final Set<String> otherNodes = new TreeSet<>();
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, Bytes> configuration = new TreeMap<>();
    private final Instant created;
    private @Nullable PagedStore pagedStore;

    private Backup(ClusterAdminService cluster) {
        this.cluster = cluster;
        this.isPostgres = cluster.settings().node().store().isPostgres();
        this.created = cluster.clock().instant();
    }

    /** {@code configuration} gives the content of each file by its name. */
    public static Backup begin(ClusterAdminService cluster, Supplier<Map<String, Bytes>> configuration)
            throws SQLException, IOException {
        Backup backup = new Backup(cluster);
        try {
            backup.flush(true, "journal");
            backup.flush(false, "usage");
            backup.configuration.putAll(configuration.get());
            backup.takeSnapshots();
            return backup;
        } catch (SQLException | IOException | RuntimeException e) {
            backup.close();
            throw e;
        }
    }

    private void flush(boolean journal, String what) {
        Replies<RecordsRequest.Flushed> replies = cluster.ask(new RecordsRequest.Flush(journal))
                .toCompletableFuture()
                .join();
        for (Replies.Reply<RecordsRequest.Flushed> reply : replies.all()) {
            if (!isPostgres && !reply.isSelf()) {
                otherNodes.add(reply.node());
            } else if (!reply.answer().map(RecordsRequest.Flushed::written).orElse(false)) {
                warnings.add(
                        "Node " + reply.node() + " has not confirmed that its latest " + what + " is in the backup.");
            }
        }
    }

    private void takeSnapshots() throws SQLException, IOException {
        if (isPostgres) {
            Connection connection = snapshots.beginOnPostgres(
                    cluster.settings().node().store(),
                    "dataswitch backup",
                    "ISOLATION LEVEL REPEATABLE READ, READ ONLY");
            Sql.number(connection, "SELECT COUNT(*) FROM store_totals"); // A snapshot starts with the first read.
            return;
        }
        for (BackedUpDatabase database : EnumSet.complementOf(EnumSet.of(BackedUpDatabase.STORE))) {
            Connection connection = database.openSqliteIfPresent(
                            cluster.operations().nodeFiles())
                    .orElse(null);
            if (connection == null) continue;
            snapshots.put(database, connection);
            Sql.number(connection, "SELECT COUNT(*) FROM sqlite_master");
        }
        StoreTasks store = cluster.operations().store().tasks().orElse(null);
        if (store != null) {
            pagedStore = new PagedStore(
                    store, store.call(connection -> Sql.number(connection, "SELECT next_id FROM store_totals")));
        }
    }

    /** Leaves the stream open. */
    public Manifest writeTo(OutputStream out) throws SQLException, IOException {
        try (ArchiveWriter archive = new ArchiveWriter(out)) {
            if (pagedStore != null) write(pagedStore, archive);
            for (Map.Entry<BackedUpDatabase, Connection> snapshot :
                    snapshots.byDatabase().entrySet()) {
                Connection connection = snapshot.getValue();
                for (String table : snapshot.getKey().tables()) {
                    if (!exists(connection, table)) continue;
                    archive.add(
                            Manifest.entryName(snapshot.getKey(), table),
                            entry -> TableDump.write(connection, table, entry));
                }
            }
            for (Map.Entry<String, Bytes> file : configuration.entrySet()) {
                archive.add(Manifest.CONFIGURATION + file.getKey(), entry -> {
                    entry.write(file.getValue().toArray());
                    return 0;
                });
            }
            Manifest manifest = new Manifest(
                    Manifest.FORMAT,
                    UUID.randomUUID().toString(),
                    Json.time(created),
                    cluster.settings().node().name(),
                    List.copyOf(otherNodes),
                    warnings,
                    archive.entries());
            archive.finish(manifest);
            return manifest;
        }
    }

    private static void write(PagedStore store, ArchiveWriter archive) throws SQLException, IOException {
        for (String table : BackedUpDatabase.STORE.tables()) {
            archive.add(Manifest.entryName(BackedUpDatabase.STORE, table), entry -> {
                if (!table.equals("store_totals")) {
                    return TableDump.writeInPages(store.tasks, table, store.endId, entry);
                }
                entry.write(TableDump.whole(store.tasks, table).toArray());
                return 1;
            });
        }
    }

    /** A node creates a database's tables only when it first needs them. */
    private boolean exists(Connection connection, String table) throws SQLException {
        String query = isPostgres
                ? "SELECT COUNT(to_regclass('" + table + "'))"
                : "SELECT COUNT(*) FROM sqlite_master WHERE name = '" + table + "'";
        return Sql.number(connection, query) > 0;
    }

    @Override
    public void close() {
        snapshots.close();
    }
}
