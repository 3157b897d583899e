package dataswitch.config;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a gateway needs to know about the transport that carries its telegrams. */
public interface BearerSettings {
    /** The service by which the gateway delivers. */
    Service service();

    /** The sockets that the gateway listens on by itself. */
    List<Listener> listeners();

    /** Null if the transport could deliver to this address, or else why not. */
    @Nullable
    Refusal refusalOf(Subscriber destination);

    /** Null if the transport can carry these bytes, or else why not. */
    default @Nullable Refusal refusalOf(Bytes header, Bytes body) {
        return null;
    }

    /** False where a telegram is all body, as a status is. */
    default boolean carriesHeaders() {
        return true;
    }
}
