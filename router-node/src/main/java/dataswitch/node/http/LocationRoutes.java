package dataswitch.node.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.actors.LocationServer;
import dataswitch.actors.air.AirControl;
import dataswitch.actors.location.Locations;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.Track;
import dataswitch.config.location.FleetSettings;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.server.AllDirectives;
import org.apache.pekko.http.javadsl.server.Route;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** Last positions, history and cells, under {@code /api/v1}. */
final class LocationRoutes extends AllDirectives {
    private static final int USUAL_LIMIT = 10_000;
    private static final int MAX_LIMIT = 100_000;
    private static final int PIECES_PER_CHUNK = 200;

    private final Locations locations;
    private final AirControl air;

    LocationRoutes(LocationServer server) {
        this.locations = server.locations();
        this.air = server.air();
    }

    Route routes() {
        return get(() -> parameterMap(query -> concat(
                path("cells", () -> complete(Answers.json(cells()))),
                pathPrefix("cells", () -> path(this::cell)),
                pathPrefix(
                        "radios",
                        () -> concat(
                                pathEndOrSingleSlash(() -> list(query, Optional.empty())),
                                pathPrefix(application -> concat(
                                        pathEndOrSingleSlash(() -> list(query, Optional.of(application))),
                                        path(name -> last(query, new RadioId(application, name))),
                                        pathPrefix(name -> path(
                                                "history",
                                                () -> history(query, new RadioId(application, name)))))))))));
    }

    private Route list(Map<String, String> query, Optional<String> application) {
        if (application.filter(name -> locations.fleets().of(name).isEmpty()).isPresent()) {
            return notFound("there is no such application");
        }
        SpotFormat format = format(query);
        List<Track> tracks = locations.tracks().all();
        application.ifPresent(
                name -> tracks.removeIf(track -> !track.radio().application().equals(name)));
        tracks.sort(Comparator.comparing(Track::radio, RadioId.IN_ORDER));
        return complete(streamed(format, format.write(tracks.stream().map(this::spot), Optional.empty())));
    }

    private Route last(Map<String, String> query, RadioId radio) {
        SpotFormat format = format(query);
        return locations
                .tracks()
                .of(radio)
                .<Route>map(track -> complete(streamed(format, format.writeOne(spot(track)))))
                .orElseGet(() -> notFound("this radio has not been heard"));
    }

    private Spot spot(Track track) {
        return Spot.last(track, air.grant(track.heard().source()));
    }

    private Route history(Map<String, String> query, RadioId radio) {
        Optional<Duration> kept = locations.fleets().of(radio.application()).flatMap(FleetSettings::history);
        if (kept.isEmpty()) return notFound("there is no such application, or it has no locations.history");
        SpotFormat format = format(query);
        String limit = query.getOrDefault("limit", String.valueOf(USUAL_LIMIT));
        if (!limit.matches("[1-9]\\d{0,5}") || Integer.parseInt(limit) > MAX_LIMIT) {
            throw new BadRequest("limit must be from 1 to " + MAX_LIMIT);
        }
        return completeWithFuture(locations
                .archive()
                .history(
                        radio,
                        timeMs(query, "from").orElse(0L),
                        timeMs(query, "to").orElse(Long.MAX_VALUE),
                        locations.nowMs() - kept.get().toMillis(),
                        Integer.parseInt(limit))
                .thenApply(found ->
                        streamed(format, format.write(found.stream().map(Spot::inHistory), Optional.of(radio.name()))))
                .exceptionally(
                        failure -> Answers.error(StatusCodes.SERVICE_UNAVAILABLE, "the store is busy or has failed")));
    }

    /** The + of an offset arrives as a space if it was not escaped. */
    private static Optional<Long> timeMs(Map<String, String> query, String name) {
        try {
            return Optional.ofNullable(query.get(name))
                    .map(text -> OffsetDateTime.parse(text.replace(' ', '+'))
                            .toInstant()
                            .toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            throw new BadRequest(name + " must be a time like 2026-03-01T10:15:00Z");
        }
    }

    private static SpotFormat format(Map<String, String> query) {
        return Stream.of(SpotFormat.values())
                .filter(format -> format.name().equalsIgnoreCase(query.getOrDefault("format", "json")))
                .findAny()
                .orElseThrow(() -> new BadRequest("format must be json, geojson, gpx or csv"));
    }

    private static HttpResponse streamed(SpotFormat format, Stream<String> pieces) {
        return HttpResponse.create()
                .withEntity(HttpEntities.createChunked(
                        ContentTypes.parse(format.contentType()),
                        Source.fromIterator(pieces::iterator)
                                .grouped(PIECES_PER_CHUNK)
                                .map(group -> ByteString.fromString(String.join("", group)))
                                .filter(ByteString::nonEmpty)));
    }

    private ArrayNode cells() {
        return JsonNodeFactory.instance
                .arrayNode()
                .addAll(air.states().stream().map(LocationRoutes::summary).toList());
    }

    private static ObjectNode summary(AirControl.CellState state) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("name", state.cell().name())
                .put("dry_run", state.cell().dryRun())
                .put("budget", state.cell().budget())
                .put("wanted", Spot.rounded(state.load().wanted(), 3))
                .put("granted", Spot.rounded(state.load().granted(), 3))
                .put("seen", Spot.rounded(state.load().seen(), 3))
                .put("other", Spot.rounded(state.load().other(), 3));
    }

    private Route cell(String name) {
        return air.states().stream()
                .filter(state -> state.cell().name().equals(name))
                .findAny()
                .<Route>map(state -> {
                    ObjectNode json = summary(state);
                    ArrayNode radios = json.putArray("radios");
                    air.grants().stream()
                            .filter(grant -> grant.cell().equals(name))
                            .sorted(Comparator.comparing(grant -> grant.radio().toString()))
                            .forEach(grant -> radios.addObject()
                                    .put("radio", grant.radio().subscriber().toString())
                                    .put("gateway", grant.radio().port())
                                    .put("wanted_interval_s", grant.wantedS())
                                    .put("granted_interval_s", grant.grantedS())
                                    .put("told", grant.toldS() == grant.grantedS())
                                    .put("too_often", grant.tooOften()));
                    return complete(Answers.json(json));
                })
                .orElseGet(() -> notFound("there is no such cell"));
    }

    private Route notFound(String message) {
        return complete(Answers.error(StatusCodes.NOT_FOUND, message));
    }
}
