package dataswitch.streams.link;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A map of bounded size, which evicts the least recently used entry when it is full. Not thread-safe. */
public final class LruMap<K, V> {
    private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final int capacity;

    public LruMap(int capacity) {
        this.capacity = capacity;
    }

    @Nullable
    public V get(K key) {
        return entries.get(key);
    }

    /** Returns the value that was replaced or evicted, or null. */
    @Nullable
    public V put(K key, V value) {
        V replaced = entries.put(key, value);
        return entries.size() > capacity
                ? entries.remove(entries.keySet().iterator().next())
                : replaced;
    }

    @Nullable
    public V remove(K key) {
        return entries.remove(key);
    }

    /** Returns a live view. */
    public Collection<V> values() {
        return entries.values();
    }
}
