package dataswitch.actors.location;

import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Subscriber;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The track of every unit. Any thread may read and write. The tracks may take a third of the heap, and one application
 * at most four times what is left of that.
 */
public final class Tracks {
    /** A track with its name and its entries in the maps. */
    private static final int TRACK_HEAP_BYTES = 512;

    private static final long MAX_TRACKS = Runtime.getRuntime().maxMemory() / 3 / TRACK_HEAP_BYTES;
    private static final int APPLICATION_FACTOR = 4;
    private final Map<String, Map<String, MutableTrack>> byApplication = new ConcurrentHashMap<>();
    private final Map<Subscriber, MutableTrack> byRadio = new ConcurrentHashMap<>();

    @Nullable
    MutableTrack find(RadioId radio) {
        return byApplication.getOrDefault(radio.application(), Map.of()).get(radio.name());
    }

    /** Returns the unit's track, or null if the unit is new and there is no room for it. */
    @Nullable
    MutableTrack add(PositionRecord report, FleetSettings fleet, Consumer<GeofenceState.Crossing> crossings) {
        MutableTrack track = find(report.radio());
        if (track == null) {
            Map<String, MutableTrack> tracks =
                    byApplication.computeIfAbsent(report.radio().application(), key -> new ConcurrentHashMap<>());
            if (tracks.size() >= Math.min(fleet.maxRadios(), APPLICATION_FACTOR * (MAX_TRACKS - count()))) return null;
            MutableTrack fresh = new MutableTrack(report);
            synchronized (fresh) { // No reader may see the track without its first fix.
                track = tracks.putIfAbsent(report.radio().name(), fresh);
                if (track == null) return apply(fresh, report, fleet, crossings);
            }
        }
        return apply(track, report, fleet, crossings);
    }

    MutableTrack apply(
            MutableTrack track,
            PositionRecord report,
            FleetSettings fleet,
            Consumer<GeofenceState.Crossing> crossings) {
        track.apply(report, fleet, crossings);
        if (report.isOfRadio()) byRadio.put(report.source().subscriber(), track);
        return track;
    }

    public Optional<Track> of(RadioId radio) {
        return Optional.ofNullable(find(radio)).map(MutableTrack::get);
    }

    /** The track to which this TETRA radio last reported, in whatever application. */
    public Optional<Track> ofRadio(Subscriber radio) {
        return Optional.ofNullable(byRadio.get(radio)).map(MutableTrack::get);
    }

    /** The TETRA radios that have reported. */
    public Stream<Subscriber> radios() {
        return byRadio.keySet().stream();
    }

    /** It scans all tracks, so never call it on a socket thread. Each track is read when the stream reaches it. */
    public Stream<Track> of(Predicate<String> applications) {
        return mutableTracksOf(applications).map(MutableTrack::get);
    }

    /** As {@link #of(Predicate)}, sorted by application and name. */
    public Stream<Track> inOrder(Predicate<String> applications) {
        return mutableTracksOf(applications)
                .sorted(Comparator.comparing(MutableTrack::radio, RadioId.IN_ORDER))
                .toList()
                .stream()
                .map(MutableTrack::get);
    }

    private Stream<MutableTrack> mutableTracksOf(Predicate<String> applications) {
        return byApplication.entrySet().stream()
                .filter(entry -> applications.test(entry.getKey()))
                .flatMap(entry -> entry.getValue().values().stream());
    }

    /** Copies nothing. It meets each track once, but may miss a track that is added while it is in use. */
    Iterator<MutableTrack> iterator() {
        return new FlatMapIterator<>(
                byApplication.values().iterator(), tracks -> tracks.values().iterator());
    }

    int countOf(String application) {
        return byApplication.getOrDefault(application, Map.of()).size();
    }

    long count() {
        return byApplication.values().stream().mapToLong(Map::size).sum();
    }

    void removeIf(Predicate<MutableTrack> gone) {
        byApplication.values().forEach(tracks -> tracks.values().removeIf(gone));
        byRadio.values().removeIf(gone);
    }
}
