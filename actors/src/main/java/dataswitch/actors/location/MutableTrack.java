package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.Reason;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds one unit's {@link Track}, with the last report in plain fields that the next report overwrites. If each report
 * stayed in the heap as objects, the garbage collector would copy every one, in pauses that grow with the fleet.
 */
final class MutableTrack {
    private static final double ABSENT = Double.NaN;

    /** The clocks of the nodes may differ by this much. */
    private static final long CLOCK_TOLERANCE_MS = MINUTES.toMillis(1);

    private final RadioId radio;
    private Address source;
    private long receivedMs;
    private long timeMs;
    private double latitude;
    private double longitude;
    private double radiusM;
    private double altitudeM;
    private double speedKmh;
    private double headingDeg;
    private int reasonCode;
    private Ignition ignition = Ignition.UNKNOWN;
    private boolean coarse;

    private boolean lastFixIsLastReport;
    private @Nullable PositionRecord earlierFix;
    private @Nullable PositionRecord emergency;
    private boolean geofencesAreAtLastReport;
    private GeofenceState geofenceState = GeofenceState.UNKNOWN;
    private boolean unsaved;
    private volatile boolean erased;

    MutableTrack(PositionRecord first) {
        radio = first.radio();
        source = first.source();
        setLastReport(first);
    }

    RadioId radio() {
        return radio;
    }

    synchronized Track get() {
        PositionRecord last = lastReport();
        return new Track(
                last,
                Optional.ofNullable(lastFixIsLastReport ? last : earlierFix),
                Optional.ofNullable(emergency),
                geofencesAreAtLastReport ? geofenceState.at(last.fix().orElseThrow()) : geofenceState);
    }

    synchronized long receivedMs() {
        return receivedMs;
    }

    /** After the clock has been set back, the track lies in the future, where it would hide every new report. */
    synchronized void followClockSetBack(PositionRecord report, long nowMs) {
        if (receivedMs <= nowMs + CLOCK_TOLERANCE_MS) return;
        setLastReport(lastReport().before(report));
        if (earlierFix != null) earlierFix = earlierFix.before(report);
        if (emergency != null) emergency = emergency.before(report);
    }

    /** See {@link Track#with}. */
    synchronized void apply(PositionRecord report, FleetSettings fleet, Consumer<GeofenceState.Crossing> crossings) {
        Track track = get().with(report, fleet, crossings);
        PositionRecord last = track.lastReport();
        setLastReport(last);
        PositionRecord lastFix = track.lastFix().orElse(null);
        lastFixIsLastReport = last.equals(lastFix);
        earlierFix = lastFixIsLastReport ? null : lastFix;
        emergency = track.emergency().orElse(null);
        geofencesAreAtLastReport = track.geofenceState().isAt(last.fix());
        if (!geofencesAreAtLastReport || !track.geofenceState().differsOnlyInFix(geofenceState)) {
            geofenceState = track.geofenceState();
        }
    }

    /** Returns true if the track was saved until now. */
    synchronized boolean markUnsaved() {
        boolean wasSaved = !unsaved;
        unsaved = true;
        return wasSaved;
    }

    /** An erased track may still wait to be saved, and must not be. */
    void markErased() {
        erased = true;
    }

    boolean isErased() {
        return erased;
    }

    synchronized Track getForSaving() {
        unsaved = false;
        return get();
    }

    private void setLastReport(PositionRecord report) {
        if (!source.equals(report.source())) source = report.source();
        receivedMs = report.receivedMs();
        timeMs = report.timeMs();
        reasonCode = report.reason().code();
        if (ignition != report.ignition()) ignition = report.ignition();
        coarse = report.coarse();
        latitude = ABSENT;
        if (report.fix().isEmpty()) return;
        Fix fix = report.fix().get();
        latitude = fix.position().latitude();
        longitude = fix.position().longitude();
        radiusM = fix.radiusM().orElse(ABSENT);
        altitudeM = fix.altitudeM().orElse(ABSENT);
        speedKmh = fix.speedKmh().orElse(ABSENT);
        headingDeg = fix.headingDeg().orElse(ABSENT);
    }

    private PositionRecord lastReport() {
        Optional<Fix> fix = Double.isNaN(latitude)
                ? Optional.empty()
                : Optional.of(new Fix(
                        new Position(latitude, longitude),
                        optional(radiusM),
                        optional(altitudeM),
                        optional(speedKmh),
                        optional(headingDeg)));
        return new PositionRecord(radio, source, receivedMs, timeMs, fix, new Reason(reasonCode), ignition, coarse);
    }

    private static OptionalDouble optional(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
