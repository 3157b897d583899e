package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.AdminSettings;
import dataswitch.config.NodeSettings;
import dataswitch.config.value.Listener;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;

/** Asks a node on this machine which sockets it holds. */
final class RunningNode {
    private static final int TIMEOUT_MS = 3000;
    private static final int MAX_ANSWER_BYTES = 64 << 20;
    private static final Pattern LISTENING = Pattern.compile(
            "^dataswitch_(?:gateway|link|client)_listening\\{address=\"([^\"]+)\".*,service=\"(\\w+)\"}",
            Pattern.MULTILINE);

    private RunningNode() {}

    /**
     * Returns the listeners in the form of {@link Listener#toString}. Empty if the server that answers is not a switch.
     */
    static Set<String> listeners(NodeSettings node) {
        String metrics = metricsAt(node.admin());
        if (!metrics.contains("dataswitch_config_reloads_total")) return Set.of();
        Set<String> listeners =
                new HashSet<>(node.listeners().stream().map(Listener::toString).toList());
        LISTENING.matcher(metrics).results().forEach(row -> listeners.add(row.group(2) + " " + row.group(1)));
        return listeners;
    }

    /**
     * The file may have other tokens than the running node, so a token is sent only if a request without a token fails.
     */
    private static String metricsAt(AdminSettings admin) {
        return Stream.concat(
                        Stream.of(Optional.<Secret>empty()),
                        admin.tokens().stream()
                                .filter(token -> token.principal().seesAll())
                                .map(token -> Optional.of(token.secret())))
                .map(token -> metricsAt(admin, token))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    private static String metricsAt(AdminSettings admin, Optional<Secret> token) {
        Endpoint listen = admin.listener().endpoint();
        String address = listen.host().isWildcard() ? "127.0.0.1:" + listen.port() : listen.toString();
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create((admin.tls().isPresent() ? "https://" : "http://") + address + "/metrics")
                            .toURL()
                            .openConnection(Proxy.NO_PROXY);
            if (connection instanceof HttpsURLConnection secure) {
                secure.setSSLSocketFactory(
                        admin.tls().orElseThrow().pinningContext().getSocketFactory());
                // The certificate is pinned, and need not name the address by which the node is reached from here.
                secure.setHostnameVerifier((host, session) -> true);
            }
            token.ifPresent(secret -> connection.setRequestProperty("Authorization", "Bearer " + secret.reveal()));
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout(TIMEOUT_MS);
            connection.setReadTimeout(TIMEOUT_MS);
            try (InputStream answer = connection.getInputStream()) {
                return new String(answer.readNBytes(MAX_ANSWER_BYTES), UTF_8);
            }
        } catch (IOException e) {
            return "";
        }
    }
}
