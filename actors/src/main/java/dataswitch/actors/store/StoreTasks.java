package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.streams.connection.WakeSignal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;

/**
 * Transactions that other threads want on the store's connection, which on SQLite is the only way into the file. The
 * store's thread runs one between two of its own commits, so each must be short.
 */
public final class StoreTasks {
    private static final int MAX_WAITING = 32;
    private static final long DEADLINE_S = 20;

    private record Task<T>(Database.Work<T> work, CompletableFuture<T> result) {
        void run(Connection connection) throws SQLException {
            if (result.isDone()) return;
            try {
                T value = work.on(connection);
                connection.commit();
                result.complete(value);
            } catch (SQLException | RuntimeException e) {
                result.completeExceptionally(e);
                throw e;
            }
        }
    }

    private final BlockingQueue<Task<?>> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final WakeSignal wakeSignal;

    StoreTasks(WakeSignal wakeSignal) {
        this.wakeSignal = wakeSignal;
    }

    /** Blocks until the transaction has been committed. */
    public <T> T call(Database.Work<T> work) throws SQLException {
        Task<T> task = new Task<>(work, new CompletableFuture<>());
        if (!waiting.offer(task)) throw new SQLException("the store is too busy");
        wakeSignal.signal();
        try {
            return task.result.orTimeout(DEADLINE_S, SECONDS).join();
        } catch (CompletionException e) {
            waiting.remove(task);
            if (e.getCause() instanceof SQLException failure) throw failure;
            if (e.getCause() instanceof TimeoutException) throw new SQLException("the store does not answer", e);
            throw e;
        }
    }

    /** Returns true if there was a task. */
    boolean runNext(Connection connection) throws SQLException {
        Task<?> task = waiting.poll();
        if (task != null) task.run(connection);
        return task != null;
    }
}
