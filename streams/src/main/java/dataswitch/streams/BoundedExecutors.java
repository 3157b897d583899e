package dataswitch.streams;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/** Threads for work that blocks. */
public final class BoundedExecutors {
    private BoundedExecutors() {}

    /** Returns a pool of daemon threads, which rejects a task when {@code maxWaiting} tasks are already queued. */
    public static ExecutorService bounded(String name, int threads, int maxWaiting) {
        return new ThreadPoolExecutor(
                threads,
                threads,
                0,
                SECONDS,
                new LinkedBlockingQueue<>(maxWaiting),
                new DefaultThreadFactory(name, true));
    }
}
