package dataswitch.config;

import dataswitch.config.value.Secret;
import dataswitch.protocol.Endpoint;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** How a node finds and authenticates the other nodes. A reload compares these records to detect a change. */
public record ClusterSettings(Endpoint listen, Discovery discovery, Optional<Tls> tls, boolean hasArbiter) {
    /** The size of the longest telegram that can be transferred between nodes. */
    public static final int MAX_TELEGRAM_BYTES = 512 << 10;

    /** A way of finding the other nodes. */
    public sealed interface Discovery {}

    /** A fixed list of nodes. */
    public record Seeds(List<Endpoint> nodes) implements Discovery {}

    /** A DNS name that must resolve to at least {@code minNodes} addresses. All nodes listen on the same port. */
    public record Dns(String name, int minNodes) implements Discovery {}

    /** The key store and the trust store are PKCS#12 files. They may be the same file. */
    public record Tls(Path keyStore, Path trustStore, Secret password) {}
}
