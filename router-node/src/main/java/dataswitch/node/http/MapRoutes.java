package dataswitch.node.http;

import dataswitch.actors.LocationServer;
import dataswitch.config.LinkSettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.geometry.Area;
import dataswitch.config.geometry.PolygonArea;
import dataswitch.config.location.FleetSettings;
import dataswitch.config.map.MapSettings;
import dataswitch.config.map.TileFile;
import dataswitch.config.transport.tetra.PeiSettings;
import dataswitch.node.map.Dot;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.ContentEncoding;
import org.apache.pekko.http.javadsl.model.headers.HttpEncodings;
import org.jspecify.annotations.Nullable;

/** The routes for what the console's map shows behind the radios. A point is a latitude followed by a longitude. */
record MapRoutes(LocationServer server) {
    static final int MAX_ZOOM = 24;

    private record Tiles(String address, String attribution) {}

    /** {@code bounds} holds the south-west and the north-east corner, or nothing. */
    private record FileTiles(
            String format, int minZoom, int maxZoom, List<List<Double>> bounds, String attribution, String version) {}

    private record Layer(String name, @Nullable String colour, String version) {}

    private record Site(String name, List<Double> at) {}

    /** A circle has a centre and a radius. Any other geofence has polygons, each of which is a list of rings. */
    private record Fence(
            String name,
            String application,
            @Nullable List<Double> centre,
            @Nullable Double radiusM,
            List<List<List<List<Double>>>> polygons) {}

    private record Backdrop(
            String version,
            @Nullable Tiles tiles,
            @Nullable FileTiles tileFile,
            List<Layer> layers,
            List<Site> cells,
            List<Site> repeaters,
            List<Fence> geofences) {}

    List<Operation> operations() {
        return List.of(
                Operation.get("/map", this::backdrop),
                Operation.get("/map/tiles/{z}/{x}/{y}", this::tile),
                Operation.get("/map/layers/{name}", this::layer));
    }

    private SwitchSettings settings() {
        return server.locations().ownership().settings();
    }

    /** Differs after each reload, so that a console knows when to ask for the backdrop again. */
    static String versionOf(SwitchSettings settings) {
        return Integer.toHexString(System.identityHashCode(settings));
    }

    private HttpResponse backdrop(ApiRequest request) {
        request.allowOnly();
        Principal principal = request.principal();
        SwitchSettings settings = settings();
        MapSettings map = settings.node().admin().map();
        List<Fence> fences = new ArrayList<>();
        settings.locations().fleets().forEach((application, fleet) -> {
            if (principal.sees(application)) fleet.geofences().forEach(fence -> fences.add(fence(application, fence)));
        });
        return HttpResponses.json(new Backdrop(
                versionOf(settings),
                map.tileServer()
                        .map(it -> new Tiles(it.address(), map.attribution()))
                        .orElse(null),
                map.tileFile().map(it -> fileTiles(it, map.attribution())).orElse(null),
                layersOf(map, principal)
                        .map(it -> new Layer(it.name(), it.colour().orElse(null), it.version()))
                        .toList(),
                settings.locations().cells().values().stream()
                        .flatMap(cell -> cell.site().stream().map(site -> new Site(cell.name(), Dot.point(site))))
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

    private static FileTiles fileTiles(TileFile file, String attribution) {
        TileFile.Contents contents = file.contents();
        List<Double> edges = contents.bounds();
        return new FileTiles(
                Words.of(contents.format()),
                contents.minZoom(),
                contents.maxZoom(),
                edges.isEmpty()
                        ? List.of()
                        : List.of(List.of(edges.get(1), edges.get(0)), List.of(edges.get(3), edges.get(2))),
                attribution.isEmpty()
                        ? StringEscapeUtils.unescapeHtml4(contents.attribution().replaceAll("<[^>]*>", ""))
                        : attribution,
                Integer.toHexString(
                        Objects.hash(file.path(), file.path().toFile().lastModified())));
    }

    private HttpResponse tile(ApiRequest request) {
        request.allowOnly();
        TileFile file = settings()
                .node()
                .admin()
                .map()
                .tileFile()
                .orElseThrow(() -> ApiError.notFound("admin.map.tiles names no file"));
        int zoom = number(request, "z", MAX_ZOOM);
        int last = (1 << zoom) - 1;
        try {
            return file.tile(zoom, number(request, "x", last), number(request, "y", last))
                    .filter(bytes -> bytes.length > 1)
                    .map(bytes -> stored(file.contents().format(), bytes))
                    .orElseGet(() -> HttpResponse.create().withStatus(StatusCodes.NO_CONTENT));
        } catch (IOException e) {
            throw new ApiError(
                    StatusCodes.SERVICE_UNAVAILABLE, "the tile file cannot be read; dataswitch check says why");
        }
    }

    /** A compressed tile is passed on as it is, for the browser to unpack. */
    private static HttpResponse stored(TileFile.Format format, byte[] tile) {
        HttpResponse response = HttpResponse.create().withEntity(ContentTypes.parse(format.contentType()), tile);
        if (tile[0] == 0x1f && tile[1] == (byte) 0x8b) {
            return response.addHeader(ContentEncoding.create(HttpEncodings.GZIP));
        }
        return tile[0] == 0x78 ? response.addHeader(ContentEncoding.create(HttpEncodings.DEFLATE)) : response;
    }

    static int number(ApiRequest request, String name, int most) {
        String text = request.variables().getOrDefault(name, request.text(name));
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) > most) {
            throw ApiError.badRequest(name + " must be from 0 to " + most);
        }
        return Integer.parseInt(text);
    }

    private static Stream<MapSettings.Layer> layersOf(MapSettings map, Principal principal) {
        return map.layers().stream()
                .filter(layer -> layer.applications().isEmpty()
                        || layer.applications().stream().anyMatch(principal::sees));
    }

    private HttpResponse layer(ApiRequest request) {
        request.allowOnly();
        MapSettings.Layer layer = layersOf(settings().node().admin().map(), request.principal())
                .filter(it -> it.name().equals(request.variable("name")))
                .findAny()
                .orElseThrow(() -> ApiError.notFound("there is no such layer"));
        return HttpResponse.create()
                .withEntity(ContentTypes.APPLICATION_JSON, layer.geoJson().toArray());
    }

    private static Stream<Site> repeaters(LinkSettings link) {
        if (!(link instanceof PeiSettings pei)) return Stream.empty();
        return pei.directMode().stream()
                .flatMap(field -> field.repeaters().stream())
                .flatMap(repeater -> repeater.position().stream()
                        .map(at -> new Site(link.name() + ": " + repeater.path(), Dot.point(at))));
    }

    private static Fence fence(String application, FleetSettings.Geofence fence) {
        if (fence.area() instanceof Area.Circle circle) {
            return new Fence(fence.name(), application, Dot.point(circle.centre()), circle.radiusM(), List.of());
        }
        return new Fence(
                fence.name(),
                application,
                null,
                null,
                ((PolygonArea) fence.area())
                        .polygons().stream()
                                .map(rings -> rings.stream()
                                        .map(ring ->
                                                ring.stream().map(Dot::point).toList())
                                        .toList())
                                .toList());
    }
}
