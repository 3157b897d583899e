package dataswitch.actors.gateway;

import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.net.SenderPartitions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An LRU map by sender, with one part and one lock for each partition of senders. When the whole map is full, a new
 * sender replaces the sender of its own partition that has been idle longest.
 */
final class RecentSenders<V> {
    private final List<Map<Subscriber, V>> parts;
    private final IntSupplier capacity;
    private final AtomicInteger size = new AtomicInteger();

    RecentSenders(IntSupplier capacity, int partitions) {
        this.capacity = capacity;
        this.parts = Stream.<Map<Subscriber, V>>generate(() -> new LinkedHashMap<>(16, 0.75f, true))
                .limit(partitions)
                .toList();
    }

    @Nullable
    V get(Subscriber sender) {
        Map<Subscriber, V> part = partOf(sender);
        synchronized (part) {
            return part.get(sender);
        }
    }

    void put(Subscriber sender, V value) {
        Map<Subscriber, V> part = partOf(sender);
        synchronized (part) {
            if (part.put(sender, value) == null) onAdded(part);
        }
    }

    /** Returns the sender's value, whether that is the known or the new one. */
    V putIfAbsent(Subscriber sender, V value) {
        Map<Subscriber, V> part = partOf(sender);
        synchronized (part) {
            V known = part.putIfAbsent(sender, value);
            if (known != null) return known;
            onAdded(part);
            return value;
        }
    }

    private void onAdded(Map<Subscriber, V> part) {
        for (int total = size.incrementAndGet();
                total > capacity.getAsInt() && part.size() > 1;
                total = size.decrementAndGet()) {
            part.remove(part.keySet().iterator().next());
        }
    }

    private Map<Subscriber, V> partOf(Subscriber sender) {
        return parts.get(sender instanceof IpAddress address ? SenderPartitions.of(address, parts.size()) : 0);
    }
}
