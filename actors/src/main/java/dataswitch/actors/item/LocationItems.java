package dataswitch.actors.item;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import dataswitch.streams.app.JsonWriter;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** Writes the fields of the items {@code position} and {@code event}. A value that is not known is null. */
public final class LocationItems {
    private static final int DEGREE_DECIMALS = 6;

    private LocationItems() {}

    public static Bytes position(String unit, LocationReport report) {
        return location(new JsonWriter(), unit, report.time(), report.fix())
                .field("reason", report.reason().toString())
                .field("emergency", report.reason().equals(Reason.EMERGENCY))
                .field("ignition", Words.of(report.ignition()))
                .strings("statuses", report.statuses())
                .end();
    }

    /** {@code geofence} is empty for an emergency. */
    public static Bytes event(String kind, String unit, Instant time, Optional<Fix> fix, String geofence) {
        JsonWriter json = new JsonWriter().field("event", kind).field("geofence", geofence.isEmpty() ? null : geofence);
        return location(json, unit, time, fix).end();
    }

    /** Adds the fields that positions, events and last positions share. */
    public static JsonWriter location(JsonWriter json, String unit, Instant time, Optional<Fix> fix) {
        return json.field("radio", unit)
                .field("time", time.toString())
                .field(
                        "latitude",
                        valueOf(fix, it -> OptionalDouble.of(it.position().latitude())),
                        DEGREE_DECIMALS)
                .field(
                        "longitude",
                        valueOf(fix, it -> OptionalDouble.of(it.position().longitude())),
                        DEGREE_DECIMALS)
                .field("radius_m", valueOf(fix, Fix::radiusM), 1)
                .field("altitude_m", valueOf(fix, Fix::altitudeM), 1)
                .field("speed_kmh", valueOf(fix, Fix::speedKmh), 1)
                .field("heading_deg", valueOf(fix, Fix::headingDeg), 1);
    }

    private static OptionalDouble valueOf(Optional<Fix> fix, Function<Fix, OptionalDouble> field) {
        return fix.map(field).orElse(OptionalDouble.empty());
    }
}
