package dataswitch.node.clientapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.client.FreshPositions;
import dataswitch.actors.item.LocationItems;
import dataswitch.actors.location.Estimate;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.Track;
import dataswitch.node.emergency.Emergencies;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Words;
import dataswitch.streams.app.JsonWriter;
import dataswitch.streams.app.Problem;
import io.netty.handler.codec.http.HttpMethod;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The routes for the positions of the radios that a client's application may see. */
record RadioRoutes(
        LocationService locations, AirControl air, FreshPositions fresh, Queries queries, Emergencies emergencies) {
    private static final int MAX_RADIOS = 1000;
    private static final Duration USUAL_WAIT = Duration.ofSeconds(30);

    List<ClientRoute> routes() {
        return List.of(
                new ClientRoute(
                        HttpMethod.GET,
                        "/v1/radios",
                        Set.of("limit", "cursor", "estimate"),
                        request -> queries.run(request.client(), () -> list(request))),
                new ClientRoute(
                        HttpMethod.GET,
                        "/v1/radios/{radio}",
                        Set.of("estimate"),
                        request -> CompletableFuture.completedFuture(last(request))),
                new ClientRoute(HttpMethod.POST, "/v1/radios/{radio}/locate", Set.of("wait"), this::locate));
    }

    private Reply list(ClientRequest request) {
        int limit = request.limit(MAX_RADIOS, MAX_RADIOS);
        boolean estimates = request.flag("estimate");
        RadioId after = request.parameter("cursor").map(RadioRoutes::radioAt).orElse(new RadioId("", ""));
        List<Track> found = locations
                .tracks()
                .inOrder(visibleTo(request)::contains)
                .filter(track -> RadioId.IN_ORDER.compare(track.radio(), after) > 0)
                .limit(limit + 1L)
                .toList();
        return Reply.json(
                200,
                new JsonWriter()
                        .list(
                                "radios",
                                found.stream()
                                        .limit(limit)
                                        .map(track -> lastPosition(track, request, estimates))
                                        .toList())
                        .field(
                                "next",
                                found.size() > limit
                                        ? cursorOf(found.get(limit - 1).radio())
                                        : null)
                        .end());
    }

    private static String cursorOf(RadioId radio) {
        return Bytes.utf8(radio.application() + "\0" + radio.name()).toHex();
    }

    private static RadioId radioAt(String cursor) {
        String[] parts = cursor.matches("(\\p{XDigit}{2})++")
                ? Bytes.hex(cursor).text(UTF_8).split("\0", 2)
                : new String[0];
        if (parts.length != 2) {
            throw new ProblemException(Problem.malformed("cursor must be the next of an earlier answer."));
        }
        return new RadioId(parts[0], parts[1]);
    }

    private Reply last(ClientRequest request) {
        Track track = locations
                .tracks()
                .of(radioOf(request))
                .orElseThrow(() -> ProblemException.notFound("This radio has not been heard."));
        return Reply.json(200, lastPosition(track, request, request.flag("estimate")));
    }

    private CompletableFuture<Reply> locate(ClientRequest request) {
        RadioId radio = radioOf(request);
        if (!fresh.canAsk(radio)) {
            throw new ProblemException(
                    409, "cannot-be-asked", "Only a TETRA radio on a gateway with the handler lip can be asked.");
        }
        return ClientRoute.replyTo(
                fresh.ask(radio, request.client().application(), request.waitTime(USUAL_WAIT)),
                report -> report.map(it -> Reply.json(200, fieldsOf(it, it).end()))
                        .orElseGet(
                                () -> Reply.of(new Problem(504, "no-answer", "The radio has not answered in time."))));
    }

    private List<String> visibleTo(ClientRequest request) {
        return locations.ownership().visibleTo(request.client().application());
    }

    /** The application's own radio goes before a shared radio of the same name. */
    private RadioId radioOf(ClientRequest request) {
        return visibleTo(request).stream()
                .map(application -> new RadioId(application, request.variable()))
                .filter(radio -> locations.tracks().of(radio).isPresent()
                        || locations.ownership().expects(radio))
                .findFirst()
                .orElseThrow(() -> ProblemException.notFound("There is no such radio."));
    }

    /** An application that shares its radios does not share its geofences. */
    private Bytes lastPosition(Track track, ClientRequest request, boolean estimates) {
        boolean isOwn = track.radio().application().equals(request.client().application());
        JsonWriter json = fieldsOf(track.lastFix().orElse(track.lastReport()), track.lastReport())
                .strings("geofences", isOwn ? track.geofences(locations.ownership()) : List.of());
        air.grant(track.lastReport().source())
                .flatMap(GrantedInterval::distanceM)
                .ifPresent(metres -> json.field("granted_distance_m", metres));
        if (estimates) json.object("estimate", air.estimate(track).map(this::jsonOf));
        return json.end();
    }

    private Bytes jsonOf(Estimate estimate) {
        return new JsonWriter()
                .field("latitude", OptionalDouble.of(estimate.position().latitude()), 6)
                .field("longitude", OptionalDouble.of(estimate.position().longitude()), 6)
                .field("uncertainty_m", OptionalDouble.of(estimate.uncertaintyM()), 1)
                .field("time", Instant.ofEpochMilli(locations.nowMs()).toString())
                .end();
    }

    private JsonWriter fieldsOf(PositionRecord fix, PositionRecord latest) {
        return LocationItems.location(new JsonWriter(), fix.radio().name(), fix.time(), fix.fix())
                .field("application", fix.radio().application())
                .field("from", latest.source().toString())
                .field("heard", Instant.ofEpochMilli(latest.receivedMs()).toString())
                .field("reason", latest.reason().toString())
                .field("emergency", emergencies.isActive(fix.radio()))
                .field("ignition", Words.of(latest.ignition()))
                .field("coarse", fix.coarse());
    }
}
