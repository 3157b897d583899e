package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dataswitch.config.value.Secret;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.StepView;
import dataswitch.node.client.ApiClient;
import dataswitch.node.client.LiveTrace;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A user of the API. Every answer is checked against the OpenAPI file. With an empty token, no token is sent. */
public record Operator(int port, String token, UnaryOperator<String> fill) {
    public Operator(Rig rig, String token) {
        this(rig.adminPort(), token, rig::fill);
    }

    public JsonNode get(String path) {
        return call("GET", path, "").json();
    }

    public JsonNode post(String path) {
        return call("POST", path, "").json();
    }

    public Http call(String method, String path, String body) {
        try {
            HttpURLConnection connection = open(path);
            connection.setRequestMethod(method);
            connection.setDoOutput(method.matches("POST|PUT"));
            if (method.matches("POST|PUT")) {
                connection.getOutputStream().write(fill.apply(body).getBytes(UTF_8));
            }
            int status = connection.getResponseCode();
            try (InputStream in = requireNonNullElse(
                    status < 400 ? connection.getInputStream() : connection.getErrorStream(),
                    InputStream.nullInputStream())) {
                String text = new String(in.readAllBytes(), UTF_8);
                if (text.startsWith("{") || text.startsWith("[")) {
                    OpenApi.ADMIN.checkAnswer(method, fill.apply(path), status, new ObjectMapper().readTree(text));
                }
                return new Http(status, text);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private HttpURLConnection open(String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create("http://127.0.0.1:" + port + "/api/v1" + fill.apply(path))
                        .toURL()
                        .openConnection(Proxy.NO_PROXY);
        connection.setReadTimeout((int) NodeProcesses.TIMEOUT.toMillis());
        if (!token.isEmpty()) connection.setRequestProperty("Authorization", "Bearer " + token);
        return connection;
    }

    /** Returns one field of each element, as text. */
    public static List<String> each(JsonNode list, String pointer) {
        return list.valueStream().map(element -> element.at(pointer).asText()).toList();
    }

    public OpenTrace trace(String subscriber, String gateway, String reason) throws IOException {
        return new OpenTrace(new ApiClient(
                        URI.create("http://127.0.0.1:" + port),
                        Optional.of(token).filter(it -> !it.isEmpty()).map(Secret::new),
                        Optional.empty())
                .trace(new Filter(subscriber, fill.apply(gateway), reason)));
    }

    /** A live trace whose events are checked against the OpenAPI file. */
    public record OpenTrace(LiveTrace trace) implements AutoCloseable {
        /** Returns the steps up to and including the first step that matches. */
        public List<StepView> until(Predicate<StepView> last) throws IOException {
            List<StepView> steps = new ArrayList<>();
            long deadlineNs = System.nanoTime() + Rig.TIMEOUT.toNanos();
            while (steps.isEmpty() || !last.test(steps.get(steps.size() - 1))) {
                assertThat(System.nanoTime() - deadlineNs)
                        .as("time, with only %s", steps)
                        .isNegative();
                next().step().ifPresent(steps::add);
            }
            return steps;
        }

        public List<StepView> until(String stepOrStage) throws IOException {
            return until(step -> nameOf(step).equals(stepOrStage));
        }

        public LiveTrace.Item next() throws IOException {
            LiveTrace.Item item = trace.next();
            if (!item.name().isEmpty()) OpenApi.ADMIN.checkEvent(item.name(), new ObjectMapper().readTree(item.json()));
            return item;
        }

        public static String nameOf(StepView step) {
            return requireNonNullElse(step.stage(), step.step());
        }

        @Override
        public void close() throws IOException {
            trace.close();
        }
    }
}
