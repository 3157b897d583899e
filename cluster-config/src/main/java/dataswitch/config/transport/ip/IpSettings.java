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
 * @param listeners one for each service; the gateway delivers by the first
 * @param replyTime present for {@code reply-to = sender-port}: how long a sender's port is remembered
 * @param givesReceipts whether a sender may ask for receipts
 */
public record IpSettings(
        List<Listener> listeners,
        Optional<Duration> replyTime,
        int receiveBufferBytes,
        Tcp tcp,
        Optional<PacketDataSettings> packetData,
        Optional<TetrapolSettings> tetrapol,
        boolean givesReceipts)
        implements TransportSettings {

    /** The limits and timeouts of TCP connections. {@code maxDeliveries} limits the outgoing connections. */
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
    public @Nullable Subscriber subscriber(Bytes telegram, int from, int to) {
        return IpAddress.parse(telegram, from, to);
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

    /** The least time between deliveries, or zero if they are not paced. */
    public Duration minGap() {
        return packetData.map(PacketDataSettings::minGap).orElse(Duration.ZERO);
    }

    public boolean refusesAsTracking(Bytes telegram) {
        return packetData.isPresent()
                && packetData.get().isLongTracking(telegram)
                && packetData.get().longTracking().orElseThrow() == PacketDataSettings.LongTracking.REFUSE;
    }

    /** The source port that a TCP delivery must use, or empty if it may use any. */
    public OptionalInt deliveryPort() {
        return tetrapol.map(TetrapolSettings::deliveryPort).orElse(OptionalInt.empty());
    }
}
