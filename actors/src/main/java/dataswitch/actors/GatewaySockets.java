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
import java.util.stream.Stream;

/** The listening sockets of the gateways. A reload keeps every socket whose address is still wanted. */
final class GatewaySockets {
    private record Key(Service protocol, Endpoint endpoint) {
        static Key of(Listener listener) {
            return new Key(listener.protocol(), listener.endpoint());
        }
    }

    private record Open(Listener listener, ListeningChannel channel, ChannelStreams streams) {
        Open(Listener listener, ListeningChannel channel) {
            this(listener, channel, new ChannelStreams(channel, Outbox.batching(channel.window())));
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
            opened.values()
                    .forEach(socket -> deadline.await(socket.streams().channel().close()));
            throw new InvalidConfiguration(errors);
        }
        open.putAll(opened);
    }

    private ListeningChannel bind(Listener listener, GatewaySettings gateway) throws IOException {
        return listener.protocol() == Service.UDP
                ? UdpChannel.bind(listener.endpoint(), resources)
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
        sockets.forEach(socket -> socket.channel().configure(gateway, ip));
        sockets.get(0).streams().outbox().setMinGap(ip.minGap(), timers);
        return sockets.stream().map(Open::streams).toList();
    }

    /** Removes and returns the streams of the sockets that none of these gateways uses. The caller closes them. */
    List<ChannelStreams> removeUnwanted(Collection<GatewaySettings> gateways) {
        Set<Key> unwanted = new HashSet<>(open.keySet());
        gateways.forEach(gateway -> gateway.listeners().forEach(listener -> unwanted.remove(Key.of(listener))));
        return unwanted.stream()
                .map(key -> requireNonNull(open.remove(key)).streams())
                .toList();
    }

    Stream<ChannelStreams> channels() {
        return open.values().stream().map(Open::streams);
    }
}
