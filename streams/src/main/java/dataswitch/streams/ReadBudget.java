package dataswitch.streams;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** The node's limit on bytes that channels have read and that no gateway has routed yet. */
public final class ReadBudget {
    private final LongSupplier limitBytes;
    private final AtomicLong usedBytes = new AtomicLong();

    public ReadBudget(LongSupplier limitBytes) {
        this.limitBytes = limitBytes;
    }

    /**
     * Reserves bytes for a reader that already holds {@code heldBytes}. A reader may not hold more than is still free,
     * so large or stalled telegrams are refused before small telegrams are.
     */
    public boolean tryTake(long bytes, long heldBytes) {
        if (heldBytes + bytes > limitBytes.getAsLong() - usedBytes.get()) return false;
        take(bytes);
        return true;
    }

    /** For bytes that some other limit bounds. */
    public void take(long bytes) {
        usedBytes.addAndGet(bytes);
    }

    public void release(long bytes) {
        usedBytes.addAndGet(-bytes);
    }

    boolean isExhausted() {
        return usedBytes.get() >= limitBytes.getAsLong();
    }
}
