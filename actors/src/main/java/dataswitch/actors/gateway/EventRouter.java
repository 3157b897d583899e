package dataswitch.actors.gateway;

import dataswitch.actors.item.LocationItems;
import dataswitch.actors.location.GeofenceState;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.routing.Content;
import dataswitch.actors.routing.Copies;
import dataswitch.actors.routing.Router;
import dataswitch.actors.telegram.Precedence;
import dataswitch.config.GatewaySettings;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.ItemType;
import dataswitch.protocol.location.TrackingRecord;
import java.util.List;

/** Adds the copies of a geofence's or an emergency's event, for the application's {@code events-to}. */
record EventRouter(GatewaySettings gateway, Router router, LocationService locations) {
    void addCrossing(PositionRecord positionRecord, GeofenceState.Crossing crossing, Copies copies) {
        add(positionRecord, crossing.entered() ? "enter" : "leave", crossing.fence(), Precedence.ORDINARY, copies);
    }

    void addEmergency(PositionRecord positionRecord, Copies copies) {
        add(positionRecord, "emergency", "", Precedence.EMERGENCY, copies);
    }

    private void add(PositionRecord positionRecord, String kind, String fence, Precedence precedence, Copies copies) {
        String line = String.join(
                ",",
                "event",
                kind,
                TrackingRecord.field(positionRecord.radio().name()),
                TrackingRecord.dateAndTime(positionRecord.time()),
                positionRecord
                        .fix()
                        .map(fix -> TrackingRecord.coordinates(fix.position()))
                        .orElse(","),
                fence);
        List<Address> destinations = locations
                .ownership()
                .of(gateway.application().name())
                .map(FleetSettings::eventsTo)
                .orElse(List.of());
        Content event = new Content.Typed(
                Bytes.utf8(line),
                ItemType.EVENT,
                () -> LocationItems.event(
                        kind, positionRecord.radio().name(), positionRecord.time(), positionRecord.fix(), fence));
        router.copyToEach(gateway, positionRecord.source(), destinations, event, precedence, copies);
    }
}
