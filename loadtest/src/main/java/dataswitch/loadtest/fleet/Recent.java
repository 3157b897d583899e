package dataswitch.loadtest.fleet;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets its oldest entry when it is full. */
final class Recent<K, V> extends LinkedHashMap<K, V> {
    private static final long serialVersionUID = 1;

    private final int capacity;

    private Recent(int capacity) {
        this.capacity = capacity;
    }

    static <K, V> Map<K, V> map(int capacity) {
        return new Recent<>(capacity);
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > capacity;
    }
}
