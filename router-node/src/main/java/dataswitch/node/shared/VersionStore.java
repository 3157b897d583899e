package dataswitch.node.shared;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.store.Database;
import dataswitch.actors.store.Sql;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * The versions on disk: in the node's own SQLite file, or in the PostgreSQL that all nodes share. Its methods block.
 */
record VersionStore(Database database) {
    static final int MAX_VERSIONS = 200;
    private static final long WAIT_S = 20;

    /** The newest first. */
    List<Version> history() throws IOException {
        if (!database.exists()) return List.of();
        return await(database.read(connection -> {
            List<Version> versions = new ArrayList<>();
            try (Statement select = connection.createStatement();
                    ResultSet rows = select.executeQuery(
                            "SELECT number, id, at_ms, author, reason FROM config_version ORDER BY number DESC")) {
                while (rows.next()) {
                    versions.add(new Version(
                            rows.getInt(1), rows.getLong(2), rows.getLong(3), rows.getString(4), rows.getString(5)));
                }
            }
            return versions;
        }));
    }

    Optional<Bytes> contentOf(long id) throws IOException {
        if (!database.exists()) return Optional.empty();
        return await(database.read(connection -> {
            try (Statement select = connection.createStatement();
                    ResultSet row = select.executeQuery("SELECT content FROM config_version WHERE id = " + id)) {
                return row.next() ? Optional.of(Bytes.wrap(row.getBytes(1))) : Optional.empty();
            }
        }));
    }

    /** Adds a new version. Returns false if its number is taken. */
    boolean add(Version version, Bytes content) throws IOException {
        return insert(version, content, "DO NOTHING");
    }

    /** Saves a version that another node has made. It replaces any other with its number. */
    void copy(Version version, Bytes content) throws IOException {
        insert(
                version,
                content,
                "DO UPDATE SET id = excluded.id, at_ms = excluded.at_ms, author = excluded.author,"
                        + " reason = excluded.reason, content = excluded.content");
    }

    private boolean insert(Version version, Bytes content, String onConflict) throws IOException {
        return await(database.write(connection -> {
            Sql.update(connection, "DELETE FROM config_version WHERE number <= ?", version.number() - MAX_VERSIONS);
            try (PreparedStatement insert = connection.prepareStatement(
                    "INSERT INTO config_version (number, id, at_ms, author, reason, content)"
                            + " VALUES (?,?,?,?,?,?) ON CONFLICT (number) " + onConflict)) {
                insert.setInt(1, version.number());
                insert.setLong(2, version.id());
                insert.setLong(3, version.atMs());
                insert.setString(4, version.author());
                insert.setString(5, version.reason());
                insert.setBytes(6, content.toArray());
                return insert.executeUpdate() > 0;
            }
        }));
    }

    private static <T> T await(CompletableFuture<T> transaction) throws IOException {
        try {
            return transaction.copy().orTimeout(WAIT_S, SECONDS).join();
        } catch (CompletionException e) {
            throw new IOException("the database cannot be used, and the node's log says why", e);
        }
    }
}
