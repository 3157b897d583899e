package dataswitch.streams.link;

import static java.util.Objects.requireNonNull;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Collects the parts of long messages, in any order. The number, size and age of partial messages are bounded. If a
 * message may be routed to a gateway with store and forward, its parts also go into the {@link PartStore}.
 */
public final class Reassembly<T> {
    private static final int MAX_OPEN = 1024;
    private static final int MAX_OPEN_PER_SENDER = 8;

    /**
     * Identifies one long message. {@code gateway} is null if only the whole message shows its gateway. {@code kind} is
     * a TETRA protocol identifier (PI), or 0.
     */
    public record Key(Subscriber sender, @Nullable GatewayAttachment gateway, int kind, int reference, int total) {}

    /** The size of a part's content, and its bytes in the {@link PartStore}. */
    public record Format<T>(ToIntFunction<T> size, Function<T, Bytes> encode, Function<Bytes, T> decode) {}

    /**
     * A part that has arrived. {@code accepted} is completed here only to refuse the part, when it cannot be stored.
     */
    public record Part<T>(int number, T content, GatewaySettings gateway, CompletableFuture<Boolean> accepted) {}

    private final class PartialMessage {
        final NavigableMap<Integer, T> parts = new TreeMap<>();
        final long startedNs;
        int bytes;

        /** The store counts such a message as dropped if it stays incomplete. Another node may yet complete it. */
        boolean isStored;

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
    private final Format<T> format;
    private final PartStore store;
    private final Supplier<Duration> keepTime;
    private final BiConsumer<Key, DropReason> onDrop;

    public Reassembly(
            int maxBytes,
            Format<T> format,
            PartStore store,
            Supplier<Duration> keepTime,
            BiConsumer<Key, DropReason> onDrop) {
        this.maxBytes = maxBytes;
        this.format = format;
        this.store = store;
        this.keepTime = keepTime;
        this.onDrop = onDrop;
    }

    /** Returns all parts in order if this part completes its message, and otherwise an empty list. */
    public List<T> add(Key key, Part<T> part, long nowNs) {
        PartialMessage earlier = open.get(key);
        // The sender has reused its reference. The parts of two messages must not be joined.
        if (earlier != null
                && !earlier.parts.getOrDefault(part.number, part.content).equals(part.content)) {
            drop(key, DropReason.INCOMPLETE);
        }
        if (!open.containsKey(key) && !makeRoom(key.sender)) {
            part.accepted.complete(false);
            onDrop.accept(key, DropReason.QUEUE_FULL);
            return List.of();
        }
        PartialMessage message = open.computeIfAbsent(key, first -> new PartialMessage(nowNs));
        if (message.isOversize()) return List.of();
        boolean isRepeat = message.parts.putIfAbsent(part.number, part.content) != null;
        if (!isRepeat) message.bytes += format.size.applyAsInt(part.content);
        if (message.isOversize()) {
            message.parts.clear();
            if (message.isStored) store.onAnswered(storedAs(key, part.gateway), true);
            onDrop.accept(key, DropReason.TOO_LONG);
            return List.of();
        }
        NavigableMap<Integer, T> all = new TreeMap<>(message.parts);
        boolean mayAcknowledge = !store.keeps(part.gateway) || addToStore(key, part, message, all);
        if (all.size() < key.total) {
            if (!mayAcknowledge) refuse(key, part, message, isRepeat);
            if (mayAcknowledge && isRepeat) onDrop.accept(key, DropReason.DUPLICATE);
            return List.of();
        }
        open.remove(key);
        removeWhenAccepted(key, part.gateway, part.accepted);
        return List.copyOf(all.values());
    }

    /** A radio may not send the part again, so its part stays in memory. */
    private void refuse(Key key, Part<T> part, PartialMessage message, boolean isRepeat) {
        part.accepted.complete(false);
        if (isRepeat || part.gateway.service() == Service.SDS) return;
        message.parts.remove(part.number);
        message.bytes -= format.size.applyAsInt(part.content);
        if (message.parts.isEmpty()) open.remove(key);
    }

    /** Returns false if the part is not on disk. Otherwise adds the other stored parts to {@code all}. */
    private boolean addToStore(Key key, Part<T> part, PartialMessage message, Map<Integer, T> all) {
        Optional<Map<Integer, Bytes>> stored =
                store.add(storedAs(key, part.gateway), part.number, format.encode.apply(part.content), keepTime.get());
        message.isStored |= stored.isPresent();
        stored.orElse(Map.of()).forEach((number, bytes) -> all.putIfAbsent(number, format.decode.apply(bytes)));
        return stored.isPresent();
    }

    /** The parts of a whole message stay in the store until it is accepted, since only its last part comes again. */
    public void removeWhenAccepted(Key key, GatewaySettings gateway, CompletableFuture<Boolean> accepted) {
        if (!store.keeps(gateway)) return;
        accepted.minimalCompletionStage()
                .thenAccept(isAccepted -> store.onAnswered(storedAs(key, gateway), isAccepted));
    }

    private static PartStore.Message storedAs(Key key, GatewaySettings gateway) {
        return new PartStore.Message(gateway.id(), key.sender, key.kind + " " + key.reference + " " + key.total);
    }

    public boolean isOpen(Key key) {
        return open.containsKey(key);
    }

    /** Returns false if the sender's messages are stored. They have been acknowledged, so they must stay. */
    private boolean makeRoom(Subscriber sender) {
        List<Key> ofSender =
                open.keySet().stream().filter(key -> key.sender.equals(sender)).toList();
        if (ofSender.size() >= MAX_OPEN_PER_SENDER) {
            if (requireNonNull(open.get(ofSender.get(0))).isStored) return false;
            drop(ofSender.get(0), DropReason.INCOMPLETE);
        }
        if (open.size() >= MAX_OPEN) drop(open.keySet().iterator().next(), DropReason.INCOMPLETE);
        return true;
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
        PartialMessage message = requireNonNull(open.remove(key));
        if (!message.isOversize() && !message.isStored) onDrop.accept(key, reason);
    }
}
