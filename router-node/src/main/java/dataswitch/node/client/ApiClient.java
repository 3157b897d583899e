package dataswitch.node.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.config.value.Secret;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;

/** Calls a node's API. Every failure is an {@link IOException} with a message for the operator. */
public record ApiClient(URI base, Optional<Secret> token, Optional<Path> authority) {
    /** Only a change of the configuration is answered so. */
    private static final int HTTP_HAS_FAULTS = 422;

    private static final int CONNECT_MS = 5000;
    private static final int READ_MS = 40_000;
    private static final int CHANGE_MS = 100_000;
    private static final int MAX_ANSWER_BYTES = 256 << 20;

    /** The switch has answered with an error. */
    public static final class Refused extends IOException {
        private static final long serialVersionUID = 1;

        private final int status;

        Refused(int status, String message) {
            super(message);
            this.status = status;
        }

        public int status() {
            return status;
        }
    }

    public JsonNode get(String path, Filter filter) throws IOException {
        return get(path, parametersOf(filter));
    }

    /** Empty parameters are left out. */
    public JsonNode get(String path, Map<String, String> parameters) throws IOException {
        return call("GET", path + queryOf(parameters));
    }

    public JsonNode delete(String... segments) throws IOException {
        return call(
                "DELETE",
                Stream.of(segments)
                        .map(segment -> URLEncoder.encode(segment, UTF_8).replace("+", "%20"))
                        .collect(joining("/")));
    }

    public JsonNode post(String path, JsonNode body) throws IOException {
        return call("POST", path, body.toString().getBytes(UTF_8));
    }

    /** Sends a body that may be long. The answer is also returned if it lists faults. */
    public JsonNode change(String method, String path, Bytes body) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(body.toArray());
        }
        return call(method, path, zipped.toByteArray());
    }

    private JsonNode call(String method, String path) throws IOException {
        return call(method, path, new byte[0]);
    }

    private JsonNode call(String method, String path, byte[] body) throws IOException {
        try (InputStream answer = open(method, "/api/v1/" + path, body)) {
            return Json.MAPPER.readTree(answer.readNBytes(MAX_ANSWER_BYTES));
        } catch (JsonProcessingException e) {
            throw new IOException("What answers at " + base + " is not a switch.", e);
        }
    }

    /** A POST without a body. Empty parameters are left out. */
    public JsonNode postQuery(String path, Map<String, String> parameters) throws IOException {
        return call("POST", path + queryOf(parameters));
    }

    /** For an answer that may be too long to hold in memory. */
    public InputStream download(String path) throws IOException {
        return open("GET", "/api/v1/" + path);
    }

    /** Opens a trace, and returns when every node that answers has started tracing. */
    public LiveTrace trace(Filter filter) throws IOException {
        return LiveTrace.over(open("GET", "/api/v1/trace" + queryOf(parametersOf(filter))));
    }

    /** Returns the metrics of this node only, in Prometheus's text format. */
    public String metrics() throws IOException {
        try (InputStream answer = open("GET", "/metrics")) {
            return new String(answer.readNBytes(MAX_ANSWER_BYTES), UTF_8);
        }
    }

    private InputStream open(String method, String path) throws IOException {
        return open(method, path, new byte[0]);
    }

    private InputStream open(String method, String path, byte[] body) throws IOException {
        HttpURLConnection connection = connect(base + path);
        connection.setRequestMethod(method);
        if (!method.equals("GET")) connection.setReadTimeout(CHANGE_MS);
        int status;
        try {
            if (body.length > 0) write(connection, body);
            status = connection.getResponseCode();
        } catch (SSLException e) {
            throw new IOException(
                    "There is no TLS connection with " + base + " (" + e.getMessage()
                            + "). If its certificate is your own, name it with --authority.",
                    e);
        } catch (IOException e) {
            throw new IOException(
                    "No switch answers at " + base + " (" + e.getMessage()
                            + "). Give its admin.listen with --admin, after https:// if it has TLS.",
                    e);
        }
        if (status == HttpURLConnection.HTTP_OK) return connection.getInputStream();
        if (status == HTTP_HAS_FAULTS) {
            return requireNonNullElse(connection.getErrorStream(), InputStream.nullInputStream());
        }
        throw new Refused(
                status,
                "The switch at " + base + " answers " + status + ": " + errorOf(connection) + "."
                        + (status == HttpURLConnection.HTTP_UNAUTHORIZED
                                ? " Set DATASWITCH_TOKEN, or use --token-file."
                                : ""));
    }

    private static void write(HttpURLConnection connection, byte[] body) throws IOException {
        connection.setRequestProperty("Content-Type", "application/json");
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
            out.write(body);
        }
    }

    private HttpURLConnection connect(String address) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(address).toURL().openConnection(Proxy.NO_PROXY);
        if (connection instanceof HttpsURLConnection secure) {
            try {
                secure.setSSLSocketFactory(new RemoteServerSettings(
                                base.getHost(), base.getPort(), RemoteServerSettings.Security.ON, authority)
                        .tlsContext()
                        .getSocketFactory());
            } catch (IOException e) {
                throw new IOException("--authority must be a readable file of PEM certificates.", e);
            }
        }
        // A redirect could send the token to another server.
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(CONNECT_MS);
        connection.setReadTimeout(READ_MS);
        token.ifPresent(secret -> connection.setRequestProperty("Authorization", "Bearer " + secret.reveal()));
        return connection;
    }

    public static Map<String, String> parametersOf(Filter filter) {
        return Map.of("subscriber", filter.subscriber(), "gateway", filter.gateway(), "reason", filter.reason());
    }

    private static String queryOf(Map<String, String> parameters) {
        String query = parameters.entrySet().stream()
                .filter(part -> !part.getValue().isEmpty())
                .map(part -> part.getKey() + "=" + URLEncoder.encode(part.getValue(), UTF_8))
                .collect(joining("&"));
        return query.isEmpty() ? "" : "?" + query;
    }

    private static String errorOf(HttpURLConnection connection) {
        try (InputStream body = requireNonNullElse(connection.getErrorStream(), InputStream.nullInputStream())) {
            return Texts.printable(Bytes.utf8(Json.MAPPER
                    .readTree(body.readNBytes(4096))
                    .path("error")
                    .asText("no cause is given")
                    .replaceFirst("\\.$", "")));
        } catch (IOException notOurs) {
            return "it is not a switch, or an older one";
        }
    }
}
