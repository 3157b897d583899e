package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.subscriber.ShardDrain;
import dataswitch.streams.FailureListener;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Empties the queues of the shards that leave this node. Finding a shard's queues scans all queues, so that is done on
 * a thread of its own: the cluster's actor, which makes every call here, also carries the heartbeats.
 */
final class ShardCloser {
    /** How long a link gets to finish with a telegram. Pekko ends the hand-off by force some time after that. */
    private static final long CLOSE_TIME_NS = SECONDS.toNanos(12);

    private static final long STOP_TIME_S = 5;

    private static final class Closing {
        final ShardGate shard;
        final long deadlineNs;

        /** Only the worker uses it. */
        @Nullable
        ShardDrain drain;

        volatile boolean isDrained;

        Closing(ShardGate shard, long deadlineNs) {
            this.shard = shard;
            this.deadlineNs = deadlineNs;
        }

        boolean isOverdue(long nowNs) {
            return nowNs - deadlineNs >= 0;
        }
    }

    private final Function<String, ShardDrain> startDrain;
    private final ClusterHost host;
    private final FailureListener failures;
    private final Map<ShardGate, Closing> closing = new HashMap<>();
    private final Executor worker;
    private CompletableFuture<Void> running = CompletableFuture.allOf();

    ShardCloser(Function<String, ShardDrain> startDrain, ClusterHost host, Executor worker, FailureListener failures) {
        this.worker = worker;
        this.startDrain = startDrain;
        this.host = host;
        this.failures = failures;
    }

    void start(ShardGate shard, long nowNs) {
        closing.put(shard, new Closing(shard, nowNs + CLOSE_TIME_NS));
    }

    boolean isClosing(ShardGate shard) {
        return closing.containsKey(shard);
    }

    boolean isBusy() {
        return !closing.isEmpty();
    }

    /** {@code linkHasStopped} is false while the link that belongs to the shard is still connected. */
    void finishIfDrained(ShardGate shard, boolean linkHasStopped, long nowNs) {
        Closing underWay = closing.get(shard);
        if (underWay == null || !underWay.isDrained || !(linkHasStopped || underWay.isOverdue(nowNs))) return;
        closing.remove(shard);
        shard.closed();
    }

    /**
     * Makes the worker collect the telegrams of the queues that the links have finished with, unless the worker is
     * still busy.
     */
    void drainMore(long nowNs) {
        if (closing.isEmpty() || !running.isDone()) return;
        List<Closing> undrained =
                closing.values().stream().filter(it -> !it.isDrained).toList();
        running = CompletableFuture.runAsync(() -> undrained.forEach(it -> drain(it, it.isOverdue(nowNs))), worker);
    }

    /** After a failure the next call tries again, until the shard is overdue. */
    private void drain(Closing underWay, boolean force) {
        try {
            String name = underWay.shard.name();
            ShardDrain drain = underWay.drain != null ? underWay.drain : startDrain.apply(name);
            underWay.drain = drain;
            underWay.shard.addHandOff(drain.collect(force));
            boolean storeHasLetGo = host.releaseStored(name, force);
            underWay.isDrained = force || (drain.isDone() && storeHasLetGo);
        } catch (RuntimeException | Error e) {
            failures.onFailure(e);
            underWay.isDrained = force;
        }
    }

    /** Waits for the worker, so that no telegram reaches a shard after the shards were emptied. */
    void stop() {
        running.copy().completeOnTimeout(null, STOP_TIME_S, SECONDS).join();
    }
}
