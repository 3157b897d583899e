package dataswitch.actors.gateway;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.protocol.DropReason;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.FailureListener;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Keeps one gateway's vendor code off the threads that switch. Telegrams wait here in order, and each call runs on a
 * further thread, which is given up if it hangs.
 */
public final class PluginExecutor {
    private static final int MAX_WAITING = 16_384;
    private static final long MAX_WAITING_BYTES = 16 << 20;

    /** Java cannot end a thread. With this many stuck, every call fails until one returns. */
    private static final int MAX_CALLERS = 8;

    private final FailureListener failures;
    private final ExecutorService queue;
    private final Semaphore callers = new Semaphore(MAX_CALLERS);
    private final ExecutorService calls;
    private final AtomicLong waitingBytes = new AtomicLong();
    private volatile boolean closed;

    public PluginExecutor(int gateway, FailureListener failures) {
        this.failures = failures;
        queue = BoundedExecutors.bounded("dataswitch-gateway-" + gateway, 1, MAX_WAITING);
        calls = Executors.newCachedThreadPool(new DefaultThreadFactory("dataswitch-handler-" + gateway, true));
    }

    /** Runs exactly one of the two, sooner or later. */
    void submit(int bytes, Runnable work, Consumer<DropReason> refused) {
        try {
            if (waitingBytes.getAndAdd(bytes) > MAX_WAITING_BYTES) throw new RejectedExecutionException();
            queue.execute(() -> {
                waitingBytes.addAndGet(-bytes);
                try {
                    if (closed) refused.accept(DropReason.SHUTDOWN);
                    else work.run();
                } catch (RuntimeException | Error e) {
                    failures.onFailure(e);
                }
            });
        } catch (RejectedExecutionException full) {
            waitingBytes.addAndGet(-bytes);
            refused.accept(closed ? DropReason.SHUTDOWN : DropReason.QUEUE_FULL);
        }
    }

    /** For the work that was submitted. */
    <T> T call(Callable<T> vendorCode, Duration timeLimit) throws ExecutionException, TimeoutException {
        if (!callers.tryAcquire()) throw new TimeoutException();
        FutureTask<T> call = new FutureTask<>(vendorCode);
        try {
            calls.execute(() -> {
                call.run();
                callers.release();
            });
            return call.get(timeLimit.toNanos(), NANOSECONDS);
        } catch (InterruptedException | RejectedExecutionException closing) {
            throw new TimeoutException();
        } finally {
            call.cancel(true);
        }
    }

    /** What still waits is refused. */
    public void close() {
        closed = true;
        queue.shutdown();
        calls.shutdownNow();
    }
}
