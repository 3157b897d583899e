package dataswitch.config.client;

import dataswitch.config.value.Listener;
import dataswitch.config.value.ServerTls;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * The {@code client-api} block.
 *
 * @param origins the web pages that may call the API, in lower case. {@code *} allows all.
 */
public record ClientApiSettings(Listener listener, Optional<ServerTls> tls, Set<String> origins, int maxConnections) {
    public boolean allowsOrigin(String origin) {
        return origins.contains("*") || origins.contains(origin.toLowerCase(Locale.ROOT));
    }

    public String url() {
        return (tls.isPresent() ? "https://" : "http://") + listener.endpoint();
    }
}
