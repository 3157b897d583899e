package dataswitch.streams.app.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dataswitch.protocol.ItemType;
import dataswitch.streams.app.Item;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.Optional;

/** Writes a position as the query of Traccar's OsmAnd protocol. */
final class OsmAndForm {
    private static final double KMH_PER_KNOT = 1.852;
    private static final ObjectMapper JSON = new ObjectMapper();

    private OsmAndForm() {}

    /** Returns empty for an item that is no position, or has no fix. */
    static Optional<String> of(Item item) {
        JsonNode json = parse(item);
        if (!json.path("type").asText().equals(ItemType.POSITION.toString())
                || !json.path("latitude").isNumber()) {
            return Optional.empty();
        }
        StringBuilder query = new StringBuilder("id=")
                .append(URLEncoder.encode(json.path("radio").asText(), UTF_8));
        query.append("&timestamp=")
                .append(Instant.parse(json.path("time").asText()).getEpochSecond());
        add(query, "lat", json.path("latitude"), 1);
        add(query, "lon", json.path("longitude"), 1);
        add(query, "speed", json.path("speed_kmh"), KMH_PER_KNOT);
        add(query, "bearing", json.path("heading_deg"), 1);
        add(query, "altitude", json.path("altitude_m"), 1);
        add(query, "accuracy", json.path("radius_m"), 1);
        if (json.path("emergency").asBoolean()) query.append("&alarm=sos");
        return Optional.of(query.toString());
    }

    private static void add(StringBuilder query, String name, JsonNode value, double unit) {
        if (!value.isNumber()) return;
        BigDecimal number = BigDecimal.valueOf(value.asDouble() / unit).setScale(6, RoundingMode.HALF_UP);
        query.append('&')
                .append(name)
                .append('=')
                .append(number.stripTrailingZeros().toPlainString());
    }

    private static JsonNode parse(Item item) {
        try {
            return JSON.readTree(item.json().toArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
