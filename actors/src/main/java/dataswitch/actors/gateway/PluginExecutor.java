package dataswitch.actors.gateway;

import dataswitch.protocol.DropReason;
import dataswitch.streams.BoundedExecutors;
import dataswitch.streams.FailureListener;
import dataswitch.streams.VendorCalls;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Keeps one gateway's vendor code off the threads that route telegrams. Telegrams wait here in order. Each call to the
 * vendor's code runs on a separate thread, which is abandoned if the call hangs.
 */
public final class PluginExecutor {
    private static final int MAX_WAITING = 16_384;
    private static final long MAX_WAITING_BYTES = 16 << 20;

    private final FailureListener failures;
    private final ExecutorService queue;
    private final VendorCalls calls;
    private final AtomicLong waitingBytes = new AtomicLong();
    private volatile boolean closed;

    public PluginExecutor(int gateway, FailureListener failures) {
        this.failures = failures;
        queue = BoundedExecutors.bounded("dataswitch-gateway-" + gateway, 1, MAX_WAITING);
        calls = new VendorCalls("dataswitch-handler-" + gateway);
    }

    /** Runs either {@code work} or {@code refused}, now or later, and never both. */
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

    /** Calls the vendor's code with a time limit. Call this only from work that was submitted. */
    <T> T call(Callable<T> vendorCode, Duration timeLimit) throws ExecutionException, TimeoutException {
        return calls.call(vendorCode, timeLimit);
    }

    /** Work that still waits is refused. */
    public void close() {
        closed = true;
        queue.shutdown();
        calls.close();
    }
}
