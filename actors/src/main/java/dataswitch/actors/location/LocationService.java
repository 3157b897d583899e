package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.actors.store.Database;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.location.LocationSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.Done;

/**
 * Receives the location reports of this node's gateways and the events of other nodes. It updates the tracks, and
 * passes each report and event to its listeners.
 */
public final class LocationService {
    private static final Duration FORGET_AFTER = Duration.ofDays(30);
    private static final long SWEEP_EVERY_MS = MINUTES.toMillis(60);

    private final Tracks tracks = new Tracks();
    private final List<Consumer<LocationEvent>> listeners = new CopyOnWriteArrayList<>();
    private final Consumer<Supplier<Bytes>> peers;
    private final InstantSource clock;
    private final FailureListener failures;
    private final LocationHistoryWriter historyWriter;
    private final LocationMetrics metrics;
    private final ServingCells servingCells;
    private final RateLimitedLog log = new RateLimitedLog(LocationService.class, System::nanoTime);
    private volatile RadioOwnership ownership;
    private long sweptMs;

    /** {@code peers} sends an event to the other nodes. It calls the supplier only if there is another node. */
    public LocationService(
            SwitchSettings settings,
            Database store,
            Consumer<Supplier<Bytes>> peers,
            InstantSource clock,
            PrometheusRegistry registry,
            FailureListener failures) {
        this.ownership = new RadioOwnership(settings);
        this.peers = peers;
        this.clock = clock;
        this.failures = failures;
        this.metrics = new LocationMetrics(registry, tracks);
        this.historyWriter = new LocationHistoryWriter(store, metrics, this::applyEvent, failures);
        this.servingCells = new ServingCells(clock, this::publish);
        listeners.add(event -> {
            if (event instanceof LocationEvent.ServingCell serving) servingCells.apply(serving);
        });
    }

    public void configure(SwitchSettings settings) {
        RadioOwnership fresh = new RadioOwnership(settings);
        ownership = fresh;
        tracks.removeIf(track -> fresh.of(track.radio().application()).isEmpty());
    }

    /** Listeners are called on any thread, and must not block. */
    public void listen(Consumer<LocationEvent> listener) {
        listeners.add(listener);
    }

    /** Records a report that has arrived at this node. Returns the geofences that the unit has crossed. */
    public List<GeofenceState.Crossing> report(PositionRecord arrived) {
        MutableTrack known = tracks.find(arrived.radio());
        if (known != null) known.followClockSetBack(arrived, arrived.receivedMs());
        PositionRecord positionRecord = known == null ? arrived : arrived.after(known.receivedMs());
        List<GeofenceState.Crossing> crossings = new ArrayList<>(0);
        RadioOwnership current = ownership;
        FleetSettings fleet = current.of(positionRecord.radio().application()).orElse(null);
        if (fleet == null) return crossings;
        MutableTrack track = known == null
                ? tracks.add(positionRecord, fleet, crossings::add)
                : tracks.apply(known, positionRecord, fleet, crossings::add);
        if (track == null) {
            metrics.untracked().inc();
            String application = positionRecord.radio().application();
            log.warn(() -> tracks.countOf(application) >= fleet.maxRadios()
                    ? "application " + application + " has max-radios, and tracks no more"
                    : "the heap has no room to track more units of application " + application
                            + ". Raise -Xmx in JAVA_OPTS.");
            return crossings;
        }
        (positionRecord.fix().isPresent() ? metrics.withFix() : metrics.withoutFix()).inc();
        if (current.settings().locations().isStored()) {
            historyWriter.add(track, positionRecord, fleet.history().isPresent());
        }
        publish(positionRecord);
        return crossings;
    }

    /** Tells all nodes which configured cell serves a radio. An empty {@code cell} withdraws what was told before. */
    public ServingCells.Outcome setServingCell(Subscriber radio, Optional<String> cell) {
        return cell.isEmpty() || ownership.settings().locations().cells().containsKey(cell.get())
                ? servingCells.tell(radio, cell)
                : ServingCells.Outcome.UNKNOWN_CELL;
    }

    /** Passes the event to this node's listeners, and then sends it to the other nodes. */
    public void publish(LocationEvent event) {
        notifyListeners(event);
        peers.accept(() -> LocationEventCodec.encode(event));
    }

