package dataswitch.actors.gateway;

import dataswitch.protocol.Subscriber;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** An LRU map by sender. When the map is full, the sender that has been idle longest is removed. */
final class RecentSenders<V> {
    private final Map<Subscriber, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final IntSupplier capacity;

    RecentSenders(IntSupplier capacity) {
        this.capacity = capacity;
    }

    synchronized @Nullable V get(Subscriber sender) {
        return entries.get(sender);
    }

    synchronized void put(Subscriber sender, V value) {
        entries.put(sender, value);
        while (entries.size() > capacity.getAsInt()) {
            entries.remove(entries.keySet().iterator().next());
        }
    }
}
