package dataswitch.config.transport.carrier;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.SubscriberPattern;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/** A listener for a carrier's own servers. {@code timeout} is for a whole connection. */
public record CarrierListenerSettings(
        Endpoint listen, List<SubscriberPattern> allowed, int maxConnections, Duration timeout) {
    public boolean allows(InetAddress peer) {
        return allowed.stream().anyMatch(pattern -> pattern.matches(IpAddress.of(peer)));
    }
}
