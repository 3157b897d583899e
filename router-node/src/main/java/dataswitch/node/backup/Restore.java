package dataswitch.node.backup;

import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.store.BackedUpDatabase;
import dataswitch.actors.store.HeldTable;
import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.store.Sql;
import dataswitch.config.NodeSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Replaces the content of a stopped switch's databases by that of an archive. Nothing is committed until all of it has
 * been loaded.
 */
public final class Restore {
    /** A node writes these without any traffic, so their rows do not count as data. */
    private static final Set<String> HOUSEKEEPING =
            Set.of("store_totals", "journal_horizon", "journal_gap", "usage_batch", "usage_peer");

    /** These always have one row, which must stay if the archive has none. */
    private static final Map<String, String> RESETS = Map.of(
            "store_totals", "UPDATE store_totals SET used_bytes = 0",
            "journal_horizon", "UPDATE journal_horizon SET kept_since_ns = 0");

    /** What to do with a target that has data. */
    public enum Existing {
        REFUSE,
        REPLACE
    }

    private Restore() {}

    /** Returns the folder to which the archive's configuration has been written, if it has one. */
    public static Optional<Path> run(Archive archive, NodeSettings node, Existing existing) throws IOException {
        Manifest manifest = archive.manifest();
        refuseWhatDoesNotFit(manifest, node);
        RestoreMarker marker = RestoreMarker.of(node.store());
        try (NodeFiles files = new NodeFiles(node);
                Transactions transactions = new Transactions()) {
            RestoreTarget.open(node, files, transactions);
            if (existing == Existing.REFUSE && !marker.isFor(manifest)) refuseData(transactions);
            for (Map.Entry<BackedUpDatabase, Connection> target :
                    transactions.byDatabase().entrySet()) {
                load(archive, target.getKey(), target.getValue());
            }
            Optional<Path> configuration =
                    RestoredConfiguration.write(archive, node.store().dataDir());
            marker.set(manifest);
            transactions.commit();
            marker.clear();
            return configuration;
        } catch (SQLException e) {
            // A batch's own message quotes its rows.
            SQLException cause = requireNonNullElse(e.getNextException(), e);
            throw new IOException(
                    "The restore has failed: " + cause.getMessage() + "\nRemove the cause, and run it again.", e);
        } catch (FileSystemException e) {
            throw new IOException("Cannot write " + e.getFile() + ". Run the restore as the node's user.", e);
        }
    }

    private static void refuseWhatDoesNotFit(Manifest manifest, NodeSettings node) throws IOException {
        List<String> tables = Stream.of(BackedUpDatabase.values())
                .flatMap(database -> database.tables().stream().map(table -> Manifest.entryName(database, table)))
                .toList();
        for (Manifest.Entry entry : manifest.entries()) {
            if (!tables.contains(entry.name()) && !RestoredConfiguration.isFile(entry.name())) {
                throw laterRelease("an entry " + entry.name());
            }
        }
        if (manifest.telegrams() > 0 && !RestoreTarget.hasStore(node)) {
            throw new IOException(
                    "The archive has stored telegrams, and a cluster can keep those only in PostgreSQL. Set"
                            + " store.url.");
        }
    }

    static IOException laterRelease(String unknown) {
        return new IOException("The archive has " + Texts.printable(Bytes.utf8(unknown))
                + " that this release does not know. Use the release that wrote it, or a later one.");
    }

    private static void refuseData(Transactions transactions) throws SQLException, IOException {
        Set<String> used = new TreeSet<>();
        for (Map.Entry<BackedUpDatabase, Connection> target :
                transactions.byDatabase().entrySet()) {
            for (String table : target.getKey().tables()) {
                if (!HOUSEKEEPING.contains(table)
                        && Sql.number(target.getValue(), "SELECT 1 FROM " + table + " LIMIT 1") > 0) {
                    used.add(Words.of(target.getKey()));
                }
            }
        }
        if (!used.isEmpty()) {
            throw new IOException("This switch already has data (" + String.join(", ", used)
                    + "). Add --replace to delete all of it and restore the archive.");
        }
    }

    private static void load(Archive archive, BackedUpDatabase database, Connection connection)
            throws SQLException, IOException {
        for (String table : database.tables()) {
            String deletion = "DELETE FROM " + table;
            Sql.update(
                    connection,
                    archive.has(Manifest.entryName(database, table)) ? deletion : RESETS.getOrDefault(table, deletion));
        }
        for (String table : database.tables()) {
            String name = Manifest.entryName(database, table);
            if (!archive.has(name)) continue;
            try (InputStream lines = archive.read(name)) {
                TableLoad.load(lines, connection, table.equals("telegram") ? "held_telegram" : table);
            }
        }
        if (database == BackedUpDatabase.STORE) HeldTable.recountAfterRestore(connection);
    }
}
