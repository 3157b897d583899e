package dataswitch.streams.tetra.sds;

import dataswitch.config.transport.tetra.DirectModeSettings;
import dataswitch.protocol.Position;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.streams.link.LruMap;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** For direct mode: where the radios and repeaters are. A reported position goes before a configured one. */
final class StationPositions {
    private final DirectModeSettings settings;
    private final LruMap<TetraAddress, ReportedPosition> radios;
    private final Map<TetraAddress, DirectModePath> repeatersByIssi = new HashMap<>();
    private final Map<DirectModePath, Position> configuredStations = new HashMap<>();

    /** Kept apart from the radios, so that no number of radios can push a repeater out. */
    private final Map<DirectModePath, ReportedPosition> repeaters = new HashMap<>();

    StationPositions(DirectModeSettings settings, int maxRadios) {
        this.settings = settings;
        this.radios = new LruMap<>(maxRadios);
        settings.position().ifPresent(own -> configuredStations.put(DirectModePath.DIRECT, own));
        for (DirectModeSettings.Repeater repeater : settings.repeaters()) {
            repeater.issi().ifPresent(issi -> repeatersByIssi.put(issi, repeater.path()));
            repeater.position().ifPresent(position -> configuredStations.put(repeater.path(), position));
        }
    }

    void add(TetraAddress sender, ReportedPosition report) {
        DirectModePath repeater = repeatersByIssi.get(sender);
        if (repeater == null) radios.put(sender, newer(radios.get(sender), report));
        else repeaters.merge(repeater, report, StationPositions::newer);
    }

    /** A radio that comes back into range may send the reports that it has stored. */
    private static ReportedPosition newer(@Nullable ReportedPosition known, ReportedPosition report) {
        return known != null && known.time().isAfter(report.time()) ? known : report;
    }

    @Nullable
    Position ofRadio(TetraAddress radio) {
        ReportedPosition report = radios.get(radio);
        return report == null ? settings.positions().get(radio) : report.position();
    }

    /** The station of a path is its repeater, or the local radio for the direct path. */
    @Nullable
    Position ofStation(DirectModePath path) {
        ReportedPosition report = repeaters.get(path);
        return report == null ? configuredStations.get(path) : report.position();
    }

    /** Sorts paths by the distance of their stations. Those without a position come last. */
    Comparator<DirectModePath> nearestTo(Position place) {
        return Comparator.comparingDouble(path -> {
            Position station = ofStation(path);
            return station == null ? Double.MAX_VALUE : place.metresTo(station);
        });
    }
}
