package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;

/** The response to a request to a node's admin port. Status 0 means that nothing answered. */
public record Http(int status, String body) {
    public static Http get(int port, String path) {
        return send(port, path, "", Map.of());
    }

    /** Sends a POST, or a GET if the body is empty. */
    public static Http send(int port, String path, String content, Map<String, String> headers) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout(20_000);
            headers.forEach(connection::setRequestProperty);
            if (!content.isEmpty()) {
                connection.setDoOutput(true);
                connection.getOutputStream().write(content.getBytes(UTF_8));
            }
            int status = connection.getResponseCode();
            try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                return new Http(status, new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException e) {
            return new Http(0, e.toString());
        }
    }

    public JsonNode json() {
        assertThat(status).as(body).isEqualTo(200);
        try {
            return new ObjectMapper().readTree(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
