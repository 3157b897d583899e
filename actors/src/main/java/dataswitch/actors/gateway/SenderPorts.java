package dataswitch.actors.gateway;

import dataswitch.actors.routing.Router;
import dataswitch.config.GatewaySettings;
import dataswitch.config.IpSettings;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/** For {@code reply-to = sender-port}: the UDP port from which each unit last sent, which is the one its NAT holds. */
public final class SenderPorts implements Router.ReplyPorts {
    private record Heard(int port, long atNs) {}

    private final Map<Integer, RecentSenders<Heard>> byGateway = new ConcurrentHashMap<>();
    private final IntSupplier maxSenders;
    private final LongSupplier clockNs;

    public SenderPorts(IntSupplier maxSenders, LongSupplier clockNs) {
        this.maxSenders = maxSenders;
        this.clockNs = clockNs;
    }

    void learn(GatewaySettings gateway, Arrival.Received arrival) {
        if (replyTime(gateway).isEmpty() || arrival.service() != Service.UDP || arrival.senderPort() == 0) return;
        tableOf(gateway).put(arrival.sender(), new Heard(arrival.senderPort(), arrival.arrivedNs()));
    }

    @Override
    public int portFor(GatewaySettings gateway, Subscriber subscriber) {
        Optional<Duration> replyTime = replyTime(gateway);
        if (replyTime.isEmpty()) return gateway.port();
        Heard heard = tableOf(gateway).get(subscriber);
        return heard != null
                        && clockNs.getAsLong() - heard.atNs() < replyTime.get().toNanos()
                ? heard.port()
                : gateway.port();
    }

    /** For a gateway that a reload removed. */
    public void forget(int gateway) {
        byGateway.remove(gateway);
    }

    private RecentSenders<Heard> tableOf(GatewaySettings gateway) {
        return byGateway.computeIfAbsent(gateway.port(), port -> new RecentSenders<>(maxSenders));
    }

    private static Optional<Duration> replyTime(GatewaySettings gateway) {
        return gateway.bearer() instanceof IpSettings ip ? ip.replyTime() : Optional.empty();
    }
}
