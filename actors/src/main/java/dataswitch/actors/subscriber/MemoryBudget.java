package dataswitch.actors.subscriber;

import dataswitch.actors.telegram.Telegram;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Divides the node's memory: half for subscriber actors, three eighths for waiting telegrams, and an eighth for those
 * still being read.
 *
 * <p>Waiting telegrams share their part as ports share the buffer of an Ethernet switch, by dynamic thresholds: no
 * gateway may hold more than a multiple of what is still free. Dead destinations therefore never take all of the
 * memory.
 */
public final class MemoryBudget {
    /** The heap that one subscriber takes: its actor, its entries in the shard, and its queue. */
    static final int SUBSCRIBER_BYTES = 2048;

    /** The heap that one waiting telegram takes in addition to its own bytes. */
    static final int TELEGRAM_BYTES = 256;

    /** One gateway alone can fill four fifths of the pool. */
    private static final int GATEWAY_FACTOR = 4;

    private final AtomicLong usedBytes = new AtomicLong();
    private volatile long totalBytes;

    public MemoryBudget(long totalBytes) {
        this.totalBytes = totalBytes;
    }

    public void resize(long newTotalBytes) {
        totalBytes = newTotalBytes;
    }

    public long readLimitBytes() {
        return totalBytes / 8;
    }

    public long queueLimitBytes() {
        return totalBytes / 8 * 3;
    }

    public long queuedBytes() {
        return usedBytes.get();
    }

    /**
     * A queue with telegrams is also charged for its subscriber in the queues' pool, which is three quarters as large.
     * So at least a quarter of this many subscribers are idle, and can be evicted.
     */
    long maxSubscribers() {
        return totalBytes / 2 / SUBSCRIBER_BYTES;
    }

    /** The memory that a copy is charged outside a queue. */
    public static long costOf(Telegram telegram) {
        return (long) telegram.size() + TELEGRAM_BYTES;
    }

    public Share newShare() {
        return new Share();
    }

    /** One gateway's use of the pool, or that of telegrams in transit or on their way to the store. */
    public final class Share {
        private final AtomicLong ownBytes = new AtomicLong();

        /** Reserves bytes for a queue that already holds {@code queueBytes}. Returns false if there is no room. */
        public boolean tryTake(long bytes, long queueBytes) {
            long free = queueLimitBytes() - usedBytes.get();
            long room = Math.min(free, GATEWAY_FACTOR * free - ownBytes.get());
            if (queueBytes + bytes > room) return false;
            change(bytes);
            return true;
        }

        /**
         * For a destination that keeps up. It may use any free memory, even if dead destinations have used up its
         * gateway's share.
         */
        boolean tryTakeReserve(long bytes) {
            if (bytes > queueLimitBytes() - usedBytes.get()) return false;
            change(bytes);
            return true;
        }

        public void take(long bytes) {
            change(bytes);
        }

        public void release(long bytes) {
            change(-bytes);
        }

        private void change(long bytes) {
            ownBytes.addAndGet(bytes);
            usedBytes.addAndGet(bytes);
        }
    }
}
