package dataswitch.node.http;

import dataswitch.actors.LocationServer;
import dataswitch.actors.location.GrantedInterval;
import dataswitch.actors.location.LocationService;
import dataswitch.actors.location.PositionRecord;
import dataswitch.actors.location.Track;
import dataswitch.config.LinkSettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.geometry.Area;
import dataswitch.config.geometry.PolygonArea;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.TraceFilter;
import dataswitch.protocol.Address;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.jspecify.annotations.Nullable;

/** The routes for the console's map. A point is a latitude followed by a longitude. */
record MapRoutes(LocationServer server) {
    private static final int MAX_RADIOS = 2000;

    private record Tiles(String address, String attribution) {}

    private record Site(String name, List<Double> at) {}

    /** A circle has a centre and a radius. Any other geofence has polygons, each of which is a list of rings. */
    private record Fence(
            String name,
            String application,
            @Nullable List<Double> centre,
            @Nullable Double radiusM,
            List<List<List<List<Double>>>> polygons) {}

    private record MapLayers(@Nullable Tiles tiles, List<Site> cells, List<Site> repeaters, List<Fence> geofences) {}

    /** A radio on the map. {@code ageS} is the age of the fix. {@code at} is null for an emergency without a fix. */
    private record Marker(
            String application,
            String radio,
            @Nullable String name,
            @Nullable List<Double> at,
            long ageS,
            @Nullable Double speedKmh,
            boolean emergency,
            @Nullable String cell,
            List<String> geofences) {}

    private record Markers(List<Marker> radios, long total) {}

    List<Operation> operations() {
        return List.of(Operation.get("/map", this::layers), Operation.get("/map/radios", this::radios));
    }

    private HttpResponse layers(ApiRequest request) {
        request.allowOnly();
        Principal principal = request.principal();
        SwitchSettings settings = server.locations().ownership().settings();
        List<Fence> fences = new ArrayList<>();
        settings.locations().fleets().forEach((application, fleet) -> {
            if (principal.sees(application)) fleet.geofences().forEach(fence -> fences.add(fence(application, fence)));
        });
        return HttpResponses.json(new MapLayers(
                settings.node()
                        .admin()
                        .tiles()
                        .map(tiles -> new Tiles(tiles.address(), tiles.attribution()))
                        .orElse(null),
                settings.locations().cells().values().stream()
                        .flatMap(cell -> cell.site().stream().map(site -> new Site(cell.name(), point(site))))
                        .toList(),
                settings.links().stream()
                        .filter(link -> principal.seesAll()
                                || settings.gateways().values().stream()
                                        .anyMatch(gateway -> principal.sees(gateway)
                                                && gateway.transport().links().contains(link)))
                        .flatMap(MapRoutes::repeaters)
                        .toList(),
                fences));
    }

    private static Stream<Site> repeaters(LinkSettings link) {
        if (!(link instanceof PeiSettings pei)) return Stream.empty();
        return pei.directMode().stream()
                .flatMap(field -> field.repeaters().stream())
                .flatMap(repeater -> repeater.position().stream()
                        .map(at -> new Site(link.name() + ": " + repeater.path(), point(at))));
    }

    private static Fence fence(String application, FleetSettings.Geofence fence) {
        if (fence.area() instanceof Area.Circle circle) {
            return new Fence(fence.name(), application, point(circle.centre()), circle.radiusM(), List.of());
        }
        return new Fence(
                fence.name(),
                application,
                null,
                null,
                ((PolygonArea) fence.area())
                        .polygons().stream()
                                .map(rings -> rings.stream()
                                        .map(ring -> ring.stream()
                                                .map(MapRoutes::point)
                                                .toList())
                                        .toList())
                                .toList());
    }

    private static List<Double> point(Position position) {
        return List.of(Math.rint(position.latitude() * 1e6) / 1e6, Math.rint(position.longitude() * 1e6) / 1e6);
    }

    /** A radio in an emergency is always shown, whatever the filter and the map's bounds. */
    private HttpResponse radios(ApiRequest request) {
        request.allowOnly("subscriber", "within");
        LocationService locations = server.locations();
        SwitchSettings settings = locations.ownership().settings();
        Predicate<String> visible = LocationRoutes.visibleTo(request.principal(), locations.ownership());
        Predicate<Position> within = within(request.text("within"));
        TraceFilter traceFilter = new TraceFilter(settings, request.principal(), request.filter());
        long nowMs = locations.nowMs();
        Stream<Track> found = locations
                .tracks()
                .of(visible)
                .filter(track -> track.isInEmergency(nowMs)
                        || (track.position().filter(within).isPresent()
                                && (traceFilter.wants(track.lastReport().source())
                                        || track.radio().name().equalsIgnoreCase(request.text("subscriber")))));
        Comparator<Track> byImportance = Comparator.comparing((Track track) -> track.isInEmergency(nowMs))
                .thenComparingLong(track -> track.lastReport().receivedMs());
        Queue<Track> shown = new PriorityQueue<>(byImportance);
        AtomicInteger count = new AtomicInteger();
        found.forEach(track -> {
            shown.add(track);
            if (count.incrementAndGet() > MAX_RADIOS) shown.remove();
        });
        return HttpResponses.json(new Markers(
                shown.stream()
                        .sorted(byImportance.reversed())
                        .map(track -> marker(track, settings, request.principal(), nowMs))
                        .toList(),
                count.get()));
    }

    private Marker marker(Track track, SwitchSettings settings, Principal principal, long nowMs) {
        PositionRecord last = track.lastFix().orElse(track.lastReport());
        Address source = track.lastReport().source();
        // Several units may report through one server. The server's name must not be shown for them.
        boolean isItsOwnSender =
                source.subscriber().toString().equals(track.radio().name());
        return new Marker(
                track.radio().application(),
                track.radio().name(),
                isItsOwnSender ? EndpointView.of(source, settings, principal).name() : null,
                track.position().map(MapRoutes::point).orElse(null),
                Math.max(0, nowMs - last.timeMs()) / 1000,
                last.fix()
                        .map(Fix::speedKmh)
                        .filter(OptionalDouble::isPresent)
                        .map(speed -> Math.rint(speed.getAsDouble()))
                        .orElse(null),
                track.isInEmergency(nowMs),
                server.air().grant(source).map(GrantedInterval::cell).orElse(null),
                PositionView.geofences(track, principal));
    }

    private static Predicate<Position> within(String box) {
        if (box.isEmpty()) return position -> true;
        if (!box.matches("-?\\d{1,4}(\\.\\d+)?(,-?\\d{1,4}(\\.\\d+)?){3}")) {
            throw ApiError.badRequest("within must be south,west,north,east in degrees");
        }
        double[] edges =
                Stream.of(box.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
        // A map that has been dragged round the world has longitudes beyond 180.
        return at -> at.latitude() >= edges[0]
                && at.latitude() <= edges[2]
                && ((at.longitude() - edges[1]) % 360 + 360) % 360 <= edges[3] - edges[1];
    }
}
