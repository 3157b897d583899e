package dataswitch.actors.location;

import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Subscriber;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The track of every unit. Any thread may read and write. */
public final class Tracks {
    private final Map<String, Map<String, Track>> byApplication = new ConcurrentHashMap<>();
    private final Map<Subscriber, Track> byRadio = new ConcurrentHashMap<>();

    /** Returns false if the unit is new and its application already has {@code max-radios} units. */
    boolean add(PositionRecord positionRecord, FleetSettings fleet, Consumer<GeofenceState.Crossing> crossings) {
        Map<String, Track> tracks =
                byApplication.computeIfAbsent(positionRecord.radio().application(), key -> new ConcurrentHashMap<>());
        String name = positionRecord.radio().name();
        if (tracks.size() >= fleet.maxRadios() && !tracks.containsKey(name)) return false;
        Track track = tracks.compute(
                name,
                (key, known) ->
                        (known == null ? Track.before(positionRecord) : known).with(positionRecord, fleet, crossings));
        if (positionRecord.isOfRadio()) byRadio.put(positionRecord.source().subscriber(), track);
        return true;
    }

    public Optional<Track> of(RadioId radio) {
        return Optional.ofNullable(
                byApplication.getOrDefault(radio.application(), Map.of()).get(radio.name()));
    }

    /** The track to which this TETRA radio last reported, in whatever application. */
    public Optional<Track> ofRadio(Subscriber radio) {
        return Optional.ofNullable(byRadio.get(radio));
    }

    /** The TETRA radios that have reported. */
    public Stream<Subscriber> radios() {
        return byRadio.keySet().stream();
    }

    /** Returns a copy that the caller may change. It scans all tracks, so never call it on a socket thread. */
    public List<Track> all() {
        List<Track> all = new ArrayList<>();
        byApplication.values().forEach(tracks -> all.addAll(tracks.values()));
        return all;
    }

    /** Copies nothing. It meets each track once, but may miss a track that is added while it is in use. */
    Iterator<Track> iterator() {
        return new FlatMapIterator<>(
                byApplication.values().iterator(), tracks -> tracks.values().iterator());
    }

    long count() {
        return byApplication.values().stream().mapToLong(Map::size).sum();
    }

    void removeIf(Predicate<Track> gone) {
        byApplication.values().forEach(tracks -> tracks.values().removeIf(gone));
        byRadio.values().removeIf(gone);
    }
}
