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
    public static final OpenApi ADMIN = new OpenApi(load("/dataswitch/openapi.yaml"), "Error");
    public static final OpenApi CLIENTS = new OpenApi(load("/dataswitch/client-openapi.yaml"), "Problem");

    private final JsonNode file;
    private final String errorSchema;

    private OpenApi(JsonNode file, String errorSchema) {
        this.file = file;
        this.errorSchema = errorSchema;
    }

    private static JsonNode load(String resource) {
        try (InputStream in = OpenApi.class.getResourceAsStream(resource)) {
            JsonNode file = new YAMLMapper().readTree(in);
            file.at("/components/schemas").forEach(schema -> {
                if (!schema.has("oneOf")) ((ObjectNode) schema).put("additionalProperties", false);
            });
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the operations, keyed by "METHOD path". */
    public Map<String, JsonNode> operations() {
        Map<String, JsonNode> operations = new TreeMap<>();
        file.get("paths")
                .properties()
                .forEach(path -> path.getValue()
                        .properties()
                        .forEach(method -> operations.put(
                                method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(), method.getValue())));
        return operations;
    }

    void checkAnswer(String method, String path, int status, JsonNode answer) {
        JsonNode schema = operations().entrySet().stream()
                .filter(it -> (method + " " + path.replaceFirst("\\?.*", ""))
                        .matches(it.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .map(it -> it.getValue().at("/responses/" + status + "/content/application~1json/schema"))
                .filter(it -> !it.isMissingNode())
                .findAny()
                .orElse(null);
        if (schema == null) assertThat(status).as(path).isGreaterThanOrEqualTo(400);
        check(schema == null ? named(errorSchema) : schema, answer);
    }

    /** Checks a value that came on a stream against the schema of this name. */
    public void checkEvent(String name, JsonNode data) {
        check(named(Character.toUpperCase(name.charAt(0)) + name.substring(1)), data);
    }

    private static JsonNode named(String name) {
        return JsonNodeFactory.instance.objectNode().put("$ref", "#/components/schemas/" + name);
    }

    private void check(JsonNode schema, JsonNode value) {
        ObjectNode whole = schema.deepCopy();
        whole.set("components", file.get("components"));
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(whole)
                        .validate(value))
                .as(value.toString())
                .isEmpty();
    }
}
