package dataswitch.config.location;

import dataswitch.config.Listener;
import dataswitch.config.Secret;
import dataswitch.protocol.Endpoint;
import java.nio.file.Path;
import java.util.Optional;

/** An address for MLP alone. */
public record MlpListener(Listener listener, Optional<Tls> tls) {
    /** A PKCS#12 file with the server's key and certificate. */
    public record Tls(Path keyStore, Secret password) {}

    public Endpoint address() {
        return listener.endpoint();
    }
}
