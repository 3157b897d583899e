package dataswitch.config.transport.ip;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import dataswitch.protocol.Texts;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Reads the settings of a gateway on UDP or TCP. */
final class IpGatewayReader {
    /** The largest payload of a UDP datagram over IPv4. */
    private static final int MAX_DATAGRAM_BYTES = 65_507;

    private static final int MAX_STREAM_BYTES = 16 << 20;
    private static final int MAX_CONNECTIONS = 1_000_000;

    private enum ReplyTo {
        IDENTIFIER,
        SENDER_PORT
    }

    private final Section gateway;
    private final List<Service> services;

    private IpGatewayReader(Section gateway, List<Service> services) {
        this.gateway = gateway;
        this.services = services;
    }

    static Optional<ServiceGatewaySettings> read(int gatewayId, List<Service> services, Section gateway) {
        IpGatewayReader reader = new IpGatewayReader(gateway, services);
        Optional<List<Listener>> listeners =
                gateway.require("listen", "listen = \"0.0.0.0\"").flatMap(it -> reader.listeners(it, gatewayId));
        Optional<Duration> replyTime = reader.replyTime();
        int receiveBuffer = reader.only(Service.UDP, "receive-buffer")
                .flatMap(it -> it.bytes(4096, 1 << 30))
                .orElse(4L << 20)
                .intValue();
        IpSettings.Tcp tcp = reader.tcp();
        Optional<Charset> charset = reader.textCharset();
        boolean datagrams = services.get(0) == Service.UDP;
        int maxSize = gateway.get("max-size")
                .flatMap(it -> it.bytes(1, datagrams ? MAX_DATAGRAM_BYTES : MAX_STREAM_BYTES))
                .map(Long::intValue)
                .orElse(datagrams ? MAX_DATAGRAM_BYTES : 64 << 10);
        Optional<PacketDataSettings> packetData = new RadioIpReader(gateway).packetData(services.contains(Service.TCP));
        Optional<TetrapolSettings> tetrapol = new RadioIpReader(gateway).tetrapol();
        OptionalInt codedPort = tetrapol.filter(it -> datagrams)
                .map(TetrapolSettings::deliveryPort)
                .orElse(OptionalInt.empty());
        boolean receipts = gateway.get("receipts").flatMap(Value::onOff).orElse(false);
        return listeners.map(all -> new ServiceGatewaySettings(
                new IpSettings(
                        deliveringFrom(codedPort, all), replyTime, receiveBuffer, tcp, packetData, tetrapol, receipts),
                charset,
                maxSize,
                true,
                List.of()));
    }

    /** Datagrams are sent from the first listener, so put a listener on the delivery port first. */
    private static List<Listener> deliveringFrom(OptionalInt port, List<Listener> listeners) {
        Listener first = listeners.get(0);
        return Stream.concat(
                        port.stream()
                                .mapToObj(it -> new Listener(
                                        Service.UDP,
                                        new Endpoint(first.endpoint().host(), it),
                                        first.origin())),
                        listeners.stream())
                .distinct()
                .toList();
    }

    private Optional<Charset> textCharset() {
        ServiceGatewaySettings.Format format = gateway.get("format")
                .flatMap(it -> it.choice(ServiceGatewaySettings.Format.class))
                .orElse(ServiceGatewaySettings.Format.RAW);
        Optional<Value> charset = gateway.get("charset");
        if (format == ServiceGatewaySettings.Format.RAW) {
            return charset.flatMap(it -> it.fault("charset has no effect on a raw gateway", "Add format = text."));
        }
        return charset.flatMap(it -> it.parsed(Texts::charset, "Name one such as UTF-8, ISO-8859-1 or windows-1252."))
                .or(() -> Optional.of(UTF_8));
    }

    private Optional<List<Listener>> listeners(Value listen, int gatewayId) {
        if (gatewayId == 0) {
            return listen.fault("nothing can be delivered to IP port 0", "Give the gateway another identifier.");
        }
        return listen.parsed(
                        text -> Endpoint.parse(text, OptionalInt.of(gatewayId)),
                        "Write \"host\" or \"host:port\", as in \"0.0.0.0\" or \"[::1]:6400\".")
                .map(endpoint -> services.stream()
                        .map(service -> new Listener(service, endpoint, listen.origin()))
                        .toList());
    }

    private Optional<Duration> replyTime() {
        Optional<Value> replyTo = gateway.get("reply-to");
        Optional<Value> replyTime = gateway.get("reply-time");
        if (replyTo.flatMap(it -> it.choice(ReplyTo.class)).orElse(ReplyTo.IDENTIFIER) == ReplyTo.IDENTIFIER) {
            return replyTime.flatMap(it -> it.fault("reply-time has no effect here", "Add reply-to = sender-port."));
        }
        if (services.get(0) != Service.UDP) {
            return replyTo.flatMap(it -> it.fault(
                    "reply-to = sender-port needs a gateway that delivers by UDP",
                    "Make udp the gateway's first service, or remove reply-to."));
        }
        return replyTime.flatMap(Value::duration).or(() -> Optional.of(Duration.ofHours(1)));
    }

    private IpSettings.Tcp tcp() {
        return new IpSettings.Tcp(
                connections("max-connections", 8192),
                connections("max-connections-per-sender", 256),
                connections("max-deliveries", 4096),
                tcpTime("quiet-time", Duration.ofMillis(500)),
                tcpTime("connect-timeout", Duration.ofSeconds(5)),
                tcpTime("read-timeout", Duration.ofSeconds(10)),
                tcpTime("write-timeout", Duration.ofSeconds(10)));
    }

    private int connections(String key, int defaultValue) {
        return only(Service.TCP, key)
                .flatMap(it -> it.integer(1, MAX_CONNECTIONS))
                .orElse(defaultValue);
    }

    private Duration tcpTime(String key, Duration defaultValue) {
        return only(Service.TCP, key).flatMap(Value::duration).orElse(defaultValue);
    }

    private Optional<Value> only(Service service, String key) {
        Optional<Value> value = gateway.get(key);
        if (services.contains(service)) return value;
        return value.flatMap(it -> it.fault(key + " applies only to " + service, "Remove it, or add that service."));
    }
}
