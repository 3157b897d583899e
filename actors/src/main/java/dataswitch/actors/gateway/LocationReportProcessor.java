package dataswitch.actors.gateway;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dataswitch.actors.location.GeofenceState;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.routing.Router;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.telegram.Precedence;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.location.HandlerSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Texts;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Reason;
import dataswitch.protocol.location.TrackingRecord;
import dataswitch.streams.RateLimitedLog;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the telegrams of a gateway with a handler into positions, tracking records and events. */
public final class LocationReportProcessor {
    /** A handler that returns more reports for one telegram is taken to be faulty. */
    private static final int MAX_REPORTS = 4096;

    private final GatewaySettings gateway;
    private final HandlerSettings handler;
    private final Router router;
    private final LocationService locations;
    private final @Nullable PluginExecutor pluginExecutor;
    private final RateLimitedLog log = new RateLimitedLog(LocationReportProcessor.class, System::nanoTime);

    /** {@code pluginExecutor} is for a vendor's handler. */
    public LocationReportProcessor(
            GatewaySettings gateway,
            Router router,
            LocationService locations,
            @Nullable PluginExecutor pluginExecutor) {
        this.gateway = gateway;
        this.handler = gateway.handler().orElseThrow();
        this.router = router;
        this.locations = locations;
        this.pluginExecutor = pluginExecutor;
    }

    @Nullable
    PluginExecutor pluginExecutor() {
        return pluginExecutor;
    }

    /** Returns an empty list if the location server is the telegram's only destination. */
    List<RoutingDecision> route(Subscriber sender, int senderPort, Bytes telegram) {
        Bytes body = router.forHandler(gateway, telegram);
        if (body == null) return router.route(gateway, sender, senderPort, telegram);
        Address source = new Address(sender, gateway.id());
        Instant now = Instant.ofEpochMilli(locations.nowMs());
        List<RoutingDecision> decisions = new ArrayList<>();
        Reading reading = read(body, now);
        List<LocationReport> reports = reading instanceof Reading.Reports read ? read.all() : List.of();
        if (reading instanceof Reading.Unreadable unreadable) {
            log.warn(() -> "handler " + handler.name() + " cannot read a telegram from " + source + ": "
                    + Texts.printable(Bytes.utf8(String.valueOf(unreadable.cause()))));
        }
        decisions.addAll(router.routeReports(gateway, source, senderPort, body, reports));
        for (LocationReport report : reports) {
            PositionRecord positionRecord =
                    PositionRecord.of(gateway.application().name(), source, report, now.toEpochMilli());
            for (GeofenceState.Crossing crossing : locations.report(positionRecord)) {
                decisions.addAll(event(
                        positionRecord, crossing.entered() ? "enter" : "leave", crossing.fence(), Precedence.ORDINARY));
            }
            if (report.reason().equals(Reason.EMERGENCY)) {
                decisions.addAll(event(positionRecord, "emergency", "", Precedence.EMERGENCY));
            }
        }
        if (!(reading instanceof Reading.Reports)) {
            decisions.add(
                    new RoutingDecision.Drop(reading == null ? Refusal.HANDLER_FAILED : Refusal.NOT_A_REPORT, null));
        } else if (gateway.steersRadios() && LipHandler.asksForAck(body)) {
            decisions.add(RoutingDecision.Deliver.toRadio(
                    gateway, sender, LipControl.acknowledgeReport(), Precedence.location("ack")));
        }
        return decisions;
    }

    /** Returns null if the handler has failed. */
    private @Nullable Reading read(Bytes body, Instant now) {
        if (pluginExecutor == null) return handler.instance().read(body, now);
        try {
            Reading reading = pluginExecutor.call(
                    () -> requireNonNull(handler.instance().read(body, now)),
                    handler.timeLimit().orElseThrow());
            if (!(reading instanceof Reading.Reports reports) || reports.all().size() <= MAX_REPORTS) return reading;
            warn("gave over " + MAX_REPORTS + " reports");
        } catch (ExecutionException e) {
            // Do not log the exception's message, which may quote the telegram.
            Throwable cause = requireNonNullElse(e.getCause(), e);
            warn("threw " + cause.getClass().getName()
                    + Stream.of(cause.getStackTrace())
                            .limit(1)
                            .map(at -> " at " + at)
                            .collect(joining()));
        } catch (TimeoutException e) {
            warn("did not return within handler-time");
        }
        return null;
    }

    private void warn(String what) {
        log.warn(() -> "handler " + handler.name() + " of gateway " + gateway.id() + " " + what);
    }

    private List<RoutingDecision> event(
            PositionRecord positionRecord, String kind, String fence, Precedence precedence) {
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
        return router.copies(gateway, positionRecord.source(), destinations, Bytes.utf8(line), precedence);
    }
}
