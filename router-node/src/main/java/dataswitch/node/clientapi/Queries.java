package dataswitch.node.clientapi;

import dataswitch.config.client.ClientSettings;
import dataswitch.protocol.Address;
import dataswitch.streams.BoundedExecutors;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;

/**
 * Runs the requests that block or scan, away from the socket threads. A client's queries run one after another,
 * so it takes at most one thread, and another client gets a thread of its own.
 */
final class Queries implements AutoCloseable {
    private static final int MAX_PER_CLIENT = 64;
    private static final int MAX_CLIENTS = 1000;

    /** Well below the number of reads that may wait for the journal, which operators search too. */
    private static final int MAX_RUNNING = 64;

    private static final class Line {
        CompletableFuture<?> last = CompletableFuture.completedFuture(null);
        int count;
    }

    private final ExecutorService threads =
            BoundedExecutors.shrinking("dataswitch-client-queries", MAX_RUNNING, MAX_CLIENTS);
    private final Map<Address, Line> lines = new HashMap<>();

    synchronized CompletableFuture<Reply> run(ClientSettings client, Supplier<Reply> query) {
        Line known = lines.get(client.address());
        if (known == null ? lines.size() >= MAX_CLIENTS : known.count >= MAX_PER_CLIENT) {
            throw new ProblemException(429, "too-many-requests", "Too many queries wait already.");
        }
        Line line = lines.computeIfAbsent(client.address(), first -> new Line());
        CompletableFuture<Reply> reply = line.last.handleAsync((earlier, failure) -> query.get(), threads);
        line.count++;
        line.last = reply.whenComplete((done, failure) -> onEnded(client.address(), line));
        return reply.copy();
    }

    private synchronized void onEnded(Address client, Line line) {
        if (--line.count == 0) lines.remove(client);
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
