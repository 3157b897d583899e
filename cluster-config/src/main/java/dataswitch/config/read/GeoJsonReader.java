package dataswitch.config.read;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.geometry.Area;
import dataswitch.config.geometry.PolygonArea;
import dataswitch.config.hocon.HeapAllowance;
import dataswitch.config.hocon.NamedFiles;
import dataswitch.config.hocon.TextFile;
import dataswitch.config.location.FleetSettings;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads a GeoJSON file. Each polygon, and each point with a {@code radius}, is a geofence and needs a {@code name}. */
final class GeoJsonReader {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();
    private static final int MAX_NAME_LENGTH = 100;
    private static final int MAX_FAULTS = 1000;
    /** The estimated heap for one JSON token, first in the parsed tree and then in a polygon. */
    private static final int TOKEN_BYTES = 100;

    private static final int FAULT_BYTES = 500;

    /** The estimated heap for all geofence files of one configuration, whose fences stay in memory together. */
    static final class HeapUse {
        private long bytes;

        boolean isOverLimit() {
            return bytes > HeapAllowance.bytes();
        }
    }

    private final Path file;
    private final HeapUse heapUse;
    private final List<ConfigError> errors = new ArrayList<>();

    private GeoJsonReader(Path file, HeapUse heapUse) {
        this.file = file;
        this.heapUse = heapUse;
    }

    static List<FleetSettings.Geofence> read(Path file, NamedFiles files, HeapUse heapUse) throws InvalidConfiguration {
        // The file that went over the limit has been reported already. Skip the remaining files.
        return heapUse.isOverLimit() ? List.of() : new GeoJsonReader(file, heapUse).fences(files);
    }

    /** Returns the features of any GeoJSON file, as an array that is not empty. Their geometries are not checked. */
    static JsonNode features(Path file, HeapUse heapUse) throws InvalidConfiguration {
        return new GeoJsonReader(file, heapUse).features(NamedFiles.ON_DISK);
    }

    private JsonNode features(NamedFiles files) throws InvalidConfiguration {
        JsonNode root = parse(TextFile.decode(file, files.bytes(file)));
        String crs = root.path("crs").path("properties").path("name").asText("CRS84");
        if (!crs.endsWith("CRS84") && !crs.endsWith(":4326")) {
            throw invalid(0, "the coordinates are in " + printable(crs), "Export the file in WGS 84 (EPSG:4326).");
        }
        JsonNode features = root.has("geometry") ? JSON.createArrayNode().add(root) : root.path("features");
        if (!features.isArray() || features.isEmpty()) {
            throw invalid(
                    0, "the file has no features", "Save a GeoJSON FeatureCollection, with a name for each feature.");
        }
        return features;
    }

    private List<FleetSettings.Geofence> fences(NamedFiles files) throws InvalidConfiguration {
        JsonNode features = features(files);
        List<FleetSettings.Geofence> fences = new ArrayList<>();
        for (int i = 0; i < features.size() && errors.size() < MAX_FAULTS; i++) {
            fence(features.get(i), i + 1).ifPresent(fences::add);
        }
        heapUse.bytes += (long) FAULT_BYTES * errors.size();
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
        return fences;
    }

    private JsonNode parse(String text) throws InvalidConfiguration {
        long neededBytes = 2L * text.length() + TOKEN_BYTES * countTokens(text);
        heapUse.bytes += neededBytes;
        HeapAllowance.require(file, neededBytes);
        if (heapUse.isOverLimit()) {
            throw invalid(
                    0,
                    "with this one, the geofence files take over half of the heap",
                    "Raise -Xmx in JAVA_OPTS, or use fewer fences or corners.");
        }
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw invalid(
                    e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
                    "this is not valid JSON: "
                            + printable(e.getOriginalMessage().replaceFirst("(?s)(: | \\(start| \\(for).*", "")),
                    "Correct it, with straight quotes, or export it again as GeoJSON.");
        }
    }

    /** Stops at a syntax error without reporting it. Parsing the tree reports the error later. */
    private static long countTokens(String text) {
        long count = 0;
        try (JsonParser parser = JSON.createParser(text)) {
            while (parser.nextToken() != null) count++;
            return count;
        } catch (IOException e) {
            return count;
        }
    }

    private Optional<FleetSettings.Geofence> fence(JsonNode feature, int number) {
        String name = property(feature, "name")
                .or(() -> Optional.ofNullable(feature.get("id")))
                .map(it -> it.asText().replaceAll("[\\s\\p{Z}\\p{Cc}]+", " ").strip())
                .orElse("");
        try {
            if (name.isEmpty()) throw new IllegalArgumentException("it has no name among its properties");
            if (name.length() > MAX_NAME_LENGTH) throw new IllegalArgumentException("its name is over 100 characters");
            if (name.indexOf(TextFile.UNDECODABLE) >= 0) throw new IllegalArgumentException("its name is not in UTF-8");
            return Optional.of(new FleetSettings.Geofence(name, area(feature)));
        } catch (IllegalArgumentException e) {
            errors.add(new ConfigError(
                    new SourceLocation(file.toString(), 0),
                    "feature " + number + (name.isEmpty() ? "" : " (" + printable(name) + ")") + " is no geofence: "
                            + e.getMessage(),
                    "Correct or remove it."));
            return Optional.empty();
        }
    }

    /** Ignores the case of the name, because GIS tools differ in it. */
    static Optional<JsonNode> property(JsonNode feature, String name) {
        return feature.path("properties").properties().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(name)
                        && !entry.getValue().isNull())
                .map(Map.Entry::getValue)
                .findFirst();
    }

    private static Area area(JsonNode feature) {
        JsonNode coordinates = feature.path("geometry").path("coordinates");
        return switch (feature.path("geometry").path("type").asText().toLowerCase(Locale.ROOT)) {
            case "polygon" -> new PolygonArea(List.of(rings(coordinates)));
            case "multipolygon" -> new PolygonArea(each(coordinates, GeoJsonReader::rings));
            case "point" ->
                new Area.Circle(
                        position(coordinates),
                        property(feature, "radius")
                                .orElseThrow(() -> new IllegalArgumentException("a point needs a radius, in metres"))
                                .asDouble());
            default -> throw new IllegalArgumentException("it is not a Polygon, a MultiPolygon or a Point");
        };
    }

    private static List<List<Position>> rings(JsonNode polygon) {
        return each(polygon, ring -> each(ring, GeoJsonReader::position));
    }

    private static <T> List<T> each(JsonNode array, Function<JsonNode, T> reader) {
        if (!array.isArray()) throw new IllegalArgumentException("its coordinates lack a level of brackets");
        return array.valueStream().map(reader).toList();
    }

    private static Position position(JsonNode pair) {
        if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
            throw new IllegalArgumentException("a corner is not [longitude, latitude], or its brackets are wrong");
        }
        if (Math.abs(pair.get(0).asDouble()) > 180 || Math.abs(pair.get(1).asDouble()) > 90) {
            throw new IllegalArgumentException(pair + " is not [longitude, latitude] in degrees");
        }
        return new Position(pair.get(1).asDouble(), pair.get(0).asDouble());
    }

    private static String printable(String text) {
        return text.substring(0, Math.min(text.length(), 120)).replaceAll("\\p{Cc}", "?");
    }

    private InvalidConfiguration invalid(int line, String problem, String cure) {
        return new InvalidConfiguration(new ConfigError(new SourceLocation(file.toString(), line), problem, cure));
    }
}
