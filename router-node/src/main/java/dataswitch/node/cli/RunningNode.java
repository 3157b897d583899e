package dataswitch.node.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.Listener;
import dataswitch.config.NodeSettings;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Asks a node on this machine which sockets it holds. */
final class RunningNode {
    private static final int PATIENCE_MS = 3000;
    private static final int MAX_ANSWER_BYTES = 64 << 20;
    private static final Pattern LISTENING = Pattern.compile(
            "^dataswitch_(?:gateway|link)_listening\\{address=\"([^\"]+)\".*,service=\"(\\w+)\"}", Pattern.MULTILINE);

    private RunningNode() {}

    /** Each as {@link Listener#toString} has it. Empty if what answers is not a switch. */
    static Set<String> listeners(NodeSettings node) {
        String metrics = metricsAt(node.admin().endpoint());
        if (!metrics.contains("dataswitch_config_reloads_total")) return Set.of();
        Set<String> listeners =
                new HashSet<>(node.listeners().stream().map(Listener::toString).toList());
        LISTENING.matcher(metrics).results().forEach(row -> listeners.add(row.group(2) + " " + row.group(1)));
        return listeners;
    }

    private static String metricsAt(Endpoint admin) {
        String address = admin.host().isWildcard() ? "127.0.0.1:" + admin.port() : admin.toString();
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create("http://" + address + "/metrics").toURL().openConnection(Proxy.NO_PROXY);
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout(PATIENCE_MS);
            connection.setReadTimeout(PATIENCE_MS);
            try (InputStream answer = connection.getInputStream()) {
                return new String(answer.readNBytes(MAX_ANSWER_BYTES), UTF_8);
            }
        } catch (IOException e) {
            return "";
        }
    }
}
