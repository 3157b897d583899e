package dataswitch.config.read;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.map.MapSettings;
import dataswitch.config.map.TileFile;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code admin.map}. */
final class MapReader {
    private static final Pattern SERVER = Pattern.compile("(https?://)(\\{s}\\.)?([\\w.-]+(?::\\d+)?)/[!-~]+");

    private final List<String> applications;
    private final GeoJsonReader.HeapUse heapUse = new GeoJsonReader.HeapUse();

    private MapReader(List<String> applications) {
        this.applications = applications;
    }

    static MapSettings read(Section map, List<String> applications) {
        Optional<Value> tiles = map.get("tiles");
        Optional<String> written = tiles.flatMap(Value::text);
        boolean isAddress =
                written.filter(text -> text.matches("(?s).*(://|[{?]).*")).isPresent();
        MapReader reader = new MapReader(applications);
        MapSettings settings = new MapSettings(
                written.filter(text -> isAddress).flatMap(address -> server(tiles.orElseThrow(), address)),
                written.filter(text -> !isAddress).flatMap(path -> file(tiles.orElseThrow())),
                map.only(tiles.isPresent(), "attribution", "it needs tiles")
                        .flatMap(Value::text)
                        .orElse(""),
                map.section("layers").entries().stream()
                        .flatMap(entry -> entry.section().flatMap(layer -> reader.layer(entry, layer)).stream())
                        .toList());
        map.rejectUnknownKeys();
        return settings;
    }

    /** An error never quotes the address, because it often holds the tile server's API key. */
    private static Optional<MapSettings.TileServer> server(Value tiles, String address) {
        Matcher parts = SERVER.matcher(address);
        if (!parts.matches() || !Stream.of("{z}", "{x}", "y}").allMatch(address::contains)) {
            return tiles.fault(
                    "tiles is not the address of a tile server",
                    "Write it like \"https://tiles.example/{z}/{x}/{y}.png\", or name a PMTiles or MBTiles file on"
                            + " this machine.");
        }
        String origin = parts.group(1) + (parts.group(2) == null ? "" : "*.") + parts.group(3);
        return Optional.of(new MapSettings.TileServer(address, origin));
    }

    private static Optional<TileFile> file(Value tiles) {
        return tiles.file().flatMap(path -> {
            try {
                return Optional.of(TileFile.open(path));
            } catch (IOException e) {
                return tiles.fault(
                        "the tiles in " + path + " cannot be used: " + e.getMessage(),
                        "Name a whole PMTiles or MBTiles file.");
            }
        });
    }

    private Optional<MapSettings.Layer> layer(Value entry, Section layer) {
        if (!entry.key().matches("[\\p{L}\\p{N}][\\p{L}\\p{N} _-]{0,63}")) {
            entry.fault("a layer's name has only letters, digits, spaces, _ and -", "Rename it.");
        }
        Optional<Bytes> geoJson = layer.require("file", "file = \"hydrants.geojson\"")
                .flatMap(it -> it.file().flatMap(path -> content(it, path)));
        Optional<String> colour = layer.get("colour")
                .flatMap(it -> it.text()
                        .flatMap(text -> text.matches("#\\p{XDigit}{6}")
                                ? Optional.of(text)
                                : it.fault("colour is not a colour", "Write it in quotes, like \"#0a7ea4\".")));
        List<String> shownTo = layer.get("applications")
                .flatMap(it -> it.listOf(name -> AdminReader.application(name, applications)))
                .orElse(List.of());
        layer.rejectUnknownKeys();
        return geoJson.map(bytes -> new MapSettings.Layer(
                entry.key(),
                colour,
                shownTo,
                bytes,
                UUID.nameUUIDFromBytes(bytes.toArray()).toString()));
    }

    private Optional<Bytes> content(Value written, Path file) {
        try {
            return Optional.of(LayerReader.read(file, heapUse));
        } catch (InvalidConfiguration e) {
            e.errors().forEach(error -> written.fault(error.origin() + ": " + error.problem(), error.cure()));
            return Optional.empty();
        }
    }
}
