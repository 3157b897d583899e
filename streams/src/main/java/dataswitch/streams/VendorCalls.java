package dataswitch.streams;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs a vendor's code with a time limit. Each call has a thread of its own, which is abandoned if the call hangs. */
public final class VendorCalls {
    /** Java cannot end a thread. While this many threads are stuck, every call fails. */
    private static final int MAX_CALLERS = 8;

    private final Semaphore callers = new Semaphore(MAX_CALLERS);
    private final ExecutorService calls;

    /** Idle threads end by themselves. */
    public VendorCalls(String threadName) {
        calls = Executors.newCachedThreadPool(new DefaultThreadFactory(threadName, true));
    }

    public <T> T call(Callable<T> vendorCode, Duration timeLimit) throws ExecutionException, TimeoutException {
        if (!callers.tryAcquire()) throw new TimeoutException();
        // The permit is back before the caller goes on, or quick calls in a row could use up the permits.
        AtomicBoolean hasStarted = new AtomicBoolean();
        FutureTask<T> call = new FutureTask<>(() -> {
            if (hasStarted.getAndSet(true)) throw new CancellationException();
            try {
                return vendorCode.call();
            } finally {
                callers.release();
            }
        });
        try {
            calls.execute(call);
            return call.get(timeLimit.toNanos(), NANOSECONDS);
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
            throw new TimeoutException();
        } catch (RejectedExecutionException closed) {
            throw new TimeoutException();
        } finally {
            if (!hasStarted.getAndSet(true)) callers.release();
            call.cancel(true);
        }
    }

    public void close() {
        calls.shutdownNow();
    }
}
