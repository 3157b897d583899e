package dataswitch.streams.net;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.streams.GatewayChannel;

/** A link that listens on a socket for one gateway. The socket outlives reloads, and may pass to another gateway. */
public interface ListeningChannel extends GatewayChannel {
    /** Applies the settings of the gateway that now owns the socket. */
    void configure(GatewaySettings gateway, IpSettings ip);

    /** How many telegrams for one destination the link can hold at once without changing their order. */
    int window();
}
