package dataswitch.actors.gateway;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dataswitch.actors.location.GeofenceState;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.routing.Copies;
import dataswitch.actors.routing.Router;
import dataswitch.actors.telegram.Precedence;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.location.HandlerSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Texts;
import dataswitch.protocol.lip.LipControl;
import dataswitch.protocol.lip.LipHandler;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Reason;
import dataswitch.streams.Arrival;
import dataswitch.streams.RateLimitedLog;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the telegrams of a gateway with a handler into positions, tracking records and events. */
public final class LocationReportProcessor {
    /** A handler that returns more reports for one telegram is taken to be faulty. */
    private static final int MAX_REPORTS = 4096;

    private static final int MAX_REPLIES = 16;

    private final GatewaySettings gateway;
    private final HandlerSettings handler;
    private final Router router;
    private final LocationService locations;
    private final EventRouter events;
    private final @Nullable PluginExecutor pluginExecutor;
    private final RateLimitedLog log = new RateLimitedLog(LocationReportProcessor.class, System::nanoTime);

    /** {@code pluginExecutor} is for a vendor's handler. */
    public LocationReportProcessor(
            GatewaySettings gateway,
            HandlerSettings handler,
            Router router,
            LocationService locations,
            @Nullable PluginExecutor pluginExecutor) {
        this.gateway = gateway;
        this.handler = handler;
        this.router = router;
        this.locations = locations;
        this.events = new EventRouter(gateway, router, locations);
        this.pluginExecutor = pluginExecutor;
    }

    @Nullable
    PluginExecutor pluginExecutor() {
        return pluginExecutor;
    }

    /**
     * Adds no decision if the location server is the telegram's only destination. The result has the repairs, and
     * what {@link #reply} must send.
     */
    Reading route(Subscriber sender, int senderPort, Bytes telegram, Copies copies) {
        Bytes body = router.forHandler(gateway, telegram, copies);
        if (body == null) {
            router.route(gateway, sender, senderPort, telegram, copies);
            return Reading.NO_REPORT;
        }
        Address source = copies.source(sender, gateway.id());
        Instant now = Instant.ofEpochMilli(locations.nowMs());

        Reading reading = read(body, now, sender, senderPort);
        List<LocationReport> reports = reading instanceof Reading.Reports read ? read.all() : List.of();
        if (reading instanceof Reading.Unreadable unreadable) {
            log.warn(() -> "handler " + handler.name() + " cannot read a telegram from " + source + ": "
                    + Texts.printable(Bytes.utf8(String.valueOf(unreadable.cause()))));
        }
        router.routeReports(gateway, source, senderPort, body, reports, copies);
        for (LocationReport report : reports) {
            PositionRecord positionRecord =
                    PositionRecord.of(gateway.application().name(), source, report, now.toEpochMilli());
            for (GeofenceState.Crossing crossing : locations.report(positionRecord)) {
                events.addCrossing(positionRecord, crossing, copies);
            }
            if (report.reason().equals(Reason.EMERGENCY)) {
                events.addEmergency(positionRecord, copies);
            }
        }
        if (!(reading instanceof Reading.Reports)) {
            copies.refuse(reading == null ? Refusal.HANDLER_FAILED : Refusal.NOT_A_REPORT);
        } else if (gateway.steersRadios() && LipHandler.asksForAck(body)) {
            copies.deliverToRadio(gateway, sender, LipControl.acknowledgeReport(), Precedence.REPORT_ACK);
        }
        return requireNonNullElse(reading, Reading.NO_REPORT);
    }

    /** Sends each of the handler's replies as a telegram of the switch's own. */
    void reply(Arrival.Received arrival, List<Bytes> replies, CopyDispatcher dispatcher) {
        Address unit = new Address(arrival.sender(), gateway.id());
        int udpPort = arrival.service() == Service.UDP ? arrival.senderPort() : 0;
        for (Bytes reply : replies) {
            dispatcher.dispatchOwn(
                    unit, reply, arrival.arrivedNs(), own -> router.reply(gateway, unit, udpPort, reply, own));
        }
    }

    /** Returns null if the handler has failed. */
    private @Nullable Reading read(Bytes body, Instant now, Subscriber sender, int senderPort) {
        if (pluginExecutor == null) return handler.read(body, now, sender, senderPort);
        try {
            Reading reading = pluginExecutor.call(
                    () -> handler.read(body, now, sender, senderPort),
                    handler.timeLimit().orElseThrow());
            int reportCount =
                    reading instanceof Reading.Reports reports ? reports.all().size() : 0;
            if (reportCount <= MAX_REPORTS && reading.replies().size() <= MAX_REPLIES) return reading;
            warn("gave over " + MAX_REPORTS + " reports, or over " + MAX_REPLIES + " replies");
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
}
