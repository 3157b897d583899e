package dataswitch.streams.net;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.streams.GatewayChannel;

/** A channel that listens on a socket for one gateway. The socket survives reloads, and may pass to another gateway. */
public interface ListeningChannel extends GatewayChannel {
    /** Applies the settings of the gateway that now owns the socket. */
    void configure(GatewaySettings gateway, IpSettings ip);

    /** Returns how many telegrams for one destination the channel can hold at once without reordering them. */
    int window();
}
