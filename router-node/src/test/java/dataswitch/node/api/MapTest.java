package dataswitch.node.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.MapFiles;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.WithTetra;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the switch serves for the console's map. */
class MapTest extends WithTetra {
    private static final String TOKENS = """
            applications { police.gateways.$A = ${udp}, medical.gateways.$B = ${udp} }
            admin { trust-loopback = off, tokens {
              police { token = police-0123456789ab, application = police }
              medical { token = medical-0123456789ab, application = medical } } }
            """;

    private final Operator local = new Operator(rig, "");

    private static Path beside(String name) {
        return rig.file().resolveSibling(name);
    }

    @Test
    void bothKindsOfFileServeTheirTilesAndTellWhatTheyHold() throws IOException, SQLException {
        byte[] vector = MapFiles.area("water", "kind", "lake");
        MapFiles.pmTiles(beside("vector.pmtiles"), MapFiles.MVT, vector);
        MapFiles.mbTiles(beside("vector #1.mbtiles"), vector);
        MapFiles.pmTiles(beside("raster.pmtiles"), MapFiles.PNG, MapFiles.png(0));
        MapFiles.mbTiles(beside("raster.mbtiles"), MapFiles.png(0));

        for (String name : List.of("vector.pmtiles", "vector #1.mbtiles", "raster.pmtiles", "raster.mbtiles")) {
            boolean isVector = name.startsWith("vector");
            rig.configure("applications {}, admin.map.tiles = \"" + name + "\"");
            JsonNode file = local.get("/map").get("tile_file");
            assertThat(file.get("format").asText()).as(name).isEqualTo(isVector ? "mvt" : "png");
            assertThat(file.get("max_zoom").asInt()).isEqualTo(1);
            assertThat(file.get("attribution").asText()).isEqualTo("© Kärtchen");
            URLConnection tile = URI.create("http://127.0.0.1:" + rig.adminPort() + "/api/v1/map/tiles/1/1/0")
                    .toURL()
                    .openConnection(Proxy.NO_PROXY);
            try (InputStream in = tile.getInputStream()) {
                assertThat(in.readAllBytes()).isEqualTo(isVector ? vector : MapFiles.png(0));
            }
            assertThat(tile.getContentEncoding()).isEqualTo(isVector ? "gzip" : null);
            assertThat(local.call("GET", "/map/tiles/1/1/1", "").status()).isEqualTo(204);
            assertThat(local.call("GET", "/map/tiles/1/2/0", "").status()).isEqualTo(400);
            Files.writeString(beside(name), "overwritten");
            assertThat(local.call("GET", "/map/tiles/1/1/0", "").status()).isEqualTo(503);
        }
    }

    @Test
    void checkNamesWhatIsWrongWithAFile(@TempDir Path folder) throws IOException, SQLException {
        Path file = folder.resolve("file");
        assertThat(check(file, "tiles")).contains("there is no such file");
        MapFiles.pmTiles(file, MapFiles.PNG, MapFiles.png(0));
        byte[] pmTiles = Files.readAllBytes(file);
        byte[] brotli = pmTiles.clone();
        brotli[98] = 3;
        byte[] damaged = pmTiles.clone();
        Arrays.fill(damaged, 130, 145, (byte) 7);
        MapFiles.mbTiles(file, MapFiles.png(0));
        byte[] mbTiles = Files.readAllBytes(file);
        for (Map.Entry<String, byte[]> wrong : Map.of(
                        "it is cut short", Arrays.copyOf(pmTiles, pmTiles.length - 1),
                        "only gzip", brotli,
                        "its directory is damaged", damaged,
                        "damaged or cut short", Arrays.copyOf(mbTiles, 5000),
                        "it is empty", new byte[0],
                        "must be unpacked", "PK\3\4".getBytes(UTF_8),
                        "a web page", "<!doctype html>".getBytes(UTF_8),
                        "raw OpenStreetMap data", "\0\0\0\r\n\tOSMHeader".getBytes(UTF_8))
                .entrySet()) {
            Files.write(file, wrong.getValue());
            assertThat(check(file, "tiles")).contains("switch.conf:1", wrong.getKey());
        }

        Map<String, String> layers = Map.of(
                "feature 1 cannot be drawn: its coordinates are not", MapFiles.HYDRANTS.replace("50.001", "5500123"),
                "do not suit its type", MapFiles.HYDRANTS.replace("Point", "Polygon"),
                "not valid JSON", MapFiles.HYDRANTS.substring(0, 60));
        for (Map.Entry<String, String> wrong : layers.entrySet()) {
            Files.writeString(file, wrong.getValue());
            assertThat(check(file, "layers.water.file")).contains(wrong.getKey());
        }
        Files.writeString(file, MapFiles.HYDRANTS, ISO_8859_1);
        assertThat(check(file, "layers.water.file")).contains("not in UTF-8");
    }

    private static String check(Path file, String key) throws IOException {
        Path settings = Files.writeString(
                file.resolveSibling("switch.conf"), "dataswitch { applications {}, admin.map." + key + " = file }");
        CommandRun run = CommandRun.of("check", "--config", settings.toString());
        assertThat(run.exit()).isEqualTo(2);
        return run.err();
    }

