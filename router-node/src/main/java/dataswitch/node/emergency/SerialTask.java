package dataswitch.node.emergency;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that catches up with all changes so far. It never runs twice at once, and all requests that come during one run
 * share the next run.
 */
final class SerialTask<T extends @Nullable Object> {
    private final Supplier<CompletableFuture<T>> work;
    private final Executor executor;
    private CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    private @Nullable CompletableFuture<T> waiting;

    SerialTask(Supplier<CompletableFuture<T>> work, Executor executor) {
        this.executor = executor;
        this.work = work;
    }

    /** Does not block. The result is that of a run which starts after this call. */
    synchronized CompletionStage<T> run() {
        if (waiting == null) {
            waiting = last.handle((result, failure) -> true).thenComposeAsync(ended -> start(), executor);
            last = waiting;
        }
        return waiting;
    }

    private CompletableFuture<T> start() {
        synchronized (this) {
            waiting = null;
        }
        return work.get();
    }
}
