package dataswitch.actors.gateway;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.actors.routing.Router;
import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * For {@code reply-to = sender-port}: the UDP port from which each unit last sent, and the node that it sent to. The
 * unit's NAT lets in only replies from that node to that port.
 */
public final class SenderPorts implements Router.ReplyPorts {
    private static final long ANNOUNCE_NS = MINUTES.toNanos(1);

    private record Binding(String node, int port, long atNs, long announcedNs) {}

    private final Map<Integer, RecentSenders<Binding>> byGateway = new ConcurrentHashMap<>();
    private final IntSupplier maxSenders;
    private final int partitions;
    private final LongSupplier clockNs;
    private final String self;
    private final ObjIntConsumer<Address> announce;

    /** {@code announce} tells the other nodes of a unit and its port. */
    public SenderPorts(
            IntSupplier maxSenders,
            int partitions,
            LongSupplier clockNs,
            String self,
            ObjIntConsumer<Address> announce) {
        this.maxSenders = maxSenders;
        this.partitions = partitions;
        this.clockNs = clockNs;
        this.self = self;
        this.announce = announce;
    }

    void learn(GatewaySettings gateway, Arrival.Received arrival) {
        Optional<Duration> replyTime = replyTime(gateway);
        if (replyTime.isEmpty() || arrival.service() != Service.UDP || arrival.senderPort() == 0) return;
        RecentSenders<Binding> table = tableOf(gateway.id());
        Binding last = table.get(arrival.sender());
        long nowNs = arrival.arrivedNs();
        long announcedNs = nowNs;
        if (last != null
                && last.port == arrival.senderPort()
                && last.node.equals(self)
                && nowNs - last.announcedNs
                        < Math.min(ANNOUNCE_NS, replyTime.get().toNanos() / 4)) {
            announcedNs = last.announcedNs;
        } else {
            announce.accept(new Address(arrival.sender(), gateway.id()), arrival.senderPort());
        }
        table.put(arrival.sender(), new Binding(self, arrival.senderPort(), nowNs, announcedNs));
    }

    public void learnFrom(String node, Address unit, int port) {
        long nowNs = clockNs.getAsLong();
        tableOf(unit.port()).put(unit.subscriber(), new Binding(node, port, nowNs, nowNs));
    }

    @Override
    public int portFor(GatewaySettings gateway, Subscriber subscriber) {
        Binding binding = recent(gateway, subscriber);
        return binding == null ? gateway.id() : binding.port;
    }

    /** The node from which a reply must leave, or null if any node may send it. */
    public @Nullable String replyNode(GatewaySettings gateway, Subscriber subscriber) {
        Binding binding = recent(gateway, subscriber);
        return binding == null ? null : binding.node;
    }

    private @Nullable Binding recent(GatewaySettings gateway, Subscriber subscriber) {
        Optional<Duration> replyTime = replyTime(gateway);
        if (replyTime.isEmpty()) return null;
        Binding binding = tableOf(gateway.id()).get(subscriber);
        return binding != null
                        && clockNs.getAsLong() - binding.atNs < replyTime.get().toNanos()
                ? binding
                : null;
    }

    /** For a gateway that a reload removed. */
    public void forget(int gateway) {
        byGateway.remove(gateway);
    }

    private RecentSenders<Binding> tableOf(int gateway) {
        return byGateway.computeIfAbsent(gateway, id -> new RecentSenders<>(maxSenders, partitions));
    }

    private static Optional<Duration> replyTime(GatewaySettings gateway) {
        return gateway.transport() instanceof IpSettings ip ? ip.replyTime() : Optional.empty();
    }
}
