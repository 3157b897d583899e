package dataswitch.config;

import dataswitch.config.value.Secret;
import dataswitch.protocol.Endpoint;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** How a node finds and trusts the others. Equal settings mean that a reload changes nothing here. */
public record ClusterSettings(Endpoint listen, Discovery discovery, Optional<Tls> tls) {
    /** The longest telegram that travels between nodes. */
    public static final int MAX_TELEGRAM_BYTES = 512 << 10;

    /** A way of finding the other nodes. */
    public sealed interface Discovery {}

    /** Only the first seed may found a new cluster. */
    public record Seeds(List<Endpoint> nodes) implements Discovery {}

    /** The addresses of a name, of which there must be {@code minNodes}. All nodes listen on the same port. */
    public record Dns(String name, int minNodes) implements Discovery {}

    /** Two PKCS#12 files, which may be the same one. */
    public record Tls(Path keyStore, Path trustStore, Secret password) {}
}
