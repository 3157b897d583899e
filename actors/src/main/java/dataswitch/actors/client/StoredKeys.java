package dataswitch.actors.client;

import dataswitch.actors.store.Database;
import dataswitch.actors.store.Sql;
import dataswitch.protocol.Bytes;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;

/**
 * Keeps idempotency keys over a restart. It is read only when a node starts. Whatever gathers during one commit goes
 * into the next.
 */
final class StoredKeys {
    private final Database database;
    private final InstantSource clock;
    private final int maxCount;
    private List<KeyedSend> waiting = new ArrayList<>();
    private CompletableFuture<Done> waitingWritten = new CompletableFuture<>();
    private boolean isWriting;

    StoredKeys(Database database, InstantSource clock, int maxCount) {
        this.database = database;
        this.clock = clock;
        this.maxCount = maxCount;
    }

    /**
     * Completes when the commit has ended. If it fails, the database logs the cause, and the keys are only in memory.
     */
    synchronized CompletionStage<Done> add(List<KeyedSend> sends) {
        CompletionStage<Done> written = waitingWritten;
        if (waiting.size() < maxCount) waiting.addAll(sends);
        if (!isWriting) writeWaiting();
        return written;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are handled.
    private synchronized void writeWaiting() {
        List<KeyedSend> block = waiting;
        CompletableFuture<Done> written = waitingWritten;
        isWriting = !block.isEmpty();
        if (!isWriting) return;
        waiting = new ArrayList<>();
        waitingWritten = new CompletableFuture<>();
        database.write(connection -> insert(connection, block)).whenCompleteAsync((rows, failure) -> {
            writeWaiting();
            written.complete(Done.done());
        });
    }

    private int insert(Connection connection, List<KeyedSend> block) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO idempotency_block (written_ms, key_count, content) VALUES (?,?,?)")) {
            insert.setLong(1, clock.millis());
            insert.setInt(2, block.size());
            insert.setBytes(3, KeyedSend.write(block).toArray());
            return insert.executeUpdate();
        }
    }

    /** Passes on the stored keys, the oldest first. */
    CompletionStage<Done> load(Consumer<List<KeyedSend>> keys) {
        if (!database.exists()) return CompletableFuture.completedStage(Done.done());
        return database.write(connection -> {
            deleteOld(connection);
            try (Statement select = connection.createStatement()) {
                select.setFetchSize(1000);
                try (ResultSet rows =
                        select.executeQuery("SELECT content FROM idempotency_block ORDER BY written_ms")) {
                    while (rows.next()) keys.accept(KeyedSend.read(Bytes.wrap(rows.getBytes(1))));
                }
            }
            return Done.done();
        });
    }

    /** Deletes the keys that have expired, and the oldest of those that would not fit in memory. */
    @SuppressWarnings("FutureReturnValueIgnored") // The database logs a failure, and the next sweep tries again.
    void sweep() {
        if (database.exists()) database.write(this::deleteOld);
    }

    private Done deleteOld(Connection connection) throws SQLException {
        long surplusUntilMs = Sql.number(
                connection,
                "SELECT COALESCE(MAX(written_ms), 0) FROM"
                        + " (SELECT written_ms, SUM(key_count) OVER (ORDER BY written_ms DESC) AS newer"
                        + " FROM idempotency_block) AS blocks WHERE newer > ?",
                maxCount);
        Sql.update(
                connection,
                "DELETE FROM idempotency_block WHERE written_ms < ?",
                Math.max(surplusUntilMs, clock.millis() - KnownKeys.KEEP_TIME.toMillis()));
        return Done.done();
    }

    /** Completes when all keys so far are written. */
    synchronized CompletionStage<Void> close() {
        CompletionStage<Done> written =
                waiting.isEmpty() ? CompletableFuture.completedStage(Done.done()) : waitingWritten;
        return written.thenCompose(done -> database.close());
    }
}
