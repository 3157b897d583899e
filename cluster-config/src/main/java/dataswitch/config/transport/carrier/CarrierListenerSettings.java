package dataswitch.config.transport.carrier;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.SubscriberPattern;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/**
 * A listener to which a carrier's servers connect. {@code timeout} is the deadline for a whole message, not for one
 * read.
 */
public record CarrierListenerSettings(
        Endpoint listen, List<SubscriberPattern> allowed, int maxConnections, Duration timeout) {
    public boolean allows(InetAddress peer) {
        return allowed.stream().anyMatch(pattern -> pattern.matches(IpAddress.of(peer)));
    }
}
