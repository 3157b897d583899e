package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Reason;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What is known of one unit now. The same reports in any order give the same three sightings, so the nodes agree.
 *
 * @param heard its latest report, with or without a fix
 * @param located its newest fix
 */
public record Track(
        PositionRecord heard,
        Optional<PositionRecord> located,
        Optional<PositionRecord> emergency,
        GeofenceState geofenceState) {
    /** How long after its call a radio counts as in an emergency. */
    private static final long EMERGENCY_MS = MINUTES.toMillis(10);

    private static final Comparator<PositionRecord> BY_TIME_OF_FIX =
            Comparator.comparingLong(PositionRecord::rank).thenComparingLong(PositionRecord::heardMs);

    private static final Comparator<PositionRecord> BY_ARRIVAL =
            Comparator.comparingLong(PositionRecord::heardMs).thenComparingLong(PositionRecord::timeMs);

    static Track before(PositionRecord first) {
        return new Track(first, Optional.empty(), Optional.empty(), GeofenceState.UNKNOWN);
    }

    Track with(PositionRecord news, FleetSettings fleet, Consumer<GeofenceState.Crossing> crossings) {
        boolean newerFix = news.fix().isPresent()
                && located.filter(known -> BY_TIME_OF_FIX.compare(known, news) > 0)
                        .isEmpty();
        boolean newerEmergency = news.reason().equals(Reason.EMERGENCY)
                && emergency.filter(known -> known.heardMs() > news.heardMs()).isEmpty();
        return new Track(
                BY_ARRIVAL.compare(news, heard) >= 0 ? news : heard,
                newerFix ? Optional.of(news) : located,
                newerEmergency ? Optional.of(news) : emergency,
                newerFix && !news.coarse()
                        ? geofenceState.after(news.fix().orElseThrow(), fleet, crossings)
                        : geofenceState);
    }

    public boolean isInEmergency(long nowMs) {
        return emergency.filter(call -> nowMs - call.heardMs() < EMERGENCY_MS).isPresent();
    }

    public RadioId radio() {
        return heard.radio();
    }

    public Optional<Position> position() {
        return located.flatMap(PositionRecord::fix).map(Fix::position);
    }

    /** Those from which another node can make the same track. */
    Stream<PositionRecord> positionRecords() {
        return Stream.of(emergency, located, Optional.of(heard))
                .flatMap(Optional::stream)
                .distinct();
    }
}
