package dataswitch.config.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.TextFile;
import dataswitch.protocol.Bytes;
import java.nio.file.Path;
import java.util.Map;

/** Reads a GeoJSON file for the map. It keeps only shapes and names, since other properties may be confidential. */
final class LayerReader {
    /** How many levels of lists each type of geometry has around its positions. */
    private static final Map<String, Integer> DEPTHS =
            Map.of("Point", 0, "MultiPoint", 1, "LineString", 1, "MultiLineString", 2, "Polygon", 2, "MultiPolygon", 3);

    private LayerReader() {}

    static Bytes read(Path file, GeoJsonReader.HeapUse heapUse) throws InvalidConfiguration {
        ObjectNode collection = JsonNodeFactory.instance.objectNode().put("type", "FeatureCollection");
        ArrayNode kept = collection.putArray("features");
        int number = 0;
        for (JsonNode feature : GeoJsonReader.features(file, heapUse)) {
            number++;
            String name = GeoJsonReader.property(feature, "name")
                    .map(JsonNode::asText)
                    .orElse("");
            try {
                if (name.indexOf(TextFile.UNDECODABLE) >= 0) {
                    throw new IllegalArgumentException("its name is not in UTF-8");
                }
                add(kept, name, feature.path("geometry"));
            } catch (IllegalArgumentException e) {
                throw new InvalidConfiguration(new ConfigError(
                        new SourceLocation(file.toString(), 0),
                        "feature " + number + " cannot be drawn: " + e.getMessage(),
                        "Export the file again as GeoJSON, in UTF-8 and WGS 84 (EPSG:4326)."));
            }
        }
        return Bytes.utf8(collection.toString());
    }

    /** GeoJSON allows a feature without a place, and GIS tools export such rows. */
    private static void add(ArrayNode features, String name, JsonNode geometry) {
        if (geometry.isNull()) return;
        String written = geometry.path("type").asText();
        if (written.equalsIgnoreCase("GeometryCollection")) {
            geometry.path("geometries").forEach(part -> add(features, name, part));
            return;
        }
        Map.Entry<String, Integer> type = DEPTHS.entrySet().stream()
                .filter(it -> it.getKey().equalsIgnoreCase(written))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("it has no geometry of a known type"));
        JsonNode coordinates = geometry.path("coordinates");
        if (coordinates.isArray() && coordinates.isEmpty()) return;
        check(coordinates, type.getValue());
        ObjectNode feature = features.addObject().put("type", "Feature");
        feature.putObject("properties").put("name", name);
        feature.putObject("geometry").put("type", type.getKey()).set("coordinates", coordinates);
    }

    private static void check(JsonNode coordinates, int depth) {
        boolean isPosition =
                coordinates.path(0).isNumber() && coordinates.path(1).isNumber();
        if (!coordinates.isArray() || coordinates.isEmpty() || isPosition != (depth == 0)) {
            throw new IllegalArgumentException("its coordinates do not suit its type");
        }
        if (depth > 0) {
            coordinates.forEach(part -> check(part, depth - 1));
        } else if (Math.abs(coordinates.get(0).asDouble()) > 360
                || Math.abs(coordinates.get(1).asDouble()) > 90) {
            throw new IllegalArgumentException("its coordinates are not longitude and latitude in degrees");
        }
    }
}