    @Test
    void tilesAndLayersNeedATokenAndALayerCanBeKeptToOneApplication() throws IOException {
        MapFiles.pmTiles(beside("map.pmtiles"), MapFiles.PNG, MapFiles.png(0));
        Files.writeString(beside("water.geojson"), MapFiles.HYDRANTS);
        rig.configure(TOKENS
                + "admin.map { tiles = map.pmtiles, layers.Water { file = water.geojson, applications = police } }");
        Operator police = new Operator(rig, "police-0123456789ab");
        Operator medical = new Operator(rig, "medical-0123456789ab");
        try {
            for (String path : List.of("/map/tiles/1/1/0", "/map/layers/Water")) {
                assertThat(local.call("GET", path, "").status()).isEqualTo(401);
                assertThat(police.call("GET", path, "").status()).isEqualTo(200);
            }
            assertThat(police.get("/map/layers/Water").toString())
                    .contains("Hydrant Süd")
                    .doesNotContain("4812");
            assertThat(medical.call("GET", "/map/layers/Water", "").status()).isEqualTo(404);
            assertThat(medical.get("/map").get("layers")).isEmpty();
        } finally {
            rig.configure("applications {}");
        }
    }

    @Test
    void aCrowdIsCountedWholeKeepsItsClustersWhenTheViewMovesAndIsListedToItsEnd() throws IOException {
        MapFleet fleet = new MapFleet(rig, tetra);
        fleet.reportCrowd();

        for (int zoom : List.of(0, 10, 12, 14, 24)) {
            JsonNode view = local.get("/map/view?within=49.9,9.9,50.2,10.3&zoom=" + zoom);
            int clustered = view.get("clusters")
                    .valueStream()
                    .mapToInt(it -> it.get("count").asInt())
                    .sum();
            assertThat(clustered + view.get("radios").size()).isEqualTo(MapFleet.CROWD);
            assertThat(view.get("clusters").size()).isLessThan(4096);
        }
        assertThat(clusters("50.021,10.033,50.057,10.111"))
                .isNotEmpty()
                .isSubsetOf(clusters("50.01,10.02,50.08,10.15"));

        // Two rows of the crowd. After each page, its last unit leaves the view.
        List<String> listed = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = local.get(
                    "/map/view?zoom=9&within=49.9,9.9,50.0015,10.3&cursor=" + URLEncoder.encode(cursor, UTF_8));
            listed.addAll(Operator.each(page.get("list"), "/radio"));
            cursor = page.get("next").textValue();
            fleet.report("u" + (listed.size() - 1), 40, 10);
        }
        assertThat(listed)
                .isEqualTo(IntStream.range(0, 400).mapToObj(i -> "u" + i).toList());
    }

    private List<String> clusters(String within) {
        return local.get("/map/view?zoom=13&within=" + within)
                .get("clusters")
                .valueStream()
                .map(it -> it.get("key") + " " + it.get("count") + " " + it.get("bounds"))
                .toList();
    }

    @Test
    void searchFindsNamesAndUnitsAndNoEmergencyThatDoesNotMatch() throws IOException {
        MapFleet fleet = new MapFleet(rig, tetra);
        for (String issi : List.of("7001", "7002", "7003")) fleet.lip(issi, 50, 10, LipRadio.INTERVAL);
        for (String unit : List.of("Bus-1", "Bus-12", "47110")) fleet.report(unit, 50, 10);
        fleet.lip("7004", 50, 10, LipRadio.EMERGENCY);
        fleet.emergencyStatus("7005");

        Map.of(
                        "12/34",
                        "7001",
                        "4711",
                        "7002",
                        "muller",
                        "7003",
                        "MUELLER",
                        "7003",
                        "bus",
                        "Bus-1 Bus-12",
                        "bus-1",
                        "Bus-1",
                        "4711*",
                        "7002 47110",
                        "7001-7002",
                        "7001 7002",
                        "nobody",
                        "")
                .forEach((search, radios) -> {
                    JsonNode view = local.get("/map/view?zoom=9&within=0,0,1,1&search=" + search);
                    assertThat(String.join(" ", Operator.each(view.get("list"), "/radio")))
                            .as(search)
                            .isEqualTo(radios);
                    assertThat(Operator.each(view.get("emergencies"), "/radio/radio"))
                            .containsExactly("7005", "7004");
                });
        assertThat(local.get("/map/view?zoom=9").at("/clusters/0/count").asInt())
                .isEqualTo(6);
        fleet.closeEmergencies();
        assertThat(local.get("/map/view?zoom=9").get("emergencies")).isEmpty();
        assertThat(local.get("/map/view?zoom=9").at("/clusters/0/count").asInt())
                .isEqualTo(7);
    }

    @Test
    void aMovedGeofenceHasItsNewMembersWithoutANewReport() throws IOException {
        MapFleet fleet = new MapFleet(rig, tetra);
        fleet.report("here", 50, 10);
        fleet.report("there", 51, 10);
        assertThat(fleet.mark("here", "/geofences/0")).isEqualTo("Depot");

        fleet.write("fences.geojson", MapFiles.geofence("Depot", 51, 10));
        fleet.configure("");

        assertThat(fleet.mark("here", "/geofences/0")).isEmpty();
        assertThat(fleet.mark("there", "/geofences/0")).isEqualTo("Depot");
        assertThat(local.get("/radios/fleet/here").get("geofences")).isEmpty();
    }
}
