package dataswitch.node.rig;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A client on HTTP. Every answer is checked against the OpenAPI file. In a text, ' stands for ", and {@code fill} puts
 * the ports in.
 */
public record AppClient(HttpClient http, URI base, String token, UnaryOperator<String> fill) {
    public static final HttpClient PLAIN = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    /** {@code json} is a missing node if there is no body. */
    public record Answer(int status, HttpHeaders headers, JsonNode json) {
        public String text(String field) {
            return json.path(field).asText();
        }

        /** As in "422 unknown-port". */
        public String problem() {
            assertThat(headers.firstValue("Content-Type")).as(json.toString()).contains("application/problem+json");
            return status + " " + text("reason");
        }
    }

    /** The client with this name at this port, whose token is {@link #tokenOf}. */
    public static AppClient named(String name, int port, UnaryOperator<String> fill) {
        return new AppClient(PLAIN, URI.create("http://127.0.0.1:" + port), tokenOf(name), fill);
    }

    public static String tokenOf(String name) {
        return name + "-0123456789abcdef";
    }

    /** The settings of clients that only have a token. */
    public static String settingsOf(String... names) {
        return Stream.of(names)
                .map(name -> "clients." + name + ".token = \"" + tokenOf(name) + "\"\n")
                .collect(joining());
    }

    public AppClient withToken(String other) {
        return new AppClient(http, base, other, fill);
    }

    /** {@code headers} are names and values in turn. */
    public CompletableFuture<Answer> callLater(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(base.resolve(path))
                .timeout(Duration.ofSeconds(70))
                .method(method, HttpRequest.BodyPublishers.ofString(json(body)));
        if (!token.isEmpty()) request.header("Authorization", "Bearer " + token);
        if (headers.length > 0) request.headers(headers);
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> {
                    JsonNode json = parse(response.body());
                    if (!json.isMissingNode()) OpenApi.CLIENTS.checkAnswer(method, path, response.statusCode(), json);
                    return new Answer(response.statusCode(), response.headers(), json);
                });
    }

    public Answer call(String method, String path, String body, String... headers) {
        return callLater(method, path, body, headers).join();
    }

    public Answer get(String path) {
        return call("GET", path, "");
    }

    public Answer post(String telegrams, String... headers) {
        return call("POST", "/v1/telegrams", telegrams, headers);
    }

    /** Returns the id of a telegram that must be accepted. */
    public String send(String telegram, String... headers) {
        Answer answer = post(telegram, headers);
        assertThat(answer.status).as(answer.json.toString()).isEqualTo(202);
        return answer.text("id");
    }

    /** Returns each copy as its destination, state and reason. */
    public List<String> states(String id) {
        return get("/v1/telegrams/" + id)
                .json
                .path("copies")
                .valueStream()
                .map(copy -> fields(copy, "to", "state", "reason"))
                .toList();
    }

    /** Reads the inbox once, and acknowledges nothing. */
    public List<JsonNode> peek(String query) {
        Answer answer = get("/v1/inbox?" + query);
        assertThat(answer.status).as(answer.json.toString()).isEqualTo(200);
        return answer.json.get("items").valueStream().toList();
    }

    public void acknowledge(List<JsonNode> items) {
        assertThat(call("POST", "/v1/inbox/ack", ackOf(items)).status).isEqualTo(204);
    }

    public static String ackOf(List<JsonNode> items) {
        return items.stream().map(item -> item.get("id").toString()).collect(joining(",", "{'ids': [", "]}"));
    }

    /** Waits for this many items, and acknowledges them. It tries again while the inbox cannot be reached. */
    public List<JsonNode> take(int count) {
        List<JsonNode> taken = new ArrayList<>();
        long deadlineNs = System.nanoTime() + 2 * Rig.TIMEOUT.toNanos();
        while (taken.size() < count && System.nanoTime() - deadlineNs < 0) {
            List<JsonNode> items = get("/v1/inbox?wait=2s&limit=" + (count - taken.size()))
                    .json
                    .path("items")
                    .valueStream()
                    .toList();
            if (!items.isEmpty()) acknowledge(items);
            taken.addAll(items);
        }
        assertThat(taken).hasSize(count);
        return taken;
    }

    public JsonNode take() {
        return take(1).get(0);
    }

    /** Opens a WebSocket. {@code headers} are names and values in turn. */
    public AppStream stream(String... headers) {
        WebSocket.Builder builder = http.newWebSocketBuilder();
        if (!token.isEmpty()) builder.header("Authorization", "Bearer " + token);
        for (int i = 0; i < headers.length; i += 2) builder.header(headers[i], headers[i + 1]);
        return new AppStream(
                builder, URI.create(base.toString().replaceFirst("http", "ws") + "/v1/stream"), this::json);
    }

    private String json(String text) {
        return fill.apply(text).replace('\'', '"');
    }

    /** Joins the values of those of the fields that are present. */
    public static String fields(JsonNode json, String... names) {
        return Stream.of(names)
                .filter(json::has)
                .map(name -> json.get(name).asText())
                .collect(joining(" "));
    }

    public static JsonNode parse(String text) {
        try {
            return Json.MAPPER.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
