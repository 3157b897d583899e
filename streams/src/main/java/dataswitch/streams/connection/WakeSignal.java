package dataswitch.streams.connection;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.util.concurrent.Semaphore;

/** Wakes a link's thread, whether for bytes or for work. A ring is never lost, and many count as one. */
public final class WakeSignal {
    private final Semaphore signals = new Semaphore(0);

    public void signal() {
        if (signals.availablePermits() == 0) signals.release();
    }

    /**
     * Waits for a ring or for the time to pass. It throws if the thread is interrupted, which is how a link is closed.
     */
    public void await(long timeoutNs) throws IOException {
        try {
            if (signals.tryAcquire(timeoutNs, NANOSECONDS)) signals.drainPermits();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the link is closing", e);
        }
    }
}
