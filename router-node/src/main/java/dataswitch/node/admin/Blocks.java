package dataswitch.node.admin;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The latest block or unblock of each subscriber, by the admins and by each application. {@link Orders} guards it. */
public final class Blocks {
    // With these bounds, all entries fit one message between nodes.
    public static final int MAX_REASON_BYTES = 120;
    static final int MAX_OF_ADMINS = 1000;
    static final int MAX_OF_APPLICATIONS = 1000;
    static final int MAX_ENDED = 500;

    /** A block that has ended is remembered, so that a node that was away does not bring it back. */
    private static final Duration ENDED_TIME = Duration.ofDays(90);

    private static final Comparator<BlockEntry> LATER = Comparator.comparingLong(BlockEntry::atMs)
            .thenComparing(BlockEntry::blocked)
            .thenComparing(BlockEntry::toString);

    private final Map<String, BlockEntry> entries = new HashMap<>();
    private final InstantSource clock;

    Blocks(InstantSource clock) {
        this.clock = clock;
    }

    /** Dates an entry after the previous entry, even if that came from a node whose clock is ahead. */
    BlockEntry dated(BlockEntry entry) {
        BlockEntry last = entries.get(entry.key());
        return entry.at(Math.max(clock.millis(), last == null ? 0 : last.atMs() + 1));
    }

    /** Returns why there is no room for this block. An application may have {@code share} blocks. */
    Optional<String> lackOfRoom(BlockEntry block, int share) {
        List<BlockEntry> others = inForce().stream()
                .filter(other -> !other.key().equals(block.key()))
                .toList();
        long own = others.stream()
                .filter(other -> other.scope().equals(block.scope()))
                .count();
        if (block.application() == null) {
            return own < MAX_OF_ADMINS ? Optional.empty() : full("the admins have", MAX_OF_ADMINS);
        }
        if (own >= share) return full("application " + block.application() + " has", share);
        return others.stream().filter(other -> other.application() != null).count() < MAX_OF_APPLICATIONS
                ? Optional.empty()
                : full("the applications together have", MAX_OF_APPLICATIONS);
    }

    private static Optional<String> full(String who, int limit) {
        return Optional.of(who + " reached the limit of " + limit + " blocks. Lift a block first");
    }

    void merge(List<BlockEntry> others) {
        others.forEach(entry -> entries.merge(
                entry.key(),
                entry,
                (ours, theirs) -> ours.equals(theirs) || LATER.compare(ours, theirs) > 0 ? ours : theirs));
        forgetEnded();
    }

    /** Whoever has the most ended blocks loses its oldest, so that one application cannot push out those of another. */
    private void forgetEnded() {
        long nowMs = clock.millis();
        entries.values().removeIf(entry -> entry.endMs() < nowMs - ENDED_TIME.toMillis());
        List<BlockEntry> ended = entries.values().stream()
                .filter(entry -> !entry.isInForce(nowMs))
                .sorted(Comparator.comparingLong(BlockEntry::endMs).thenComparing(BlockEntry::key))
                .toList();
        Map<String, Deque<BlockEntry>> byScope = new TreeMap<>();
        ended.forEach(entry -> byScope.computeIfAbsent(entry.scope(), first -> new ArrayDeque<>())
                .add(entry));
        for (int count = ended.size(); count > MAX_ENDED; count--) {
            entries.remove(Collections.max(byScope.values(), Comparator.comparingInt(Deque::size))
                    .remove()
                    .key());
        }
    }

    List<BlockEntry> all() {
        return List.copyOf(entries.values());
    }

    List<BlockEntry> inForce() {
        long nowMs = clock.millis();
        return entries.values().stream().filter(entry -> entry.isInForce(nowMs)).toList();
    }
}
