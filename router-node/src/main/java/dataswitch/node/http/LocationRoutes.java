package dataswitch.node.http;

import dataswitch.actors.LocationServer;
import dataswitch.actors.air.AirControl;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.RadioId;
import dataswitch.actors.location.RadioOwnership;
import dataswitch.actors.location.Track;
import dataswitch.config.Principal;
import dataswitch.config.location.FleetSettings;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.stream.javadsl.Source;

/** Last positions and history. */
final class LocationRoutes {
    private static final int USUAL_LIMIT = 10_000;
    private static final int MAX_LIMIT = 100_000;

    private final LocationService locations;
    private final AirControl air;

    LocationRoutes(LocationServer server) {
        this.locations = server.locations();
        this.air = server.air();
    }

    List<Operation> operations() {
        return List.of(
                Operation.get("/radios", call -> list(call, visibleTo(call.viewer(), locations.ownership()))),
                Operation.get(
                        "/radios/{application}",
                        call -> list(call, application(call, "there is no such application")::equals)),
                Operation.get("/radios/{application}/{radio}", this::last),
                Operation.getLater("/radios/{application}/{radio}/history", this::history));
    }

    /** The applications whose radios a viewer may see: its own, and those that share theirs with it. */
    static Predicate<String> visibleTo(Principal viewer, RadioOwnership ownership) {
        String own = viewer.application();
        return own == null ? name -> ownership.of(name).isPresent() : ownership.visibleTo(own)::contains;
    }

    private String application(ApiRequest call, String otherwise) {
        String name = call.variable("application");
        if (!visibleTo(call.viewer(), locations.ownership()).test(name)) throw ApiError.notFound(otherwise);
        return name;
    }

    private HttpResponse list(ApiRequest call, Predicate<String> applications) {
        PositionFormat format = format(call);
        List<Track> tracks = locations.tracks().all();
        tracks.removeIf(track -> !applications.test(track.radio().application()));
        tracks.sort(Comparator.comparing(Track::radio, RadioId.IN_ORDER));
        return streamed(format, format.write(tracks.stream().map(track -> view(track, call)), Optional.empty()));
    }

    private HttpResponse last(ApiRequest call) {
        String unknown = "this radio has not been heard";
        PositionFormat format = format(call);
        Track track = locations.tracks().of(radio(call, unknown)).orElseThrow(() -> ApiError.notFound(unknown));
        return streamed(format, format.writeOne(view(track, call)));
    }

    /** PostgreSQL refuses a NUL with an error, after which the store would rest for every other reader too. */
    private RadioId radio(ApiRequest call, String otherwise) {
        String name = call.variable("radio");
        if (name.indexOf('\0') >= 0) throw ApiError.notFound("no radio has such a name");
        return new RadioId(application(call, otherwise), name);
    }

    private PositionView view(Track track, ApiRequest call) {
        return PositionView.last(track, air.grant(track.heard().source()), call.viewer());
    }

    private CompletionStage<HttpResponse> history(ApiRequest call) {
        String unknown = "there is no such application, or it has no locations.history";
        RadioId radio = radio(call, unknown);
        Duration kept = locations
                .ownership()
                .of(radio.application())
                .flatMap(FleetSettings::history)
                .orElseThrow(() -> ApiError.notFound(unknown));
        PositionFormat format = format(call);
        return locations
                .historyWriter()
                .history(
                        radio,
                        timeMs(call, "from").orElse(0L),
                        timeMs(call, "to").orElse(Long.MAX_VALUE),
                        locations.nowMs() - kept.toMillis(),
                        call.limit(USUAL_LIMIT, MAX_LIMIT))
                .thenApply(found -> streamed(
                        format, format.write(found.stream().map(PositionView::inHistory), Optional.of(radio.name()))))
                .exceptionally(failure ->
                        HttpResponses.error(StatusCodes.SERVICE_UNAVAILABLE, "the store is busy or has failed"));
    }

    /** The + of an offset arrives as a space if it was not escaped. */
    private static Optional<Long> timeMs(ApiRequest call, String name) {
        try {
            return Optional.ofNullable(call.query().get(name))
                    .map(text -> OffsetDateTime.parse(text.replace(' ', '+'))
                            .toInstant()
                            .toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            throw ApiError.badRequest(name + " must be a time like 2026-03-01T10:15:00Z");
        }
    }

    private static PositionFormat format(ApiRequest call) {
        return Stream.of(PositionFormat.values())
                .filter(format -> format.name().equalsIgnoreCase(call.query().getOrDefault("format", "json")))
                .findAny()
                .orElseThrow(() -> ApiError.badRequest("format must be json, geojson, gpx or csv"));
    }

    private static HttpResponse streamed(PositionFormat format, Stream<String> pieces) {
        return HttpResponses.streamed(ContentTypes.parse(format.contentType()), Source.fromIterator(pieces::iterator));
    }
}
