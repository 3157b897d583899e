package dataswitch.streams.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dataswitch.protocol.Bytes;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Writes one JSON object in UTF-8, field by field. */
public final class JsonWriter {
    private static final JsonStringEncoder ENCODER = JsonStringEncoder.getInstance();

    private final StringBuilder text = new StringBuilder(160).append('{');

    /** A null value is left out. */
    public JsonWriter field(String name, @Nullable String value) {
        if (value == null) return this;
        ENCODER.quoteAsString(value, name(name).append('"'));
        text.append('"');
        return this;
    }

    public JsonWriter field(String name, long value) {
        name(name).append(value);
        return this;
    }

    public JsonWriter field(String name, boolean value) {
        name(name).append(value);
        return this;
    }

    /** An absent value is written as null. */
    public JsonWriter field(String name, OptionalDouble value, int decimals) {
        if (value.isEmpty()) name(name).append("null");
        else {
            name(name)
                    .append(BigDecimal.valueOf(value.getAsDouble())
                            .setScale(decimals, RoundingMode.HALF_UP)
                            .toPlainString());
        }
        return this;
    }

    /** The object is JSON already. An absent object is written as null. */
    public JsonWriter object(String name, Optional<Bytes> object) {
        name(name).append(object.map(json -> json.text(UTF_8)).orElse("null"));
        return this;
    }

    /** {@code elements} are JSON already. */
    public JsonWriter list(String name, List<Bytes> elements) {
        name(name).append('[');
        for (int i = 0; i < elements.size(); i++) {
            text.append(i == 0 ? "" : ",").append(elements.get(i).text(UTF_8));
        }
        text.append(']');
        return this;
    }

    public JsonWriter strings(String name, List<String> elements) {
        return list(
                name,
                elements.stream()
                        .map(element -> Bytes.utf8('"' + new String(ENCODER.quoteAsString(element)) + '"'))
                        .toList());
    }

    /** Adds all fields of an object that this class has written. It must have at least one. */
    public JsonWriter fieldsOf(Bytes object) {
        if (text.length() > 1) text.append(',');
        text.append(object.slice(1, object.size() - 1).text(UTF_8));
        return this;
    }

    private StringBuilder name(String name) {
        return text.append(text.length() > 1 ? ",\"" : "\"").append(name).append("\":");
    }

    public Bytes end() {
        return Bytes.utf8(text.append('}').toString());
    }
}
