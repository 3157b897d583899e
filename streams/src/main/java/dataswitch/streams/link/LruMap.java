package dataswitch.streams.link;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table of bounded size. When it is full, the entry that has gone unused longest is forgotten. */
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

    /** Gives the value that had to make way, if one did. */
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

    /** A live view. */
    public Collection<V> values() {
        return entries.values();
    }
}
