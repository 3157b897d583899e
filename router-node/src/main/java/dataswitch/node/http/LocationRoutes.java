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
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.stream.javadsl.Source;

/** The routes for last positions and for location history. */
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
                Operation.get(
                        "/radios", request -> list(request, visibleTo(request.principal(), locations.ownership()))),
                Operation.get(
                        "/radios/{application}",
                        request -> list(request, application(request, "there is no such application")::equals)),
                Operation.get("/radios/{application}/{radio}", this::last),
                Operation.getLater("/radios/{application}/{radio}/history", this::history));
    }

    /** The applications whose radios a caller may see: its own, and those that share their radios with it. */
    static Predicate<String> visibleTo(Principal principal, RadioOwnership ownership) {
        String own = principal.application();
        return own == null ? name -> ownership.of(name).isPresent() : ownership.visibleTo(own)::contains;
    }

    private String application(ApiRequest request, String otherwise) {
        String name = request.variable("application");
        if (!visibleTo(request.principal(), locations.ownership()).test(name)) throw ApiError.notFound(otherwise);
        return name;
    }

    private HttpResponse list(ApiRequest request, Predicate<String> applications) {
        PositionFormat format = format(request);
        boolean estimates = wantsEstimates(request, format);
        Stream<Track> tracks = locations.tracks().inOrder(applications);
        return streamed(format, format.write(tracks.map(track -> view(track, request, estimates)), Optional.empty()));
    }

    private HttpResponse last(ApiRequest request) {
        String unknown = "this radio has not been heard";
        PositionFormat format = format(request);
        Track track = locations.tracks().of(radio(request, unknown)).orElseThrow(() -> ApiError.notFound(unknown));
        return streamed(format, format.writeOne(view(track, request, wantsEstimates(request, format))));
    }

    /** Rejects NUL here. PostgreSQL would fail on it, and the store would then back off for all other readers too. */
    private RadioId radio(ApiRequest request, String otherwise) {
        String name = request.variable("radio");
        if (name.indexOf('\0') >= 0) throw ApiError.notFound("no radio has such a name");
        return new RadioId(application(request, otherwise), name);
    }

    private PositionView view(Track track, ApiRequest request, boolean estimates) {
        PositionView view = PositionView.last(
                track,
                air.grant(track.lastReport().source()),
                PositionView.geofences(track, request.principal(), locations.ownership()));
        return estimates ? view.withEstimate(air.estimate(track), locations.nowMs()) : view;
    }

    private static boolean wantsEstimates(ApiRequest request, PositionFormat format) {
        String estimate = request.query().getOrDefault("estimate", "false");
        if (estimate.equals("false")) return false;
        if (!estimate.equals("true")) throw ApiError.badRequest("estimate must be true or false");
        if (format != PositionFormat.JSON && format != PositionFormat.GEOJSON) {
            throw ApiError.badRequest("estimate needs the format json or geojson");
        }
        return true;
    }

    private CompletionStage<HttpResponse> history(ApiRequest request) {
        String unknown = "there is no such application, or it has no locations.history";
        RadioId radio = radio(request, unknown);
        Duration kept = locations
                .ownership()
                .of(radio.application())
                .flatMap(FleetSettings::history)
                .orElseThrow(() -> ApiError.notFound(unknown));
        PositionFormat format = format(request);
        return locations
                .historyWriter()
                .history(
                        radio,
                        timeMs(request, "from").orElse(0L),
                        timeMs(request, "to").orElse(Long.MAX_VALUE),
                        locations.nowMs() - kept.toMillis(),
                        request.limit(USUAL_LIMIT, MAX_LIMIT))
                .thenApply(found -> streamed(
                        format, format.write(found.stream().map(PositionView::inHistory), Optional.of(radio.name()))))
                .exceptionally(failure ->
                        HttpResponses.error(StatusCodes.SERVICE_UNAVAILABLE, "the store is busy or has failed"));
    }

    /** The + of an offset arrives as a space if it was not escaped. */
    private static Optional<Long> timeMs(ApiRequest request, String name) {
        try {
            return Optional.ofNullable(request.query().get(name))
                    .map(text -> OffsetDateTime.parse(text.replace(' ', '+'))
                            .toInstant()
                            .toEpochMilli());
        } catch (DateTimeException | ArithmeticException e) {
            throw ApiError.badRequest(name + " must be a time like 2026-03-01T10:15:00Z");
        }
    }

    private static PositionFormat format(ApiRequest request) {
        return Stream.of(PositionFormat.values())
                .filter(format -> format.name().equalsIgnoreCase(request.query().getOrDefault("format", "json")))
                .findAny()
                .orElseThrow(() -> ApiError.badRequest("format must be json, geojson, gpx or csv"));
    }

    private static HttpResponse streamed(PositionFormat format, Stream<String> pieces) {
        return HttpResponses.streamed(ContentTypes.parse(format.contentType()), Source.fromIterator(pieces::iterator));
    }
}
