package dataswitch.node.admin;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dataswitch.config.Principal;
import dataswitch.protocol.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Records as JSON, with their fields in snake case. Nodes and commands ignore fields that a later release has added.
 */
public final class Json {
    public static final ObjectMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
            .addModule(new SimpleModule().addSerializer(Principal.Role.class, new RoleForNodes()))
            .build();

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    /** Release 0.1.0 knows no operator. Other nodes only ask what a user may see, which is the same as for a viewer. */
    private static final class RoleForNodes extends JsonSerializer<Principal.Role> {
        @Override
        public void serialize(Principal.Role role, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeString((role == Principal.Role.OPERATOR ? Principal.Role.VIEWER : role).name());
        }
    }

    private Json() {}

    /** The text always has the same length, so that sorting the texts sorts the times. */
    public static String time(Instant time) {
        return TIME.format(time);
    }

    /** The result is empty if the text cannot be read, as with a row that a later release has written. */
    public static <T> Optional<T> parse(String json, Class<T> type) {
        try {
            return Optional.ofNullable(MAPPER.readValue(json, type));
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    public static String write(Record value) {
        return MAPPER.valueToTree(value).toString();
    }

    /**
     * Escapes invisible characters. JSON escapes only the control characters below space, but a terminal also obeys
     * those beyond ASCII.
     */
    public static String forTerminal(JsonNode json) {
        return INVISIBLE
                .matcher(json.toString())
                .replaceAll(found -> found.group()
                        .chars()
                        .mapToObj(unit -> "\\\\u%04X".formatted(unit))
                        .collect(joining()));
    }

    public static <T> Bytes pack(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            MAPPER.writeValue(out, value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Bytes.wrap(bytes.toByteArray());
    }

    /** The result is empty if the bytes cannot be read, as with a request from a later release. */
    public static <T> Optional<T> unpack(Bytes bytes, Class<T> type) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes.toArray()))) {
            return Optional.ofNullable(MAPPER.readValue(in, type));
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
