package dataswitch.streams;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/** Threads for work that blocks. */
public final class BoundedExecutors {
    private static final long IDLE_TIME_S = 10;

    private BoundedExecutors() {}

    /** Returns a pool of daemon threads, which rejects a task when {@code maxWaiting} tasks are already queued. */
    public static ExecutorService bounded(String name, int threads, int maxWaiting) {
        return pool(name, threads, maxWaiting);
    }

    /** As {@link #bounded}, for many threads that are seldom needed. An idle thread ends. */
    public static ExecutorService shrinking(String name, int maxThreads, int maxWaiting) {
        ThreadPoolExecutor pool = pool(name, maxThreads, maxWaiting);
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    private static ThreadPoolExecutor pool(String name, int threads, int maxWaiting) {
        return new ThreadPoolExecutor(
                threads,
                threads,
                IDLE_TIME_S,
                SECONDS,
                new LinkedBlockingQueue<>(maxWaiting),
                new DefaultThreadFactory(name, true));
    }
}
