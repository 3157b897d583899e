package dataswitch.config.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.IpSettings;
import dataswitch.config.QueueLimits;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberSet;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads the settings that gateways of every service share. */
final class GatewayReader {
    /** The most that a UDP datagram holds over IPv4. */
    private static final int MAX_DATAGRAM_BYTES = 65_507;

    private static final int MAX_STREAM_BYTES = 16 << 20;

    private enum Format {
        RAW,
        TEXT
    }

    private GatewayReader() {}

    static Optional<GatewaySettings> read(int port, ApplicationSettings owner, Section gateway) {
        Optional<List<Service>> services = gateway.require("service", "service = udp")
                .flatMap(it -> it.listOf(element -> element.choice(Service.class)))
                .map(list -> list.stream().distinct().toList());
        // Without a service the rest is read as for both, so that its faults show in the same run.
        List<Service> assumed = services.orElse(List.of(Service.values()));
        Service service = assumed.get(0);

        Optional<IpSettings> bearer = IpReader.read(port, assumed, gateway);
        Optional<SubscriberSet> subscribers = gateway.require("subscribers", "subscribers = [\"192.0.2.0/24\"]")
                .flatMap(it -> it.listOf(element -> element.parsed(service::pattern, patternCure())))
                .map(SubscriberSet::new);
        GatewaySettings.Routing routing = gateway.get("routing")
                .flatMap(it -> it.choice(GatewaySettings.Routing.class))
                .orElse(GatewaySettings.Routing.COMBINED);
        boolean sourceHeader =
                gateway.get("source-header").flatMap(Value::onOff).orElse(true);
        Optional<Charset> charset = textCharset(gateway);
        int maxSize = gateway.get("max-size")
                .flatMap(it -> it.bytes(1, service == Service.UDP ? MAX_DATAGRAM_BYTES : MAX_STREAM_BYTES))
                .map(Long::intValue)
                .orElse(service == Service.UDP ? MAX_DATAGRAM_BYTES : 64 << 10);
        QueueLimits queue = queue(gateway.section("queue"), maxSize);
        gateway.rejectUnknownKeys();

        if (services.isEmpty() || bearer.isEmpty() || subscribers.isEmpty()) return Optional.empty();
        return Optional.of(new GatewaySettings(
                port,
                owner,
                bearer.get(),
                subscribers.get(),
                routing,
                sourceHeader,
                charset,
                maxSize,
                queue,
                gateway.origin()));
    }

    static String patternCure() {
        return "Write an address, a block (192.0.2.0/24), a range (192.0.2.1-192.0.2.9), a prefix (192.0.2.*) or *.";
    }

    private static Optional<Charset> textCharset(Section gateway) {
        Format format =
                gateway.get("format").flatMap(it -> it.choice(Format.class)).orElse(Format.RAW);
        Optional<Value> charset = gateway.get("charset");
        if (format == Format.RAW) {
            return charset.flatMap(it -> it.fault("charset has no effect on a raw gateway", "Add format = text."));
        }
        return charset.flatMap(
                        it -> it.parsed(GatewayReader::charset, "Name one such as UTF-8, ISO-8859-1 or windows-1252."))
                .or(() -> Optional.of(UTF_8));
    }

    private static Charset charset(String name) {
        if (!name.matches("\\w[\\w.:+-]*")
                || !Charset.isSupported(name)
                || !Charset.forName(name).canEncode()) {
            throw new IllegalArgumentException("there is no such character set");
        }
        return Charset.forName(name);
    }

    private static QueueLimits queue(Section queue, int maxSize) {
        QueueLimits limits = new QueueLimits(
                queue.get("max-count").flatMap(it -> it.integer(1, 100_000_000)).orElse(10_000),
                queue.get("max-bytes").flatMap(it -> it.bytes(1, 1L << 40)).orElse(Math.max(8L << 20, maxSize)),
                queue.get("max-age").flatMap(Value::duration).orElse(Duration.ofMinutes(5)));
        queue.rejectUnknownKeys();
        return limits;
    }
}
