package dataswitch.streams.link;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Collects the parts of long messages, in any order. The number, size and age of partial messages are bounded. */
public final class Reassembly<T> {
    private static final int MAX_OPEN = 1024;
    private static final int MAX_OPEN_PER_SENDER = 8;

    /**
     * Identifies one long message. {@code gateway} is null if only the whole message shows its gateway. {@code kind} is
     * a TETRA protocol identifier (PI), or 0.
     */
    public record Key(Subscriber sender, @Nullable GatewayAttachment gateway, int kind, int reference, int total) {}

    private final class PartialMessage {
        final NavigableMap<Integer, T> parts = new TreeMap<>();
        final long startedNs;
        int bytes;

        PartialMessage(long startedNs) {
            this.startedNs = startedNs;
        }

        /** An oversize message has been counted as dropped. It is kept only to discard its remaining parts. */
        boolean isOversize() {
            return bytes > maxBytes;
        }
    }

    private final Map<Key, PartialMessage> open = new LinkedHashMap<>();
    private final int maxBytes;
    private final BiConsumer<Key, DropReason> onDrop;

    public Reassembly(int maxBytes, BiConsumer<Key, DropReason> onDrop) {
        this.maxBytes = maxBytes;
        this.onDrop = onDrop;
    }

    /** Returns all parts in order if this part completes its message, and otherwise an empty list. */
    public List<T> add(Key key, int number, T part, int size, long nowNs) {
        PartialMessage earlier = open.get(key);
        // The sender has reused its reference. The parts of two messages must not be joined.
        if (earlier != null && !earlier.parts.getOrDefault(number, part).equals(part)) {
            drop(key, DropReason.INCOMPLETE);
        }
        if (!open.containsKey(key)) evictIfFull(key.sender);
        PartialMessage message = open.computeIfAbsent(key, first -> new PartialMessage(nowNs));
        if (message.isOversize()) return List.of();
        if (message.parts.putIfAbsent(number, part) != null) {
            onDrop.accept(key, DropReason.DUPLICATE);
            return List.of();
        }
        message.bytes += size;
        if (message.isOversize()) {
            message.parts.clear();
            onDrop.accept(key, DropReason.TOO_LONG);
        }
        if (message.parts.size() < key.total) return List.of();
        open.remove(key);
        return List.copyOf(message.parts.values());
    }

    public boolean isOpen(Key key) {
        return open.containsKey(key);
    }

    private void evictIfFull(Subscriber sender) {
        List<Key> ofSender =
                open.keySet().stream().filter(key -> key.sender.equals(sender)).toList();
        if (ofSender.size() >= MAX_OPEN_PER_SENDER) drop(ofSender.get(0), DropReason.INCOMPLETE);
        if (open.size() >= MAX_OPEN) drop(open.keySet().iterator().next(), DropReason.INCOMPLETE);
    }

    /** Drops every partial message that started at or before {@code timeNs}. */
    public void dropStartedBy(long timeNs, DropReason reason) {
        open.entrySet().stream()
                .filter(entry -> entry.getValue().startedNs - timeNs <= 0)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(key -> drop(key, reason));
    }

    private void drop(Key key, DropReason reason) {
        if (!requireNonNull(open.remove(key)).isOversize()) onDrop.accept(key, reason);
    }
}
