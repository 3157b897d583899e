package dataswitch.streams.tetra.sds;

import static java.util.stream.Collectors.groupingBy;

import dataswitch.config.transport.tetra.DirectModeSettings;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.streams.link.LruMap;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** For direct mode: the path to each radio, and the order in which to try other paths when that path fails. */
final class PathTable {
    private static final int MAX_RADIOS = 100_000;

    private final DirectModeSettings settings;
    private final LruMap<TetraAddress, DirectModePath> known = new LruMap<>(MAX_RADIOS);

    PathTable(DirectModeSettings settings) {
        this.settings = settings;
        settings.paths().forEach(known::put);
    }

    DirectModeSettings settings() {
        return settings;
    }

    synchronized boolean knows(TetraAddress radio) {
        return known.get(radio) != null;
    }

    /**
     * Returns the known path. Otherwise picks the station nearest to the radio, which may be our own. If the radio's
     * position is unknown or not to be used, returns the direct path.
     */
    synchronized DirectModePath best(TetraAddress radio) {
        DirectModePath path = known.get(radio);
        if (path != null) return path;
        Position radioPosition = settings.positions().get(radio);
        if (radioPosition == null || !settings.methods().contains(DirectModeSettings.Method.GEOGRAPHY)) {
            return DirectModePath.DIRECT;
        }
        return Stream.concat(
                        Stream.of(new DirectModeSettings.Repeater(DirectModePath.DIRECT, settings.position())),
                        settings.repeaters().stream())
                .min(nearest(radioPosition))
                .orElseThrow()
                .path();
    }

    /**
     * Returns the paths to try in order: the best, then direct, then each repeater, nearest first. A known path gets a
     * second try at the end, because the message may have been lost although the radio has not moved.
     */
    synchronized List<DirectModePath> search(TetraAddress radio) {
        Set<DirectModePath> order = new LinkedHashSet<>(List.of(best(radio)));
        if (!settings.methods().contains(DirectModeSettings.Method.POLLING)) return List.copyOf(order);
        order.add(DirectModePath.DIRECT);
        Stream<DirectModeSettings.Repeater> repeaters = settings.repeaters().stream();
        Position from =
                settings.positions().getOrDefault(radio, settings.position().orElse(null));
        (from == null ? repeaters : repeaters.sorted(nearest(from))).forEach(repeater -> order.add(repeater.path()));
        return Stream.concat(order.stream(), Stream.ofNullable(known.get(radio)))
                .toList();
    }

    private static Comparator<DirectModeSettings.Repeater> nearest(Position to) {
        return Comparator.comparingDouble(
                station -> station.position().map(to::metresTo).orElse(Double.MAX_VALUE));
    }

    synchronized void remember(TetraAddress radio, DirectModePath path) {
        known.put(radio, path);
    }

    /** Remembers the path by which a radio's own message came, if learning is on. */
    void learn(TetraAddress radio, DirectModePath path) {
        if (settings.methods().contains(DirectModeSettings.Method.LEARNING)) remember(radio, path);
    }

    synchronized void forget(TetraAddress radio) {
        known.remove(radio);
    }

    synchronized Map<DirectModePath, Long> radiosByPath() {
        return known.values().stream().collect(groupingBy(path -> path, Collectors.counting()));
    }
}
