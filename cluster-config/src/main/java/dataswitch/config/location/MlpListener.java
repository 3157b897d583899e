package dataswitch.config.location;

import dataswitch.config.Listener;
import dataswitch.config.ServerTls;
import dataswitch.protocol.Endpoint;
import java.util.Optional;

/** An address for MLP alone. */
public record MlpListener(Listener listener, Optional<ServerTls> tls) {

    public Endpoint address() {
        return listener.endpoint();
    }
}
