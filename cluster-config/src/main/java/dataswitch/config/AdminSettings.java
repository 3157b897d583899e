package dataswitch.config;

import dataswitch.config.map.MapSettings;
import dataswitch.config.value.Listener;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The {@code admin} block.
 *
 * @param trustLoopback whether programs on this machine may use the API without a token
 * @param map what the console's map shows behind the radios
 */
public record AdminSettings(
        Listener listener,
        Optional<ServerTls> tls,
        List<Token> tokens,
        boolean trustLoopback,
        MapSettings map,
        Path auditLog) {
    /** An API token, and the principal that it identifies. */
    public record Token(Secret secret, Principal principal) {}

    public String url() {
        return (tls.isPresent() ? "https://" : "http://") + listener.endpoint();
    }
}
