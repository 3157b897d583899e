package dataswitch.node.admin;

import static java.util.stream.Collectors.toSet;

import dataswitch.actors.NodeOperations;
import dataswitch.config.SwitchSettings;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The gateways and links that operators have paused. Nodes exchange all their entries, and keep the latest entry for
 * each gateway or link. So a pause reaches a node that was away, and survives the restart of any one node. It does not
 * survive a stop of all nodes.
 */
public final class Pauses {
    /** What can be paused. */
    public enum Kind {
        GATEWAY,
        LINK
    }

    /** The latest pause or resume of one gateway or link. */
    public record PauseEntry(Kind kind, String name, boolean paused, String by, long atMs) {}

    /** All of a node's entries. {@code words} is their name in the JSON between nodes. */
    public record Known(List<PauseEntry> words) {}

    private record Key(Kind kind, String name) {}

    private static final Comparator<PauseEntry> LATER =
            Comparator.comparingLong(PauseEntry::atMs).thenComparing(PauseEntry::paused);

    private final Map<Key, PauseEntry> entries = new HashMap<>();
    private final NodeOperations operations;
    private final InstantSource clock;

    Pauses(NodeOperations operations, InstantSource clock) {
        this.operations = operations;
        this.clock = clock;
    }

    /**
     * Pauses or resumes. The new entry is dated after the previous entry, even if that came from a node whose clock is
     * ahead.
     */
    synchronized Known set(Kind kind, String name, boolean paused, String by) {
        PauseEntry last = entries.get(new Key(kind, name));
        return merge(new Known(List.of(
                new PauseEntry(kind, name, paused, by, Math.max(clock.millis(), last == null ? 0 : last.atMs + 1)))));
    }

    /**
     * Merges the entries and applies them. Also removes the entries of gateways and links that are no longer
     * configured.
     */
    synchronized Known merge(Known other) {
        other.words.forEach(entry -> entries.merge(
                new Key(entry.kind, entry.name),
                entry,
                (ours, theirs) -> LATER.compare(theirs, ours) > 0 ? theirs : ours));
        SwitchSettings settings = operations.settings();
        entries.keySet()
                .removeIf(key -> key.kind == Kind.GATEWAY
                        ? !settings.gateways().containsKey(Integer.valueOf(key.name))
                        : settings.links().stream()
                                .noneMatch(link -> link.name().equals(key.name)));
        operations.pause(
                paused(Kind.GATEWAY).map(Integer::valueOf).collect(toSet()),
                paused(Kind.LINK).collect(toSet()));
        return known();
    }

    synchronized Known known() {
        return new Known(List.copyOf(entries.values()));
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
