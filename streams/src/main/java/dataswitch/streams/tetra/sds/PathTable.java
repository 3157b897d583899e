package dataswitch.streams.tetra.sds;

import static java.util.stream.Collectors.groupingBy;

import dataswitch.config.transport.tetra.DirectModeSettings;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.streams.link.LruMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** For direct mode: the path to each radio, and the order in which to try other paths when that path fails. */
final class PathTable {
    private static final int MAX_RADIOS = 100_000;

    /** Well over the error of a GPS fix, and well under a radio's range. */
    private static final double MOVED_METRES = 200;

    /** A path, and where the radio and the path's station were when the path last held. */
    private record Known(
            DirectModePath path,
            @Nullable Position radio,
            @Nullable Position station) {}

    private final DirectModeSettings settings;
    private final StationPositions positions;
    private final LruMap<TetraAddress, Known> known = new LruMap<>(MAX_RADIOS);

    PathTable(DirectModeSettings settings) {
        this.settings = settings;
        this.positions = new StationPositions(settings, MAX_RADIOS);
        settings.paths().forEach(this::remember);
    }

    DirectModeSettings settings() {
        return settings;
    }

    synchronized boolean knows(TetraAddress radio) {
        return knownPath(radio) != null;
    }

    /**
     * Returns the known path. Otherwise picks the station nearest to the radio, which may be our own. If the radio's
     * position is unknown or not to be used, returns the direct path.
     */
    synchronized DirectModePath best(TetraAddress radio) {
        DirectModePath path = knownPath(radio);
        if (path != null) return path;
        Position place = positions.ofRadio(radio);
        return place != null && usesGeography() ? nearestStation(place) : DirectModePath.DIRECT;
    }

    /** Forgets the path if the radio or its repeater has moved, and another station is now nearer to the radio. */
    private @Nullable DirectModePath knownPath(TetraAddress radio) {
        Known entry = known.get(radio);
        if (entry == null) return null;
        Position place = positions.ofRadio(radio);
        Position station = positions.ofStation(entry.path);
        if (place == null || station == null || !usesGeography()) return entry.path;
        if (entry.radio == null || entry.station == null) {
            // A first position shows no movement, and a path that has worked is better than a guess.
            remember(radio, entry.path);
        } else if (entry.radio.metresTo(place) > MOVED_METRES || entry.station.metresTo(station) > MOVED_METRES) {
            if (!nearestStation(place).equals(entry.path)) {
                forget(radio);
                return null;
            }
            remember(radio, entry.path);
        }
        return entry.path;
    }

    private boolean usesGeography() {
        return settings.methods().contains(DirectModeSettings.Method.GEOGRAPHY);
    }

    private DirectModePath nearestStation(Position place) {
        return Stream.concat(Stream.of(DirectModePath.DIRECT), repeaters())
                .min(positions.nearestTo(place))
                .orElseThrow();
    }

    private Stream<DirectModePath> repeaters() {
        return settings.repeaters().stream().map(DirectModeSettings.Repeater::path);
    }

    /**
     * Returns the paths to try in order: the best, then direct, then each repeater, nearest first. A known path gets a
     * second try at the end, because the message may have been lost although the radio has not moved.
     */
    synchronized List<DirectModePath> search(TetraAddress radio) {
        Set<DirectModePath> order = new LinkedHashSet<>(List.of(best(radio)));
        if (!settings.methods().contains(DirectModeSettings.Method.POLLING)) return List.copyOf(order);
        order.add(DirectModePath.DIRECT);
        Position place = positions.ofRadio(radio);
        Position from = place == null ? positions.ofStation(DirectModePath.DIRECT) : place;
        (from == null ? repeaters() : repeaters().sorted(positions.nearestTo(from))).forEach(order::add);
        return Stream.concat(order.stream(), Stream.ofNullable(knownPath(radio)))
                .toList();
    }

    /** {@code sender} is a radio or a repeater. */
    synchronized void onPosition(TetraAddress sender, ReportedPosition report) {
        positions.add(sender, report);
        // A radio's first position must be noted now, or its later movement would go unseen.
        knownPath(sender);
    }

    synchronized void remember(TetraAddress radio, DirectModePath path) {
        known.put(radio, new Known(path, positions.ofRadio(radio), positions.ofStation(path)));
    }

    /** Remembers the path by which a radio's own message came, if learning is on. */
    void learn(TetraAddress radio, DirectModePath path) {
        if (settings.methods().contains(DirectModeSettings.Method.LEARNING)) remember(radio, path);
    }

    synchronized void forget(TetraAddress radio) {
        known.remove(radio);
    }

    synchronized Map<DirectModePath, Long> radiosByPath() {
        return known.values().stream().collect(groupingBy(Known::path, Collectors.counting()));
    }
}
