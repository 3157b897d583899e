package dataswitch.node.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** A GET on a node's admin port. Status 0 means that nothing answered. */
public record Http(int status, String body) {
    public static Http get(int port, String path) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout(20_000);
            int status = connection.getResponseCode();
            try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                return new Http(status, new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException e) {
            return new Http(0, e.toString());
        }
    }
}
