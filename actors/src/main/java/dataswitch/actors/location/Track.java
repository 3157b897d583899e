package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Reason;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The current state of one unit. The same reports give the same three records in whatever order they arrive, so all
 * nodes agree.
 *
 * @param lastReport the latest report, with or without a fix
 * @param lastFix the report with the newest fix
 * @param emergency the latest emergency report
 */
public record Track(
        PositionRecord lastReport,
        Optional<PositionRecord> lastFix,
        Optional<PositionRecord> emergency,
        GeofenceState geofenceState) {
    /** How long a radio counts as being in an emergency after its emergency report. */
    private static final long EMERGENCY_MS = MINUTES.toMillis(10);

    private static final Comparator<PositionRecord> BY_TIME_OF_FIX =
            Comparator.comparingLong(PositionRecord::rank).thenComparingLong(PositionRecord::receivedMs);

    private static final Comparator<PositionRecord> BY_ARRIVAL =
            Comparator.comparingLong(PositionRecord::receivedMs).thenComparingLong(PositionRecord::timeMs);

    Track with(PositionRecord report, FleetSettings fleet, Consumer<GeofenceState.Crossing> crossings) {
        boolean newerFix = report.fix().isPresent()
                && lastFix.filter(known -> BY_TIME_OF_FIX.compare(known, report) > 0)
                        .isEmpty();
        boolean newerEmergency = report.reason().equals(Reason.EMERGENCY)
                && emergency
                        .filter(known -> known.receivedMs() > report.receivedMs())
                        .isEmpty();
        return new Track(
                BY_ARRIVAL.compare(report, lastReport) >= 0 ? report : lastReport,
                newerFix ? Optional.of(report) : lastFix,
                newerEmergency ? Optional.of(report) : emergency,
                newerFix && !report.coarse()
                        ? geofenceState.after(report.fix().orElseThrow(), fleet, crossings)
                        : geofenceState);
    }

    public boolean isInEmergency(long nowMs) {
        return emergency
                .filter(call -> nowMs - call.receivedMs() < EMERGENCY_MS)
                .isPresent();
    }

    /** The names of the geofences that the unit is in. */
    public List<String> geofences(RadioOwnership ownership) {
        return ownership.of(radio().application()).map(geofenceState::inside).orElse(List.of());
    }

    public RadioId radio() {
        return lastReport.radio();
    }

    public Optional<Position> position() {
        return lastFix.flatMap(PositionRecord::fix).map(Fix::position);
    }

    /** Returns the records, three at most, from which another node can rebuild this track. */
    Stream<PositionRecord> positionRecords() {
        return Stream.of(emergency, lastFix, Optional.of(lastReport))
                .flatMap(Optional::stream)
                .distinct();
    }
}
