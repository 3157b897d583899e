package dataswitch.config;

import dataswitch.config.value.Listener;
import dataswitch.config.value.Secret;
import dataswitch.config.value.ServerTls;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The {@code admin} block.
 *
 * @param trustLoopback whether programs on this machine need no token
 * @param tiles where the console's map gets its pictures
 */
public record AdminSettings(
        Listener listener,
        Optional<ServerTls> tls,
        List<Token> tokens,
        boolean trustLoopback,
        Optional<Tiles> tiles,
        Path auditLog) {
    /** A secret, and who shows it. */
    public record Token(Secret secret, Principal principal) {}

    /** {@code address} has {@code {z}}, {@code {x}} and {@code {y}}; {@code origin} is its scheme, host and port. */
    public record Tiles(String address, String origin, String attribution) {}

    public String url() {
        return (tls.isPresent() ? "https://" : "http://") + listener.endpoint();
    }
}
