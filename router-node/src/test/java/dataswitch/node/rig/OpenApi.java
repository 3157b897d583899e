package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Checks answers strictly against the OpenAPI file: an answer may have no field that the file does not name. */
public final class OpenApi {
    private static final JsonNode FILE = load();

    private OpenApi() {}

    private static JsonNode load() {
        try (InputStream in = OpenApi.class.getResourceAsStream("/dataswitch/openapi.yaml")) {
            JsonNode file = new YAMLMapper().readTree(in);
            file.at("/components/schemas").forEach(schema -> ((ObjectNode) schema).put("additionalProperties", false));
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the operations, keyed by "METHOD path". */
    public static Map<String, JsonNode> operations() {
        Map<String, JsonNode> operations = new TreeMap<>();
        FILE.get("paths")
                .properties()
                .forEach(path -> path.getValue()
                        .properties()
                        .forEach(method -> operations.put(
                                method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(), method.getValue())));
        return operations;
    }

    static void checkAnswer(String method, String path, int status, JsonNode answer) {
        JsonNode schema = operations().entrySet().stream()
                .filter(it -> (method + " " + path.replaceFirst("\\?.*", ""))
                        .matches(it.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .map(it -> it.getValue().at("/responses/" + status + "/content/application~1json/schema"))
                .filter(it -> !it.isMissingNode())
                .findAny()
                .orElse(null);
        if (schema == null) assertThat(status).as(path).isGreaterThanOrEqualTo(400);
        check(schema == null ? named("Error") : schema, answer);
    }

    public static void checkEvent(String name, JsonNode data) {
        check(named(Character.toUpperCase(name.charAt(0)) + name.substring(1)), data);
    }

    private static JsonNode named(String name) {
        return JsonNodeFactory.instance.objectNode().put("$ref", "#/components/schemas/" + name);
    }

    private static void check(JsonNode schema, JsonNode value) {
        ObjectNode whole = schema.deepCopy();
        whole.set("components", FILE.get("components"));
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(whole)
                        .validate(value))
                .as(value.toString())
                .isEmpty();
    }
}
