package dataswitch.config.read;

import dataswitch.config.ApplicationSettings;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.QueueLimits;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.location.HandlerSettings;
import dataswitch.config.transport.GatewayBlock;
import dataswitch.config.transport.ServiceGatewaySettings;
import dataswitch.config.transport.Transport;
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
            int gatewayId,
            ApplicationSettings owner,
            Section gateway,
            Map<String, Optional<LinkSettings>> links,
            HandlerReader handlers,
            boolean hasDirectory) {
        Optional<List<Service>> services =
                gateway.require("service", "service = udp").flatMap(GatewayReader::services);
        if (services.isEmpty()) {
            gateway.rejectMisspellingsOf("service");
            return Optional.empty();
        }
        Service service = services.get().get(0);
        Transport transport = Transports.of(service);
        Optional<ServiceGatewaySettings> specific =
                transport.readGateway(new GatewayBlock(gatewayId, services.get(), gateway, links));
        Function<String, SubscriberPattern> pattern =
                specific.isPresent() ? specific.get().transport()::pattern : service::pattern;
        Optional<PatternList> subscribers = gateway.require(
                        "subscribers",
                        "subscribers = [\"" + transport.patternSyntax().example() + "\"]")
                .flatMap(list -> PatternList.read(list, pattern, service, hasDirectory));
        boolean headers = specific.map(it -> it.transport().carriesHeaders()).orElse(true);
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
                specific.map(ServiceGatewaySettings::maxSize).orElse(0));
        Optional<Duration> storeAndForward = gateway.get("store-and-forward").flatMap(Value::durationOrOff);
        Optional<HandlerSettings> handler = handlers.read(
                gateway, specific.flatMap(ServiceGatewaySettings::textCharset).isPresent());
        // LIP gateways send no header by default, because a radio would read it as the start of a LIP PDU.
        boolean isLip =
                service == Service.SDS && handler.filter(HandlerSettings::isLip).isPresent();
        gateway.rejectUnknownKeys();
        boolean hasFaultyHandler = gateway.has("handler") && handler.isEmpty();
        if (subscribers.isEmpty() || specific.isEmpty() || hasFaultyHandler) return Optional.empty();
        PatternList listed = subscribers.get().with(specific.get().alsoSubscribers());
        return specific.map(it -> new GatewaySettings(
                        gatewayId,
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

    private static Optional<List<Service>> services(Value value) {
        return value.listOf(element -> element.choice(Service.class))
                .map(list -> list.stream().distinct().toList())
                .flatMap(list -> list.size() == 1 || list.stream().allMatch(Service::isIp)
                        ? Optional.of(list)
                        : value.fault(
                                "only udp and tcp can share a gateway", "Give each service a gateway of its own."));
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
