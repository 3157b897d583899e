package dataswitch.node.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.actors.location.Track;
import dataswitch.config.Principal;
import dataswitch.protocol.Words;
import dataswitch.protocol.location.Fix;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One location report as the API shows it. A last position also has the unit's emergency, geofences and grant. */
record PositionView(
        PositionRecord positionRecord,
        Optional<Track> track,
        Optional<GrantedInterval> grant,
        List<String> geofences,
        Optional<JsonNode> estimate) {
    static PositionView inHistory(PositionRecord positionRecord) {
        return new PositionView(positionRecord, Optional.empty(), Optional.empty(), List.of(), Optional.empty());
    }

    static PositionView last(Track track, Optional<GrantedInterval> grant, List<String> geofences) {
        return new PositionView(
                track.lastFix().orElse(track.lastReport()), Optional.of(track), grant, geofences, Optional.empty());
    }

    /** Adds the field {@code estimate}, which is null if the unit has no fix of its own. */
    PositionView withEstimate(Optional<Estimate> found, long nowMs) {
        JsonNode json = found.<JsonNode>map(it -> JsonNodeFactory.instance
                        .objectNode()
                        .put("latitude", rounded(it.position().latitude(), 6))
                        .put("longitude", rounded(it.position().longitude(), 6))
                        .put("uncertainty_m", rounded(it.uncertaintyM(), 1))
                        .put("time", Instant.ofEpochMilli(nowMs).toString()))
                .orElse(JsonNodeFactory.instance.nullNode());
        return new PositionView(positionRecord, track, grant, geofences, Optional.of(json));
    }

    /** An application that shares its radios does not share its geofences. */
    static List<String> geofences(Track track, Principal principal, RadioOwnership ownership) {
        return principal.sees(track.radio().application()) ? track.geofences(ownership) : List.of();
    }

    /** Returns the same fields in the same order for every view of the same kind. An unknown value is null. */
    ObjectNode fields() {
        Optional<Fix> fix = positionRecord.fix();
        PositionRecord latest = track.map(Track::lastReport).orElse(positionRecord);
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("application", positionRecord.radio().application())
                .put("radio", positionRecord.radio().name())
                .put("time", positionRecord.time().toString())
                .put(
                        "latitude",
                        fix.map(it -> rounded(it.position().latitude(), 6)).orElse(null))
                .put(
                        "longitude",
                        fix.map(it -> rounded(it.position().longitude(), 6)).orElse(null))
                .put("radius_m", tenths(Fix::radiusM))
                .put("altitude_m", tenths(Fix::altitudeM))
                .put("speed_kmh", tenths(Fix::speedKmh))
                .put("heading_deg", tenths(Fix::headingDeg))
                .put("heard", Instant.ofEpochMilli(latest.receivedMs()).toString())
                .put("reason", latest.reason().toString())
                .put("ignition", Words.of(latest.ignition()))
                .put("source", latest.source().toString())
                .put("coarse", positionRecord.coarse());
        track.ifPresent(known -> {
            json.put(
                    "last_emergency",
                    known.emergency()
                            .map(it -> Instant.ofEpochMilli(it.receivedMs()).toString())
                            .orElse(null));
            geofences.forEach(json.putArray("geofences")::add);
            json.put("cell", grant.map(GrantedInterval::cell).orElse(null))
                    .put(
                            "granted_interval_s",
                            grant.map(GrantedInterval::grantedS).orElse(null))
                    .put("too_often", grant.filter(GrantedInterval::tooOften).isPresent())
                    .put(
                            "granted_distance_m",
                            grant.flatMap(GrantedInterval::distanceM).orElse(null));
        });
        estimate.ifPresent(it -> json.set("estimate", it));
        return json;
    }

    private @Nullable BigDecimal tenths(Function<Fix, OptionalDouble> field) {
        OptionalDouble value = positionRecord.fix().map(field).orElse(OptionalDouble.empty());
        return value.isPresent() ? rounded(value.getAsDouble(), 1) : null;
    }

    static BigDecimal rounded(double value, int places) {
        return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP);
    }
}
