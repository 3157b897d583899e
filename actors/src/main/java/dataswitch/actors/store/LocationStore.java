package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.StoreSettings;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs transactions on the tables of locations and subscriptions. Writing and reading each have their own thread and
 * connection, so that a long query delays no write. Both are created when they are first needed.
 *
 * <p>A transaction that fails is rolled back, and the next transaction opens a new connection.
 */
public final class LocationStore {
    private static final int MAX_WAITING = 256;
    private static final long BACK_OFF_NS = SECONDS.toNanos(2);
    private static final long DEADLINE_S = 60;

    /** One transaction. */
    @FunctionalInterface
    public interface Work<T> {
        T on(Connection connection) throws SQLException;
    }

    private final StoreSettings settings;
    private final FailureListener failures;
    private final LongSupplier clockNs;
    private final RateLimitedLog log = new RateLimitedLog(LocationStore.class, System::nanoTime);
    private final Worker writer = new Worker("dataswitch-locations");
    private final Worker reader = new Worker("dataswitch-history");

    public LocationStore(StoreSettings settings, FailureListener failures) {
        this(settings, failures, System::nanoTime);
    }

    LocationStore(StoreSettings settings, FailureListener failures, LongSupplier clockNs) {
        this.failures = failures;
        this.settings = settings;
        this.clockNs = clockNs;
    }

    /** Transactions run in the order of the calls. */
    public <T> CompletableFuture<T> write(Work<T> work) {
        return writer.run(work);
    }

    public <T> CompletableFuture<T> read(Work<T> work) {
        return reader.run(work);
    }

    public CompletionStage<Void> close() {
        return CompletableFuture.allOf(reader.close(), writer.close());
    }

    /** Synchronized, because opening a connection also migrates the schema. */
    private synchronized Connection connect() throws SQLException {
        return DatabaseOpener.openLocations(settings);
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
                    log.warn(() -> "the store of locations is too busy, and refused a transaction");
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
                log.warn(() -> "a transaction waited too long for the store of locations, and was given up");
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
                log.warn(() -> "the store of locations has failed: " + e.getMessage());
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
