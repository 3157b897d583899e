package dataswitch.streams;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** The node's allowance for bytes that links have read and no gateway has routed yet. */
public final class ReadBudget {
    private final LongSupplier limitBytes;
    private final AtomicLong usedBytes = new AtomicLong();

    public ReadBudget(LongSupplier limitBytes) {
        this.limitBytes = limitBytes;
    }

    /**
     * Takes bytes for a reader that already holds {@code heldBytes}. No reader may hold more than is left over, so large
     * or stalled telegrams run out before small ones do.
     */
    public boolean tryTake(long bytes, long heldBytes) {
        if (heldBytes + bytes > limitBytes.getAsLong() - usedBytes.get()) return false;
        take(bytes);
        return true;
    }

    void take(long bytes) {
        usedBytes.addAndGet(bytes);
    }

    public void release(long bytes) {
        usedBytes.addAndGet(-bytes);
    }

    boolean isExhausted() {
        return usedBytes.get() >= limitBytes.getAsLong();
    }
}
