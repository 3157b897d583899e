package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.subscriber.Outbox;
import dataswitch.actors.subscriber.Pacer;
import dataswitch.config.Fault;
import dataswitch.config.GatewaySettings;
import dataswitch.config.InvalidConfiguration;
import dataswitch.config.IpSettings;
import dataswitch.config.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import dataswitch.streams.net.LinkResources;
import dataswitch.streams.net.SocketLink;
import dataswitch.streams.tcp.TcpLink;
import dataswitch.streams.udp.UdpLink;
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
final class Sockets {
    private record Key(Service protocol, Endpoint endpoint) {
        static Key of(Listener listener) {
            return new Key(listener.protocol(), listener.endpoint());
        }
    }

    private record Open(Listener listener, SocketLink link, Line line) {
        Open(Listener listener, SocketLink link) {
            this(listener, link, new Line(link, Outbox.batching(link.window())));
        }
    }

    private final LinkResources resources;
    private final Map<Key, Open> open = new ConcurrentHashMap<>();

    Sockets(LinkResources resources) {
        this.resources = resources;
    }

    /** Opens every socket that is wanted and not yet open, or none of them. */
    void openAll(Collection<GatewaySettings> gateways) throws InvalidConfiguration {
        Map<Key, Open> opened = new HashMap<>();
        List<Fault> faults = new ArrayList<>();
        for (GatewaySettings gateway : gateways) {
            for (Listener listener : gateway.listeners()) {
                if (open.containsKey(Key.of(listener))) continue;
                try {
                    opened.put(Key.of(listener), new Open(listener, bind(listener, gateway)));
                } catch (IOException e) {
                    faults.add(faultOf(listener, e));
                }
            }
        }
        if (!faults.isEmpty()) {
            Deadline deadline = Deadline.after(Duration.ofSeconds(2));
            opened.values()
                    .forEach(socket -> deadline.await(socket.line().link().close()));
            throw new InvalidConfiguration(faults);
        }
        open.putAll(opened);
    }

    private SocketLink bind(Listener listener, GatewaySettings gateway) throws IOException {
        return listener.protocol() == Service.UDP
                ? UdpLink.bind(listener.endpoint(), resources)
                : TcpLink.bind(listener.endpoint(), gateway, (IpSettings) gateway.bearer(), resources);
    }

    private Fault faultOf(Listener listener, IOException refusal) {
        return open.values().stream()
                .map(Open::listener)
                .filter(listener::collidesWith)
                .findAny()
                .map(ours -> new Fault(
                        listener.origin(),
                        listener + " overlaps " + ours + ", which is still open, so it cannot take over without loss",
                        "Restart the node to make this change."))
                .orElseGet(() -> listener.bindFault(refusal));
    }

    /** The lines of a gateway, set up for it; the first delivers. */
    List<Line> assignTo(GatewaySettings gateway, IpSettings ip, Pacer timers) {
        List<Open> sockets = ip.listeners().stream()
                .map(listener -> requireNonNull(open.get(Key.of(listener))))
                .toList();
        sockets.forEach(socket -> socket.link().configure(gateway, ip));
        sockets.get(0).line().outbox().setMinGap(ip.minGap(), timers);
        return sockets.stream().map(Open::line).toList();
    }

    /** Gives up the lines that none of these gateways wants. The caller closes them. */
    List<Line> removeUnwanted(Collection<GatewaySettings> gateways) {
        Set<Key> unwanted = new HashSet<>(open.keySet());
        gateways.forEach(gateway -> gateway.listeners().forEach(listener -> unwanted.remove(Key.of(listener))));
        return unwanted.stream()
                .map(key -> requireNonNull(open.remove(key)).line())
                .toList();
    }

    Stream<Line> lines() {
        return open.values().stream().map(Open::line);
    }
}
