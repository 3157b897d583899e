package dataswitch.actors.client;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * The idempotency keys that one node knows. When there are too many, the client that has the most loses its oldest.
 * Any thread may call.
 */
final class KnownKeys {
    static final Duration KEEP_TIME = Duration.ofHours(24);

    private final Map<Address, Map<UUID, KeyedSend>> accepted = new HashMap<>();
    private final Map<UUID, KeyedSend> claimed = new HashMap<>();
    private final int maxCount;
    private int count;

    KnownKeys(int maxCount) {
        this.maxCount = maxCount;
    }

    /** Returns those of the keys that are accepted, or claimed by a request on this node. */
    synchronized List<KeyedSend> find(List<KeyedSend> sends) {
        List<KeyedSend> found = new ArrayList<>(0);
        for (KeyedSend send : sends) {
            KeyedSend known =
                    accepted.getOrDefault(send.client(), Map.of()).getOrDefault(send.key(), claimed.get(send.key()));
            if (known != null) found.add(known);
        }
        return found;
    }

    /** Claims all keys, unless another request on this node has one of them. */
    synchronized boolean tryClaim(List<KeyedSend> sends) {
        if (sends.stream().anyMatch(send -> claimed.containsKey(send.key()))) return false;
        sends.forEach(send -> claimed.put(send.key(), send));
        return true;
    }

    synchronized void release(List<KeyedSend> sends) {
        sends.forEach(send -> claimed.remove(send.key()));
    }

    /** Returns the keys that were not known yet. */
    synchronized List<KeyedSend> addAccepted(List<KeyedSend> sends) {
        List<KeyedSend> added = new ArrayList<>(sends.size());
        for (KeyedSend send : sends) {
            if (accepted.computeIfAbsent(send.client(), first -> new LinkedHashMap<>())
                            .putIfAbsent(send.key(), send)
                    == null) {
                count++;
                added.add(send);
            }
        }
        while (count > maxCount) {
            // A hundredth at once, since finding the largest takes a look at every client.
            int keptCount = count - Math.max(1, maxCount / 100);
            removeOldest(
                    Collections.max(accepted.values(), Comparator.comparingInt(Map::size)),
                    oldest -> count > keptCount);
        }
        return added;
    }

    synchronized void removeExpired(long nowEpochNs) {
        long oldestNs = nowEpochNs - KEEP_TIME.toNanos();
        accepted.values()
                .forEach(keys ->
                        removeOldest(keys, oldest -> requireNonNull(oldest.id()).epochNs() < oldestNs));
        accepted.values().removeIf(Map::isEmpty);
    }

    private void removeOldest(Map<UUID, KeyedSend> keys, Predicate<KeyedSend> whileTrue) {
        for (Iterator<KeyedSend> oldest = keys.values().iterator();
                oldest.hasNext() && whileTrue.test(oldest.next());
                count--) {
            oldest.remove();
        }
    }
}
