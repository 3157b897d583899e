package dataswitch.config.transport.ip;

import dataswitch.config.Refusal;
import dataswitch.config.TransportSettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A gateway on UDP, TCP or both.
 *
 * @param listeners one per service; the first also delivers
 * @param replyTime present for {@code reply-to = sender-port}: how long a sender's port is remembered
 */
public record IpSettings(
        List<Listener> listeners,
        Optional<Duration> replyTime,
        int receiveBufferBytes,
        Tcp tcp,
        Optional<PacketDataSettings> packetData,
        Optional<TetrapolSettings> tetrapol)
        implements TransportSettings {

    /** Limits and deadlines of TCP connections. {@code maxDeliveries} bounds the outgoing ones. */
    public record Tcp(
            int maxConnections,
            int maxConnectionsPerSender,
            int maxDeliveries,
            Duration quietTime,
            Duration connectTimeout,
            Duration readTimeout,
            Duration writeTimeout) {}

    @Override
    public Service service() {
        return listeners.get(0).protocol();
    }

    @Override
    public @Nullable Refusal refusalOf(Subscriber destination) {
        boolean reachable = destination instanceof IpAddress address
                && address.isUnicast()
                && listeners.get(0).endpoint().speaksVersionOf(address);
        return reachable ? null : Refusal.UNDELIVERABLE;
    }

    @Override
    public boolean repliesToSenderPort() {
        return replyTime.isPresent();
    }

    /** Zero if deliveries are not paced. */
    public Duration minGap() {
        return packetData.map(PacketDataSettings::minGap).orElse(Duration.ZERO);
    }

    public boolean refusesAsTracking(Bytes telegram) {
        return packetData.isPresent()
                && packetData.get().isLongTracking(telegram)
                && packetData.get().longTracking().orElseThrow() == PacketDataSettings.LongTracking.REFUSE;
    }

    /** Empty if any port will do for a TCP delivery. */
    public OptionalInt deliveryPort() {
        return tetrapol.map(TetrapolSettings::deliveryPort).orElse(OptionalInt.empty());
    }
}
