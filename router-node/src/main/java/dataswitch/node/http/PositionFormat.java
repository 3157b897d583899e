package dataswitch.node.http;

import static java.util.stream.Collectors.joining;
import static org.apache.commons.text.StringEscapeUtils.escapeXml10;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** The formats in which positions are served. Each is streamed, so any number of positions can be written. */
enum PositionFormat {
    JSON("application/json"),
    GEOJSON("application/geo+json"),
    GPX("application/gpx+xml"),
    CSV("text/csv; charset=UTF-8");

    private static final List<String> COLUMNS = List.of(
            "application",
            "radio",
            "time",
            "latitude",
            "longitude",
            "radius_m",
            "altitude_m",
            "speed_kmh",
            "heading_deg",
            "heard",
            "reason",
            "ignition",
            "source",
            "coarse");

    private final String contentType;

    PositionFormat(String contentType) {
        this.contentType = contentType;
    }

    String contentType() {
        return contentType;
    }

    /** {@code trackName} is the unit's name if these positions are its history. */
    Stream<String> write(Stream<PositionView> views, Optional<String> trackName) {
        return switch (this) {
            case JSON -> framed("[", commaSeparated(views.map(PositionView::fields)), "]\n");
            case GEOJSON ->
                framed(
                        "{\"type\":\"FeatureCollection\",\"features\":[",
                        commaSeparated(views.map(PositionFormat::feature)),
                        "]}\n");
            case CSV -> framed(String.join(",", COLUMNS) + "\r\n", views.map(PositionFormat::row), "");
            case GPX ->
                framed(
                        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gpx version=\"1.1\" creator=\"dataswitch\""
                                + " xmlns=\"http://www.topografix.com/GPX/1/1\">\n"
                                + trackName
                                        .map(name -> "<trk><name>" + escapeXml10(name) + "</name><trkseg>\n")
                                        .orElse(""),
                        views.filter(view -> view.positionRecord().fix().isPresent())
                                .map(view -> point(view, trackName.isPresent() ? "trkpt" : "wpt")),
                        (trackName.isPresent() ? "</trkseg></trk>" : "") + "</gpx>\n");
        };
    }

    Stream<String> writeOne(PositionView view) {
        if (this == JSON || this == GEOJSON) return Stream.of((this == JSON ? view.fields() : feature(view)) + "\n");
        return write(Stream.of(view), Optional.empty());
    }

    private static Stream<String> framed(String start, Stream<String> middle, String end) {
        return Stream.concat(Stream.concat(Stream.of(start), middle), Stream.of(end));
    }

    private static Stream<String> commaSeparated(Stream<ObjectNode> objects) {
        AtomicBoolean any = new AtomicBoolean();
        return objects.map(json -> (any.getAndSet(true) ? ",\n" : "") + json);
    }

    private static ObjectNode feature(PositionView view) {
        ObjectNode fields = view.fields();
        ObjectNode feature =
                JsonNodeFactory.instance.objectNode().put("type", "Feature").putNull("geometry");
        if (view.positionRecord().fix().isPresent()) {
            feature.putObject("geometry")
                    .put("type", "Point")
                    .putArray("coordinates")
                    .add(fields.get("longitude"))
                    .add(fields.get("latitude"));
        }
        feature.set("properties", fields.remove(List.of("latitude", "longitude")));
        return feature;
    }

    private static String point(PositionView view, String element) {
        ObjectNode fields = view.fields();
        return "<" + element + " lat=\"" + fields.get("latitude").asText() + "\" lon=\""
                + fields.get("longitude").asText() + "\">"
                + (fields.hasNonNull("altitude_m")
                        ? "<ele>" + fields.get("altitude_m").asText() + "</ele>"
                        : "")
                + "<time>" + view.positionRecord().time() + "</time>"
                + (element.equals("wpt")
                        ? "<name>" + escapeXml10(view.positionRecord().radio().name()) + "</name>"
                        : "")
                + "</" + element + ">\n";
    }

    private static String row(PositionView view) {
        ObjectNode fields = view.fields();
        return COLUMNS.stream().map(fields::get).map(PositionFormat::cell).collect(joining(",", "", "\r\n"));
    }

    private static String cell(JsonNode value) {
        return value.isTextual() ? Csv.escapeFormulas(value.asText()) : value.isNull() ? "" : value.asText();
    }
}
