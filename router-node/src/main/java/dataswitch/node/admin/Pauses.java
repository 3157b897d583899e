package dataswitch.node.admin;

import static java.util.stream.Collectors.toSet;

import dataswitch.actors.NodeOperations;
import dataswitch.config.SwitchSettings;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The gateways and links that operators have paused: the latest entry for each. {@link Orders} shares and saves them.
 */
public final class Pauses {
    /** What can be paused. */
    public enum Kind {
        GATEWAY,
        LINK
    }

    /** The latest pause or resume of one gateway or link. */
    public record PauseEntry(Kind kind, String name, boolean paused, String by, long atMs) {}

    private record Key(Kind kind, String name) {}

    private static final Comparator<PauseEntry> LATER =
            Comparator.comparingLong(PauseEntry::atMs).thenComparing(PauseEntry::paused);

    private final Map<Key, PauseEntry> entries = new HashMap<>();
    private final NodeOperations operations;
    private final InstantSource clock;
    private boolean configured;
    private Set<PauseEntry> applied = Set.of();

    Pauses(NodeOperations operations, InstantSource clock) {
        this.operations = operations;
        this.clock = clock;
    }

    /** A new entry is dated after the previous entry, even if that came from a node whose clock is ahead. */
    synchronized PauseEntry dated(Kind kind, String name, boolean paused, String by) {
        PauseEntry last = entries.get(new Key(kind, name));
        return new PauseEntry(kind, name, paused, by, Math.max(clock.millis(), last == null ? 0 : last.atMs + 1));
    }

    /** Until this is called, the node's settings may lack gateways and links that it is about to get. */
    synchronized void onConfigured() {
        configured = true;
    }

    /**
     * Merges the entries and applies them. Also removes the entries of gateways and links that are no longer
     * configured.
     */
    synchronized void merge(List<PauseEntry> others) {
        others.forEach(entry -> entries.merge(
                new Key(entry.kind, entry.name),
                entry,
                (ours, theirs) -> LATER.compare(theirs, ours) > 0 ? theirs : ours));
        if (configured) entries.keySet().removeIf(key -> !exists(key, operations.settings()));
        Set<PauseEntry> wanted = Set.copyOf(entries.values());
        if (wanted.equals(applied)) return;
        applied = wanted;
        operations.pause(
                paused(Kind.GATEWAY).map(Integer::valueOf).collect(toSet()),
                paused(Kind.LINK).collect(toSet()));
    }

    private static boolean exists(Key key, SwitchSettings settings) {
        return key.kind == Kind.GATEWAY
                ? settings.gateways().containsKey(Integer.valueOf(key.name))
                : settings.links().stream().anyMatch(link -> link.name().equals(key.name));
    }

    synchronized List<PauseEntry> all() {
        return List.copyOf(entries.values());
    }

    private Stream<String> paused(Kind kind) {
        return entries.values().stream()
                .filter(entry -> entry.paused && entry.kind == kind)
                .map(PauseEntry::name);
    }

    /** Returns null unless the gateway or link is paused. */
    synchronized @Nullable PauseEntry inForce(Kind kind, String name) {
        PauseEntry entry = entries.get(new Key(kind, name));
        return entry != null && entry.paused ? entry : null;
    }
}
