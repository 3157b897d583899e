package dataswitch.streams.tcp;

import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts a listener's incoming connections over all of its partitions, so that one limit holds for them together. */
final class OpenConnections {
    private final AtomicInteger count = new AtomicInteger();
    private final List<Runnable> onRoom = new CopyOnWriteArrayList<>();
    private volatile OptionalLong fullNs = OptionalLong.empty();

    /** {@code listener} is called on any thread, whenever the count falls from the limit. */
    void whenRoom(Runnable listener) {
        onRoom.add(listener);
    }

    boolean isBelow(int limit) {
        return count.get() < limit;
    }

    /** Whether the count is at the limit, or was found there within {@code withinNs}. */
    boolean isCrowded(int limit, long nowNs, long withinNs) {
        if (!isBelow(limit)) fullNs = OptionalLong.of(nowNs);
        OptionalLong lastFullNs = fullNs;
        return lastFullNs.isPresent() && nowNs - lastFullNs.getAsLong() < withinNs;
    }

    boolean tryAdd(int limit) {
        return count.getAndUpdate(open -> open < limit ? open + 1 : open) < limit;
    }

    void add() {
        count.incrementAndGet();
    }

    void remove(int limit) {
        if (count.getAndDecrement() >= limit) onRoom.forEach(Runnable::run);
    }
}
