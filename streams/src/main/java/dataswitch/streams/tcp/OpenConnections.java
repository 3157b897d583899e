package dataswitch.streams.tcp;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts a listener's incoming connections over all of its partitions, so that one limit holds for them together. */
final class OpenConnections {
    private final AtomicInteger count = new AtomicInteger();
    private final List<Runnable> onRoom = new CopyOnWriteArrayList<>();

    /** {@code listener} is called on any thread, whenever the count falls from the limit. */
    void whenRoom(Runnable listener) {
        onRoom.add(listener);
    }

    boolean isBelow(int limit) {
        return count.get() < limit;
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
