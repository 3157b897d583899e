package dataswitch.node.emergency;

import dataswitch.actors.item.LocationItems;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import dataswitch.protocol.Words;
import dataswitch.protocol.location.Fix;
import dataswitch.streams.app.JsonWriter;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;

/** Writes the fields of the item that tells a client of an emergency's new state. */
final class EmergencyItems {
    private EmergencyItems() {}

    static Bytes raised(Emergency emergency) {
        return fields(
                new JsonWriter().field("event", "emergency-raised"),
                emergency,
                emergency.first().timeMs());
    }

    static Bytes changed(Emergency emergency, Emergency.State state, Emergency.Step step) {
        JsonWriter json = new JsonWriter()
                .field("event", "emergency-" + Words.of(state))
                .field("by", step.by())
                .field("note", step.note());
        return fields(json, emergency, step.timeMs());
    }

    private static Bytes fields(JsonWriter json, Emergency emergency, long timeMs) {
        Optional<Emergency.LastFix> position = Optional.ofNullable(emergency.position());
        json.field("emergency_id", emergency.id())
                .field("source", Words.of(emergency.first().source()))
                .field("detail", emergency.first().detail())
                .field(
                        "position_time",
                        position.map(it -> Instant.ofEpochMilli(it.timeMs()).toString())
                                .orElse(null));
        return LocationItems.location(
                        json, emergency.radio(), Instant.ofEpochMilli(timeMs), position.map(EmergencyItems::fixOf))
                .end();
    }

    private static Fix fixOf(Emergency.LastFix position) {
        OptionalDouble unknown = OptionalDouble.empty();
        Double radiusM = position.radiusM();
        return new Fix(
                new Position(position.latitude(), position.longitude()),
                radiusM == null ? unknown : OptionalDouble.of(radiusM),
                unknown,
                unknown,
                unknown);
    }
}
