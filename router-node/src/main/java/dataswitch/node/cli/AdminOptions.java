package dataswitch.node.cli;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.TextFile;
import dataswitch.config.value.Secret;
import dataswitch.node.client.ApiClient;
import dataswitch.protocol.Address;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options with which a command reaches a running switch. A token is never an argument, because every user of the
 * machine can see arguments.
 */
final class AdminOptions {
    @Option(
            names = "--admin",
            paramLabel = "ADDRESS",
            defaultValue = "${env:DATASWITCH_ADMIN:-127.0.0.1:8080}",
            description = "Any node's admin.listen with its port, after https:// if it has TLS."
                    + " The default is DATASWITCH_ADMIN, or 127.0.0.1:8080.")
    private String address = "";

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "A file with the token. The default is the value of DATASWITCH_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--authority",
            paramLabel = "FILE",
            description = "The certificates to trust, as PEM, in place of the JDK's.")
    private @Nullable Path authority;

    ApiClient client(Subcommand command) throws InvalidConfiguration {
        String token = (tokenFile != null
                        ? TextFile.read(tokenFile)
                        : System.getenv().getOrDefault("DATASWITCH_TOKEN", ""))
                .strip();
        if (!token.matches("[!-~]*")) throw command.misuse("The token must stand alone, on one line.");
        return new ApiClient(
                base(command),
                token.isEmpty() ? Optional.empty() : Optional.of(new Secret(token)),
                Optional.ofNullable(authority));
    }

    private URI base(Subcommand command) {
        String text = address.strip().replaceFirst("/*(#.*)?$", "");
        try {
            URI base = new URI(
                    text.matches("\\d+") ? "http://127.0.0.1:" + text : text.contains("://") ? text : "http://" + text);
            if (base.getHost() != null
                    && base.getScheme().matches("https?")
                    && base.getPort() <= Address.MAX_PORT
                    && base.getUserInfo() == null
                    && base.getQuery() == null) {
                return withPort(base);
            }
        } catch (URISyntaxException notAnAddress) {
            // Use the message below. It does not quote the address, which may hold a password.
        }
        throw command.misuse("--admin takes an address like 127.0.0.1:8080 or https://switch.example:8080.");
    }

    /**
     * Adds the scheme's default port, so that an error shows the port that was tried. That port differs from the
     * default of {@code admin.listen}.
     */
    static URI withPort(URI base) throws URISyntaxException {
        if (base.getPort() >= 0) return base;
        int port = base.getScheme().equals("https") ? 443 : 80;
        return new URI(base.getScheme() + "://" + base.getHost() + ":" + port + base.getRawPath());
    }
}
