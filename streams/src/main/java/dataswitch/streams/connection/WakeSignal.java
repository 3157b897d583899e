package dataswitch.streams.connection;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.util.concurrent.Semaphore;

/** Wakes a link's thread when bytes or work have come. A signal is never lost, and several signals count as one. */
public final class WakeSignal {
    private final Semaphore signals = new Semaphore(0);

    public void signal() {
        if (signals.availablePermits() == 0) signals.release();
    }

    /** Waits for a signal or the timeout. Throws if the thread is interrupted, which is how a link is closed. */
    public void await(long timeoutNs) throws IOException {
        try {
            if (signals.tryAcquire(timeoutNs, NANOSECONDS)) signals.drainPermits();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the link is closing", e);
        }
    }
}
