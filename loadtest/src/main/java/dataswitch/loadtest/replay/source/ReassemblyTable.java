package dataswitch.loadtest.replay.source;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What is still being put together, within bounds of memory and of the capture's own time. */
final class ReassemblyTable<K> {
    private static final long MAX_BYTES = 64 << 20;
    private static final long MAX_IDLE_NS = TimeUnit.SECONDS.toNanos(30);

    /** {@code origin} is the sequence number of a connection's first byte. */
    record Work(FragmentBuffer buffer, int origin, long touchedNs, long charge) {}

    private final Map<K, Work> works = new LinkedHashMap<>();
    private final Runnable onLoss;
    private long bytes;

    ReassemblyTable(Runnable onLoss) {
        this.onLoss = onLoss;
    }

    /** Removes it, so that the caller puts it back only if it is still unfinished. */
    @Nullable
    Work take(K key) {
        Work work = works.remove(key);
        if (work != null) bytes -= work.charge;
        return work;
    }

    void put(K key, FragmentBuffer buffer, int origin, long nowNs) {
        works.put(key, new Work(buffer, origin, nowNs, buffer.charge()));
        bytes += buffer.charge();
        giveUp(work -> bytes > MAX_BYTES);
    }

    void expire(long nowNs) {
        giveUp(work -> nowNs - work.touchedNs > MAX_IDLE_NS);
    }

    void end() {
        giveUp(work -> true);
    }

    private void giveUp(Predicate<Work> test) {
        for (Iterator<Work> oldest = works.values().iterator(); oldest.hasNext(); ) {
            Work work = oldest.next();
            if (!test.test(work)) return;
            oldest.remove();
            bytes -= work.charge;
            if (!work.buffer.isEmpty()) onLoss.run();
        }
    }
}
