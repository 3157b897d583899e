package dataswitch.config.location;

import dataswitch.config.value.Listener;
import dataswitch.config.value.ServerTls;
import dataswitch.protocol.Endpoint;
import java.util.Optional;

/** A listener that serves only MLP. */
public record MlpListener(Listener listener, Optional<ServerTls> tls) {

    public Endpoint address() {
        return listener.endpoint();
    }
}
