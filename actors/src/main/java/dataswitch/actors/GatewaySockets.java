package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.subscriber.DownlinkPacing;
import dataswitch.actors.subscriber.Outbox;
import dataswitch.config.GatewaySettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import dataswitch.streams.net.ListeningChannel;
import dataswitch.streams.net.SocketResources;
import dataswitch.streams.tcp.TcpChannel;
import dataswitch.streams.udp.UdpChannel;
import dataswitch.streams.udp.UdpChannels;
import dataswitch.streams.udp.UdpSocket;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The listening sockets of the gateways. A reload keeps every socket whose address is still wanted. */
final class GatewaySockets {
    private record Key(Service protocol, Endpoint endpoint) {
        static Key of(Listener listener) {
            return new Key(listener.protocol(), listener.endpoint());
        }
    }

    /** A listener has one socket for each event loop. Only the first sends what has waited in a queue. */
    private record Open(Listener listener, List<ListeningChannel> channels, List<ChannelStreams> streams) {
        Open(Listener listener, List<ListeningChannel> channels) {
            this(
                    listener,
                    channels,
                    IntStream.range(0, channels.size())
                            .mapToObj(partition -> new ChannelStreams(
                                    channels.get(partition),
                                    Outbox.batching(channels.get(partition).window()),
                                    partition))
                            .toList());
        }
    }

    private final SocketResources resources;
    private final Map<Key, Open> open = new ConcurrentHashMap<>();

    GatewaySockets(SocketResources resources) {
        this.resources = resources;
    }

    /** Opens every socket that is wanted and not yet open, or none of them. */
    void openAll(Collection<GatewaySettings> gateways) throws InvalidConfiguration {
        Map<Key, Open> opened = new HashMap<>();
        List<ConfigError> errors = new ArrayList<>();
        for (GatewaySettings gateway : gateways) {
            for (Listener listener : gateway.listeners()) {
                if (open.containsKey(Key.of(listener))) continue;
                try {
                    opened.put(Key.of(listener), new Open(listener, bind(listener, gateway)));
                } catch (IOException e) {
                    errors.add(errorOf(listener, e));
                }
            }
        }
        if (!errors.isEmpty()) {
            Deadline deadline = Deadline.after(Duration.ofSeconds(2));
            opened.values().forEach(socket -> socket.channels.forEach(channel -> deadline.await(channel.close())));
            throw new InvalidConfiguration(errors);
        }
        open.putAll(opened);
    }

    private List<ListeningChannel> bind(Listener listener, GatewaySettings gateway) throws IOException {
        return listener.protocol() == Service.UDP
                ? UdpChannels.bind(listener.endpoint(), resources)
                : TcpChannel.bind(listener.endpoint(), gateway, (IpSettings) gateway.transport(), resources);
    }

    private ConfigError errorOf(Listener listener, IOException refusal) {
        return open.values().stream()
                .map(Open::listener)
                .filter(listener::collidesWith)
                .findAny()
                .map(ours -> new ConfigError(
                        listener.origin(),
                        listener + " overlaps " + ours + ", which is still open, so it cannot take over without loss",
                        "Restart the node to make this change."))
                .orElseGet(() -> listener.bindError(refusal));
    }

    /** Configures the gateway's sockets, and returns their streams. Deliveries go through the first socket. */
    List<ChannelStreams> assignTo(GatewaySettings gateway, IpSettings ip, DownlinkPacing timers) {
        List<Open> sockets = ip.listeners().stream()
                .map(listener -> requireNonNull(open.get(Key.of(listener))))
                .toList();
        sockets.forEach(socket -> socket.channels.forEach(channel -> channel.configure(gateway, ip)));
        sockets.get(0).streams.get(0).outbox().setMinGap(ip.minGap(), timers);
        return sockets.stream().flatMap(socket -> socket.streams.stream()).toList();
    }

    /** The sockets through which the gateway's telegrams may leave without waiting in a queue. */
    List<UdpSocket> directSockets(GatewaySettings gateway) {
        if (!(gateway.transport() instanceof IpSettings ip) || !ip.minGap().isZero()) return List.of();
        return requireNonNull(open.get(Key.of(ip.listeners().get(0)))).channels.stream()
                .filter(UdpChannel.class::isInstance)
                .map(channel -> ((UdpChannel) channel).socket())
                .toList();
    }

    /** Removes and returns the streams of the sockets that none of these gateways uses. The caller closes them. */
    List<ChannelStreams> removeUnwanted(Collection<GatewaySettings> gateways) {
        Set<Key> unwanted = new HashSet<>(open.keySet());
        gateways.forEach(gateway -> gateway.listeners().forEach(listener -> unwanted.remove(Key.of(listener))));
        return unwanted.stream()
                .flatMap(key -> requireNonNull(open.remove(key)).streams.stream())
                .toList();
    }

    Stream<ChannelStreams> channels() {
        return open.values().stream().flatMap(socket -> socket.streams.stream());
    }
}
