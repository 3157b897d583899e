package dataswitch.node.admin;

import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.SerialSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.client.ClientSettings;
import dataswitch.config.location.MlpClient;
import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.SubscriberPattern;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Every way by which a telegram or a position can leave the switch, as this node's settings have them. */
public record OutletsView(List<Outlet> outlets, List<Listening> listeners) {
    private static final List<SubscriberPattern> BEYOND_LOOPBACK = List.of(
            new SubscriberPattern.IpRange(IpAddress.v4(0), IpAddress.v4(0x7EFF_FFFF)),
            new SubscriberPattern.IpRange(IpAddress.v4(0x8000_0000), IpAddress.v4(-1)),
            new SubscriberPattern.IpRange(new IpAddress(0, 2), new IpAddress(-1, -1)));

    /**
     * One way out.
     *
     * @param kind a link's type, or {@code gateway}, {@code webhook}, {@code mlp-push} or {@code store}
     * @param address the host and port, or the device. It is empty if there is no single one to show.
     * @param isLoopback whether it is known to be on loopback
     */
    public record Outlet(String kind, String name, String address, boolean isLoopback) {}

    /** A socket of the node. It lets a tool check that it sends to the switch that it has asked. */
    public record Listening(String protocol, String address) {}

    public static OutletsView of(SwitchSettings settings) {
        List<Outlet> outlets = new ArrayList<>();
        settings.links().forEach(link -> outlets.addAll(ofLink(link)));
        for (GatewaySettings gateway : settings.gateways().values()) {
            if (!gateway.service().isIp()) continue;
            boolean isLoopback = BEYOND_LOOPBACK.stream().noneMatch(gateway.subscribers()::overlaps);
            outlets.add(new Outlet("gateway", String.valueOf(gateway.id()), "", isLoopback));
        }
        for (ClientSettings client : settings.clients().all()) {
            client.webhook().ifPresent(webhook -> outlets.add(ofUrl("webhook", client.label(), webhook.url())));
        }
        for (MlpClient client : settings.locations().clients().values()) {
            client.pushTo().forEach(url -> outlets.add(ofUrl("mlp-push", client.id(), url)));
        }
        // Another cluster on the same database would deliver what this one stores.
        if (settings.node().store().isPostgres()) outlets.add(new Outlet("store", "PostgreSQL", "", false));
        return new OutletsView(
                outlets,
                settings.listeners().stream()
                        .map(listener -> new Listening(
                                listener.protocol().toString(),
                                listener.endpoint().toString()))
                        .toList());
    }

    /** A link whose settings do not tell where it connects is listed without an address. */
    private static List<Outlet> ofLink(LinkSettings link) {
        Optional<SerialSettings> serial = link.serialPort();
        if (serial.isPresent()) {
            return List.of(new Outlet(
                    link.type(),
                    link.name(),
                    serial.get().device().toAbsolutePath().normalize().toString(),
                    false));
        }
        if (link.servers().isEmpty()) return List.of(new Outlet(link.type(), link.name(), "", false));
        return link.servers().get().stream()
                .map(server -> ofHost(link.type(), link.name(), server.host(), server.port()))
                .toList();
    }

    private static Outlet ofUrl(String kind, String name, URI url) {
        int usual = "https".equalsIgnoreCase(url.getScheme()) ? 443 : 80;
        return ofHost(kind, name, String.valueOf(url.getHost()), url.getPort() < 0 ? usual : url.getPort());
    }

    private static Outlet ofHost(String kind, String name, String host, int port) {
        String address = (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
        return new Outlet(kind, name, address, RemoteServerSettings.isLoopback(host));
    }
}
