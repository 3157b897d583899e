package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.Subscriber;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The cell that serves each radio, as far as a link or the API has told it. Any thread may read and write. A radio
 * whose cell has been withdrawn keeps its entry, so that an older event that comes late cannot bring the cell back.
 */
public final class ServingCells {
    public static final int MAX_RADIOS = 100_000;

    /** Nobody tells the switch of a handover while the link is down, so old news must not hold for ever. */
    private static final long KEEP_MS = MINUTES.toMillis(60);

    /** A link may name the cell with every message. The other nodes need to hear that only now and then. */
    private static final long REPEAT_MS = MINUTES.toMillis(1);

    private static final long SWEEP_EVERY_MS = SECONDS.toMillis(10);

    /** The name decides between events of the same millisecond, so that all nodes keep the same event. */
    private static final Comparator<LocationEvent.ServingCell> BY_AGE = Comparator.comparingLong(
                    LocationEvent.ServingCell::toldMs)
            .thenComparing(it -> it.cell().orElse(""));

    /** What became of the news of a radio's cell. */
    public enum Outcome {
        CHANGED,
        UNCHANGED,
        UNKNOWN_CELL,
        TOO_MANY_RADIOS
    }

    private final Map<Subscriber, LocationEvent.ServingCell> byRadio = new ConcurrentHashMap<>();
    private final AtomicBoolean changed = new AtomicBoolean();
    private final InstantSource clock;
    private final Consumer<LocationEvent> allNodes;
    private long sweptMs;

    /** {@code allNodes} must pass each event to {@link #apply}, on this node too. */
    ServingCells(InstantSource clock, Consumer<LocationEvent> allNodes) {
        this.clock = clock;
        this.allNodes = allNodes;
    }

    public Optional<String> of(Subscriber radio) {
        return Optional.ofNullable(byRadio.get(radio)).flatMap(LocationEvent.ServingCell::cell);
    }

    /** Tells all nodes of the radio's cell, or withdraws it if {@code cell} is empty. */
    Outcome tell(Subscriber radio, Optional<String> cell) {
        long nowMs = clock.millis();
        LocationEvent.ServingCell known = byRadio.get(radio);
        boolean isSame = of(radio).equals(cell);
        if (isSame && (known == null || nowMs - known.toldMs() < REPEAT_MS)) return Outcome.UNCHANGED;
        if (!hasRoomFor(radio)) return Outcome.TOO_MANY_RADIOS;
        // The known event may come from a node whose clock is ahead.
        allNodes.accept(new LocationEvent.ServingCell(
                radio, cell, known == null ? nowMs : Math.max(nowMs, known.toldMs() + 1)));
        return isSame ? Outcome.UNCHANGED : Outcome.CHANGED;
    }

    void apply(LocationEvent.ServingCell event) {
        if (!hasRoomFor(event.radio())) return;
        Optional<String> before = of(event.radio());
        LocationEvent.ServingCell kept = byRadio.merge(event.radio(), event, BinaryOperator.maxBy(BY_AGE));
        if (!kept.cell().equals(before)) changed.set(true);
    }

    private boolean hasRoomFor(Subscriber radio) {
        return byRadio.size() < MAX_RADIOS || byRadio.containsKey(radio);
    }

    /** Call this from one thread. */
    void expire() {
        long nowMs = clock.millis();
        if (Math.abs(nowMs - sweptMs) < SWEEP_EVERY_MS) return;
        sweptMs = nowMs;
        removeIf(event -> Math.abs(nowMs - event.toldMs()) >= KEEP_MS);
    }

    void removeIf(Predicate<LocationEvent.ServingCell> gone) {
        if (byRadio.values().removeIf(gone)) changed.set(true);
    }

    /** Returns true if some radio's cell has changed since the last call. */
    public boolean takeChanged() {
        return changed.getAndSet(false);
    }

    Iterator<LocationEvent.ServingCell> iterator() {
        return byRadio.values().iterator();
    }
}
