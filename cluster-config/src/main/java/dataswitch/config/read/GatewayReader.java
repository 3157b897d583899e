package dataswitch.config.read;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.QueueLimits;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.HandlerSettings;
import dataswitch.protocol.Service;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.SubscriberSet;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads the settings that gateways of every service share. */
final class GatewayReader {
    private GatewayReader() {}

    static Optional<GatewayDraft> read(
            int port,
            ApplicationSettings owner,
            Section gateway,
            Map<String, Optional<LinkSettings>> links,
            HandlerReader handlers,
            boolean hasDirectory) {
        Optional<List<Service>> services =
                gateway.require("service", "service = udp").flatMap(GatewayReader::services);
        // Without a service the rest is read as it looks, so that its faults show in the same run.
        List<Service> assumed =
                services.orElse(gateway.has("link") ? List.of(Service.SDS) : List.of(Service.UDP, Service.TCP));
        Service service = assumed.get(0);
        Optional<ServiceGatewaySettings> edge = edge(port, assumed, gateway, links);
        Function<String, SubscriberPattern> pattern =
                edge.isPresent() ? edge.get().transport()::pattern : service::pattern;
        Optional<PatternList> subscribers = gateway.require(
                        "subscribers", "subscribers = [\"" + example(service) + "\"]")
                .flatMap(list -> PatternList.read(list, pattern, service, hasDirectory));
        boolean headers = edge.map(it -> it.transport().carriesHeaders()).orElse(true);
        GatewaySettings.Routing routing = gateway.only(headers, "routing", "these telegrams have no header")
                .flatMap(it -> it.choice(GatewaySettings.Routing.class))
                .orElse(GatewaySettings.Routing.COMBINED);
        Optional<Boolean> sourceHeader = gateway.get("source-header")
                .flatMap(it -> it.onOff()
                        .flatMap(on -> on && !headers
                                ? it.fault("these telegrams have no room for a header", "Remove source-header.")
                                : Optional.of(on)));
        QueueLimits queue = queue(
                gateway.section("queue"),
                edge.map(ServiceGatewaySettings::maxSize).orElse(0));
        Optional<Duration> storeAndForward = gateway.get("store-and-forward").flatMap(Value::durationOrOff);
        Optional<HandlerSettings> handler = handlers.read(
                gateway, edge.flatMap(ServiceGatewaySettings::textCharset).isPresent());
        // A radio would take a header for the start of a LIP PDU.
        boolean isLip =
                service == Service.SDS && handler.filter(HandlerSettings::isLip).isPresent();
        gateway.rejectUnknownKeys();
        if (services.isEmpty() || subscribers.isEmpty() || edge.isEmpty()) return Optional.empty();
        PatternList listed = subscribers.get().with(edge.get().alsoSubscribers());
        return edge.map(it -> new GatewaySettings(
                        port,
                        owner,
                        it.transport(),
                        new SubscriberSet(listed.patterns()),
                        listed.texts(),
                        routing,
                        sourceHeader.orElse(it.headerByDefault() && !isLip),
                        it.textCharset(),
                        it.maxSize(),
                        queue,
                        storeAndForward,
                        handler,
                        gateway.origin()))
                .map(settings -> new GatewayDraft(settings, listed));
    }

    private static Optional<ServiceGatewaySettings> edge(
            int port, List<Service> services, Section gateway, Map<String, Optional<LinkSettings>> links) {
        return switch (services.get(0)) {
            case UDP, TCP -> IpReader.read(port, services, gateway);
            case SDS -> SdsReader.read(port, gateway, links);
            case SMS -> new CarrierReader(gateway, links).sms();
            case SBD -> new CarrierReader(gateway, links).sbd();
            case EMAIL -> new CarrierReader(gateway, links).email();
        };
    }

    private static Optional<List<Service>> services(Value value) {
        return value.listOf(element -> element.choice(Service.class))
                .map(list -> list.stream().distinct().toList())
                .flatMap(list -> list.size() == 1 || list.stream().allMatch(Service::isIp)
                        ? Optional.of(list)
                        : value.fault(
                                "only udp and tcp can share a gateway", "Give each service a gateway of its own."));
    }

    static Optional<List<SubscriberPattern>> patterns(Value list, Service service) {
        return list.listOf(element -> element.parsed(service::pattern, patternCure(service)));
    }

    static String patternCure(Service service) {
        return switch (service) {
            case UDP, TCP ->
                "Write an address, a block (192.0.2.0/24), a range (192.0.2.1-192.0.2.9),"
                        + " a prefix (192.0.2.*) or *.";
            case SDS -> "Write an SSI or a TSI, a range (7000-7999), a prefix (70*), a suffix (*01) or *.";
            case SMS -> "Write a number, a range (27830000-27839999), a prefix (2783*), a suffix (*01) or *.";
            case SBD -> "Write an IMEI, a range of them, a prefix (300234*), a suffix (*01) or *.";
            case EMAIL -> "Write a mailbox, *@depot.example or *.";
        };
    }

    private static String example(Service service) {
        return switch (service) {
            case UDP, TCP -> "192.0.2.0/24";
            case SDS -> "7000-7999";
            case SMS -> "2783*";
            case SBD -> "300234010000010";
            case EMAIL -> "*@depot.example";
        };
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
