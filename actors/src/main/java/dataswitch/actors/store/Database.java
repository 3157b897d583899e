package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.StoreSettings;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;

/**
 * Runs transactions on one set of tables: those of locations or of the journal, for example. Writing and reading each
 * have their own thread and connection, so that a long query delays no write. Both are created when first needed.
 *
 * <p>A transaction that fails is rolled back, and the next transaction opens a new connection.
 */
public final class Database {
    private static final int MAX_WAITING = 256;
    private static final long BACK_OFF_NS = SECONDS.toNanos(2);
    private static final long DEADLINE_S = 60;

    /** One transaction. */
    @FunctionalInterface
    public interface Work<T> {
        T on(Connection connection) throws SQLException;
    }

    /** Opens a connection, and brings the schema up to date. */
    @FunctionalInterface
    interface Opener {
        Connection open() throws SQLException;
    }

    private final String title;
    private final Opener opener;
    private final BooleanSupplier exists;
    private final FailureListener failures;
    private final LongSupplier clockNs;
    private final RateLimitedLog log = new RateLimitedLog(Database.class, System::nanoTime);
    private final Worker writer;
    private final Worker reader;
    private volatile boolean wasOpened;

    /** {@code name} is for the threads, and {@code title} for the log. */
    Database(
            String name,
            String title,
            Opener opener,
            BooleanSupplier exists,
            FailureListener failures,
            LongSupplier clockNs) {
        this.title = title;
        this.opener = opener;
        this.exists = exists;
        this.failures = failures;
        this.clockNs = clockNs;
        this.writer = new Worker("dataswitch-" + name);
        this.reader = new Worker("dataswitch-" + name + "-reader");
    }

    public static Database ofLocations(StoreSettings settings, FailureListener failures) {
        return ofLocations(settings, failures, System::nanoTime);
    }

    static Database ofLocations(StoreSettings settings, FailureListener failures, LongSupplier clockNs) {
        return new Database(
                "locations",
                "the store of locations",
                () -> DatabaseOpener.openLocations(settings),
                () -> settings.isPostgres() || Files.exists(settings.sqliteLocationsFile()),
                failures,
                clockNs);
    }

    public static Database ofJournal(NodeFiles files, FailureListener failures) {
        return ofNode("journal", "the journal", files, failures);
    }

    public static Database ofUsage(NodeFiles files, FailureListener failures) {
        return ofNode("usage", "the store of usage", files, failures);
    }

    public static Database ofControl(NodeFiles files, FailureListener failures) {
        return ofNode("control", "the store of versions, blocks, pauses and emergencies", files, failures);
    }

    public static Database ofIdempotencyKeys(NodeFiles files, FailureListener failures) {
        return ofNode("keys", "the store of idempotency keys", files, failures);
    }

    static Database ofMessageParts(NodeFiles files, FailureListener failures) {
        return ofNode("parts", "the store of message parts", files, failures);
    }

    /** Only for PostgreSQL. */
    public static Database ofArbiter(StoreSettings settings, FailureListener failures) {
        return new Database(
                "arbiter",
                "the cluster's arbiter",
                () -> DatabaseOpener.openArbiter(settings),
                () -> true,
                failures,
                System::nanoTime);
    }

    private static Database ofNode(String name, String title, NodeFiles files, FailureListener failures) {
        return new Database(
                name,
                title,
                () -> DatabaseOpener.openForNode(files, name),
                () -> files.store().isPostgres() || files.exists(name),
                failures,
                System::nanoTime);
    }

    /** False if nothing was ever written. A transaction would then create the file, and its folder. */
    public boolean exists() {
        return wasOpened || exists.getAsBoolean();
    }

    /** Transactions run in the order of the calls. */
    public <T> CompletableFuture<T> write(Work<T> work) {
        return writer.run(work);
    }

    public <T> CompletableFuture<T> read(Work<T> work) {
        return reader.run(work);
    }

