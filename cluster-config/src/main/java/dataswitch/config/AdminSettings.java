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
 * @param trustLoopback whether programs on this machine may use the API without a token
 * @param tiles the tile server for the console's map
 */
public record AdminSettings(
        Listener listener,
        Optional<ServerTls> tls,
        List<Token> tokens,
        boolean trustLoopback,
        Optional<Tiles> tiles,
        Path auditLog) {
    /** An API token, and the principal that it identifies. */
    public record Token(Secret secret, Principal principal) {}

    /**
     * A tile server.
     *
     * @param address a template with {@code {z}}, {@code {x}} and {@code {y}}
     * @param origin the scheme, host and port of the address
     */
    public record Tiles(String address, String origin, String attribution) {}

    public String url() {
        return (tls.isPresent() ? "https://" : "http://") + listener.endpoint();
    }
}
