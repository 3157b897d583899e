package dataswitch.config;

import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.List;

/** What a gateway needs to know about the transport that carries its telegrams. */
public sealed interface BearerSettings permits IpSettings {
    /** The service by which the gateway delivers. */
    Service service();

    /** The sockets that the gateway listens on by itself. */
    List<Listener> listeners();

    /** Whether the transport could deliver to this address at all. */
    boolean canDeliverTo(Subscriber subscriber);
}