    /**
     * Repeats a transaction for as long as it returns true. Other writes take their turns in between. SQLite overwrites
     * what these transactions delete. What was deleted earlier stays in the file until its space is used again.
     */
    public CompletableFuture<Done> erase(Work<Boolean> turn) {
        return write(connection -> eraseSecurely(connection, turn))
                .thenCompose(more -> more ? erase(turn) : CompletableFuture.completedFuture(Done.done()));
    }

    private static boolean eraseSecurely(Connection connection, Work<Boolean> turn) throws SQLException {
        if (!(connection instanceof SQLiteConnection)) return turn.on(connection);
        Sql.number(connection, "PRAGMA secure_delete = ON");
        boolean more = turn.on(connection);
        connection.setAutoCommit(true);
        Sql.number(connection, "PRAGMA secure_delete = OFF");
        if (!more) Sql.number(connection, "PRAGMA wal_checkpoint(TRUNCATE)");
        connection.setAutoCommit(false);
        return more;
    }

    /** For the last write of a node. A first try may fail only because of the back-off after an earlier error. */
    public <T> CompletableFuture<T> retryingOnce(Supplier<CompletableFuture<T>> write) {
        Executor afterBackOff = CompletableFuture.delayedExecutor(BACK_OFF_NS, NANOSECONDS);
        return write.get().exceptionallyComposeAsync(failure -> write.get(), afterBackOff);
    }

    public CompletionStage<Void> close() {
        return CompletableFuture.allOf(reader.close(), writer.close());
    }

    /** Synchronized, because opening a connection also migrates the schema. */
    private synchronized Connection connect() throws SQLException {
        Connection opened = opener.open();
        wasOpened = true;
        return opened;
    }

    private final class Worker {
        private final ExecutorService thread;
        private @Nullable Connection connection;
        private @Nullable SQLException lastError;
        private long lastErrorNs;

        Worker(String name) {
            thread = BoundedExecutors.bounded(name, 1, MAX_WAITING);
        }

        <T> CompletableFuture<T> run(Work<T> work) {
            long submittedNs = clockNs.getAsLong();
            try {
                return CompletableFuture.supplyAsync(() -> transact(work, submittedNs), thread);
            } catch (RejectedExecutionException busy) {
                if (!thread.isShutdown()) {
                    log.warn(() -> title + " is too busy, and refused a transaction");
                }
                return CompletableFuture.failedFuture(busy);
            }
        }

        private <T> T transact(Work<T> work, long submittedNs) {
            // Back off after an error. Otherwise each queued transaction would wait for its own connect timeout.
            if (lastError != null && clockNs.getAsLong() - lastErrorNs < BACK_OFF_NS) {
                throw new CompletionException(lastError);
            }
            if (clockNs.getAsLong() - submittedNs > SECONDS.toNanos(DEADLINE_S)) {
                log.warn(() -> "a transaction waited too long for " + title + ", and was given up");
                throw new CompletionException(new TimeoutException());
            }
            try {
                if (connection == null) connection = connect();
                Connection open = connection;
                T result = work.on(open);
                open.commit();
                return result;
            } catch (SQLException e) {
                lastError = e;
                lastErrorNs = clockNs.getAsLong();
                log.warn(() -> title + " has failed: " + e.getMessage());
                disconnect();
                throw new CompletionException(e);
            } catch (RuntimeException | Error e) {
                failures.onFailure(e);
                disconnect();
                throw e;
            }
        }

        private void disconnect() {
            try {
                if (connection != null) connection.close();
            } catch (SQLException broken) {
                // There is nothing left to release.
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
            connection = null;
        }

        CompletableFuture<Void> close() {
            try {
                return CompletableFuture.runAsync(this::disconnect, thread);
            } catch (RejectedExecutionException busy) {
                return CompletableFuture.failedFuture(busy);
            } finally {
                thread.shutdown();
            }
        }
    }
}
