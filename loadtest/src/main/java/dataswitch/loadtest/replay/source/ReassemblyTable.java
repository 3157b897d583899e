package dataswitch.loadtest.replay.source;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds incomplete datagrams or connections. It evicts the oldest when memory runs out, or when they have been idle too
 * long by the capture's clock.
 */
final class ReassemblyTable<K> {
    private static final long MAX_BYTES = 64 << 20;
    private static final long MAX_IDLE_NS = TimeUnit.SECONDS.toNanos(30);

    /** An incomplete message. {@code origin} is the sequence number of a connection's first byte. */
    record Partial(FragmentBuffer buffer, int origin, long touchedNs, long memoryBytes) {}

    private final Map<K, Partial> partials = new LinkedHashMap<>();
    private final Runnable onLoss;
    private long bytes;

    ReassemblyTable(Runnable onLoss) {
        this.onLoss = onLoss;
    }

    /** Removes and returns the entry. The caller puts it back if it is still incomplete. */
    @Nullable
    Partial take(K key) {
        Partial partial = partials.remove(key);
        if (partial != null) bytes -= partial.memoryBytes;
        return partial;
    }

    void put(K key, FragmentBuffer buffer, int origin, long nowNs) {
        partials.put(key, new Partial(buffer, origin, nowNs, buffer.memoryBytes()));
        bytes += buffer.memoryBytes();
        evictOldestWhile(partial -> bytes > MAX_BYTES);
    }

    void expire(long nowNs) {
        evictOldestWhile(partial -> nowNs - partial.touchedNs > MAX_IDLE_NS);
    }

    void end() {
        evictOldestWhile(partial -> true);
    }

    private void evictOldestWhile(Predicate<Partial> test) {
        for (Iterator<Partial> oldest = partials.values().iterator(); oldest.hasNext(); ) {
            Partial partial = oldest.next();
            if (!test.test(partial)) return;
            oldest.remove();
            bytes -= partial.memoryBytes;
            if (!partial.buffer.isEmpty()) onLoss.run();
        }
    }
}