    /** Applies an event from another node. It does not throw, because the rest of the batch would then be lost. */
    public void onReplicated(Bytes item) {
        Optional<LocationEvent> event;
        try {
            event = LocationEventCodec.decode(item);
        } catch (IllegalArgumentException broken) {
            log.warn(() -> "a location event from another node cannot be read: " + broken.getMessage());
            return;
        }
        try {
            event.ifPresent(this::applyEvent);
        } catch (RuntimeException e) {
            failures.onFailure(e);
        }
    }

    private void applyEvent(LocationEvent event) {
        if (event instanceof PositionRecord positionRecord) {
            MutableTrack known = tracks.find(positionRecord.radio());
            if (known != null) known.followClockSetBack(positionRecord, nowMs());
            // The node at which the report arrived has already raised its geofence events.
            ownership
                    .of(positionRecord.radio().application())
                    .ifPresent(fleet -> tracks.add(positionRecord, fleet, crossing -> {}));
        }
        notifyListeners(event);
    }

    /** A listener that fails must not keep the event from the other listeners, or from the other nodes. */
    private void notifyListeners(LocationEvent event) {
        for (Consumer<LocationEvent> listener : listeners) {
            try {
                listener.accept(event);
            } catch (RuntimeException e) {
                failures.onFailure(e);
            }
        }
    }

    /**
     * Returns the serving cells, the given grants and then all tracks, encoded for a node that has missed events.
     * Nothing is copied: each step of the iterator reads at most one of them.
     */
    public Iterator<Bytes> snapshot(Iterator<GrantedInterval> grants) {
        Iterator<PositionRecord> positions = new FlatMapIterator<>(
                tracks.iterator(), track -> track.get().positionRecords().iterator());
        Iterator<LocationEvent> events = new FlatMapIterator<>(
                List.of(servingCells.iterator(), grants, positions).iterator(), part -> part);
        return new FlatMapIterator<>(
                events, event -> List.of(LocationEventCodec.encode(event)).iterator());
    }

    /**
     * Call this about once a second, from one thread. It may scan all tracks, so not from a socket thread. The result
     * completes when the current transaction has ended.
     */
    public CompletionStage<Done> tick() {
        long nowMs = nowMs();
        long silentSinceMs = nowMs - FORGET_AFTER.toMillis();
        if (Math.abs(nowMs - sweptMs) >= SWEEP_EVERY_MS) {
            sweptMs = nowMs;
            tracks.removeIf(track -> track.receivedMs() < silentSinceMs);
        }
        servingCells.expire();
        return flush(nowMs);
    }

    private CompletionStage<Done> flush(long nowMs) {
        LocationSettings settings = ownership.settings().locations();
        return settings.isStored()
                ? historyWriter.flush(settings.fleets(), nowMs - FORGET_AFTER.toMillis(), nowMs)
                : CompletableFuture.completedStage(Done.done());
    }

    /**
     * The first half of an erasure, which every node does: forgets the units with this name, and writes the reports
     * that wait, so that the second half finds them.
     */
    public CompletionStage<Done> forget(String name) {
        tracks.removeIf(track -> {
            if (track.radio().name().equals(name)) track.markErased();
            return track.isErased();
        });
        servingCells.removeIf(serving -> serving.radio().toString().equals(name));
        return historyWriter.afterRunningCommit().thenCompose(done -> flush(nowMs()));
    }

    /** The second half: deletes the units' stored positions. */
    public CompletionStage<Done> erase(String name) {
        Set<String> applications =
                new HashSet<>(ownership.settings().locations().fleets().keySet());
        ownership
                .settings()
                .gateways()
                .values()
                .forEach(gateway -> applications.add(gateway.application().name()));
        return historyWriter.erase(name, applications);
    }

    public LocationHistoryWriter historyWriter() {
        return historyWriter;
    }

    public ServingCells servingCells() {
        return servingCells;
    }

    public Tracks tracks() {
        return tracks;
    }

    public RadioOwnership ownership() {
        return ownership;
    }

    public long nowMs() {
        return clock.millis();
    }
}
