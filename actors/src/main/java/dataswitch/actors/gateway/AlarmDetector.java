package dataswitch.actors.gateway;

import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.routing.Copies;
import dataswitch.actors.routing.Router;
import dataswitch.config.GatewaySettings;
import dataswitch.config.location.HandlerSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Reason;
import dataswitch.protocol.tetra.format.StatusFormat;
import dataswitch.streams.Arrival;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Finds the emergencies among one gateway's arrivals. Only a gateway that can have any has a detector. */
public record AlarmDetector(GatewaySettings gateway, Router router, LocationService locations, Consumer<Alarm> alarms) {
    public static boolean isNeededBy(GatewaySettings gateway) {
        return gateway.handler().isPresent()
                || (gateway.transport() instanceof SdsSettings sds
                        && !sds.emergencyStatuses().isEmpty());
    }

    /** Gives a listed status the event that an emergency's location report gets. */
    void addStatusEvent(Arrival.Received arrival, Copies copies) {
        if (gateway.transport() instanceof SdsSettings sds
                && sds.emergencyIn(arrival.telegram()).isPresent()) {
            new EventRouter(gateway, router, locations).addEmergency(statusRecordOf(arrival), copies);
        }
    }

    /** For a telegram whose copies are on their way, so that a client gets them before it hears of the emergency. */
    void onDispatched(TelegramId id, Arrival.Received arrival, Reading reading) {
        raiseReports(id, arrival, reading);
        raiseStatus(id, arrival);
    }

    /**
     * For a telegram that a block or a rate limit has stopped. It still raises its emergency. Only LIP is decoded for
     * this: no other built-in handler reports emergencies, and the rate limit must protect a vendor's handler.
     */
    void onStopped(TelegramId id, Arrival.Received arrival) {
        raiseStatus(id, arrival);
        HandlerSettings handler =
                gateway.handler().filter(HandlerSettings::isLip).orElse(null);
        Bytes body = handler == null ? null : router.forHandler(gateway, arrival.telegram(), Copies.unsent());
        if (handler == null || body == null) return;
        Instant now = Instant.ofEpochMilli(locations.nowMs());
        raiseReports(id, arrival, handler.read(body, now, arrival.sender(), arrival.senderPort()));
    }

    private void raiseReports(TelegramId id, Arrival.Received arrival, Reading reading) {
        if (!(reading instanceof Reading.Reports reports)) return;
        for (int index = 0; index < reports.all().size(); index++) {
            LocationReport report = reports.all().get(index);
            if (!report.reason().equals(Reason.EMERGENCY)) continue;
            alarms.accept(new Alarm(
                    id, index, recordOf(arrival, report), Alarm.Source.LOCATION, detail("Emergency report", arrival)));
        }
    }

    private void raiseStatus(TelegramId id, Arrival.Received arrival) {
        if (!(gateway.transport() instanceof SdsSettings sds)) return;
        OptionalInt status = sds.emergencyIn(arrival.telegram());
        if (status.isEmpty()) return;
        Map<Integer, String> texts = sds.format() instanceof StatusFormat table ? table.texts() : Map.of();
        String words = texts.getOrDefault(status.getAsInt(), "Status " + status.getAsInt());
        alarms.accept(new Alarm(id, 0, statusRecordOf(arrival), Alarm.Source.STATUS, detail(words, arrival)));
    }

    private PositionRecord statusRecordOf(Arrival.Received arrival) {
        Instant now = Instant.ofEpochMilli(locations.nowMs());
        return recordOf(arrival, LocationReport.of(now, Optional.empty(), Reason.EMERGENCY));
    }

    private PositionRecord recordOf(Arrival.Received arrival, LocationReport report) {
        return PositionRecord.of(
                gateway.application().name(), new Address(arrival.sender(), gateway.id()), report, locations.nowMs());
    }

    private static String detail(String words, Arrival.Received arrival) {
        return arrival.isTest() ? words + " (test telegram)" : words;
    }
}
