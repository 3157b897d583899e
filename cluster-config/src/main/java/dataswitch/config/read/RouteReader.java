package dataswitch.config.read;

import dataswitch.config.GatewaySettings;
import dataswitch.config.IpSettings;
import dataswitch.config.OwnListeners;
import dataswitch.config.Refusal;
import dataswitch.config.ReportsTo;
import dataswitch.config.RouteSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.tetrapol.RadioService;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads routes, and refuses any that could never carry a telegram. */
final class RouteReader {
    private static final Pattern SUBSCRIBER_AND_PORT = Pattern.compile("<?\\s*(\\S.*?)\\s+(\\d{1,9})\\s*>?");

    /** {@code "subscriber port"} with the gateway looked up; what the subscriber means depends on that gateway. */
    private record End(Value value, String subscriber, GatewaySettings gateway) {}

    private enum As {
        RAW,
        TRACKING
    }

    private final Map<Integer, GatewaySettings> gateways;
    private final Set<Integer> declared;
    private final OwnListeners ownListeners;

    RouteReader(Map<Integer, GatewaySettings> gateways, Set<Integer> declared, OwnListeners ownListeners) {
        this.gateways = gateways;
        this.declared = declared;
        this.ownListeners = ownListeners;
    }

    /** Gives one route for each entry of {@code from}. */
    List<RouteSettings> read(Value written, String application) {
        Optional<Section> section = written.section();
        if (section.isEmpty()) return List.of();
        Section route = section.get();
        List<End> sources = ends(route.require("from", "from = \"* 6400\""));
        List<End> destinations = ends(route.require("to", "to = [\"192.0.2.7 6401\"]"));
        boolean asRaw = route.only(
                        sources.isEmpty()
                                || sources.stream()
                                        .anyMatch(source ->
                                                source.gateway().handler().isPresent()),
                        "as",
                        "the gateway has no handler")
                .flatMap(it -> it.choice(As.class))
                .equals(Optional.of(As.RAW));
        Set<RadioService> services = route.get("radio-service")
                .flatMap(list -> list.listOf(it -> radioService(it, sources)))
                .map(Set::copyOf)
                .orElse(Set.of());
        route.rejectUnknownKeys();

        List<RouteSettings> routes = new ArrayList<>();
        for (End source : sources) {
            List<Address> addresses = destinations.stream()
                    .flatMap(destination -> destination(source.gateway(), destination).stream())
                    .distinct()
                    .toList();
            senders(source, application)
                    .ifPresent(senders -> routes.add(new RouteSettings(
                            senders,
                            source.gateway().port(),
                            addresses,
                            asRaw || source.gateway().handler().isEmpty(),
                            services,
                            route.origin())));
        }
        return routes;
    }

    private static Optional<RadioService> radioService(Value written, List<End> sources) {
        return written.choice(RadioService.class)
                .flatMap(service -> sources.stream()
                                .allMatch(source -> source.gateway().bearer() instanceof IpSettings ip
                                        && ip.tetrapol()
                                                .filter(it -> it.service().isKnown() && service.isIn(it.table()))
                                                .isPresent())
                        ? Optional.of(service)
                        : written.fault(
                                "the route's gateway never reads " + service + " from a source port",
                                "Give it tetrapol.service-bits, and the table in towards that has this service."));
    }

    /** Reads a gateway's {@code reports-to}. */
    ReportsTo reportsTo(Value written, GatewaySettings from) {
        List<Address> addresses = new ArrayList<>();
        boolean sender = false;
        for (Value entry : written.list()) {
            if (entry.text().filter("sender"::equalsIgnoreCase).isPresent()) {
                sender = true;
                continue;
            }
            end(entry)
                    .flatMap(end -> end.gateway().service().isIp()
                            ? destination(from, end)
                            : entry.fault(
                                    "a report sent by radio would cause further reports",
                                    "Name a subscriber on udp or tcp."))
                    .ifPresent(addresses::add);
        }
        return new ReportsTo(List.copyOf(addresses), sender);
    }

    /** Reads a list of addresses that this gateway's application must be able to reach. */
    List<Address> destinations(Value written, GatewaySettings from) {
        return ends(Optional.of(written)).stream()
                .flatMap(end -> destination(from, end).stream())
                .distinct()
                .toList();
    }

    private List<End> ends(Optional<Value> list) {
        List<End> ends = new ArrayList<>();
        list.ifPresent(all -> all.listOf(element -> end(element).map(ends::add)));
        return ends;
    }

    private Optional<End> end(Value value) {
        return value.text().flatMap(text -> {
            Matcher parts = SUBSCRIBER_AND_PORT.matcher(text);
            if (!parts.matches()) {
                return value.fault(
                        "\"" + text + "\" is not a subscriber and a port",
                        "Write both with a space between them, as in \"192.0.2.7 6401\".");
            }
            int port = Integer.parseInt(parts.group(2));
            if (!declared.contains(port)) return refuse(value, Refusal.UNKNOWN_PORT);
            return Optional.ofNullable(gateways.get(port)).map(gateway -> new End(value, parts.group(1), gateway));
        });
    }

    private static Optional<SubscriberPattern> senders(End source, String application) {
        GatewaySettings gateway = source.gateway();
        Value value = source.value();
        if (!gateway.application().name().equals(application)) {
            return value.fault(
                    "gateway " + gateway.port() + " belongs to "
                            + gateway.application().name(),
                    "Move the route there: an application routes only what arrives at its own gateways.");
        }
        if (gateway.routing() == GatewaySettings.Routing.USER) {
            return value.fault(
                    "gateway " + gateway.port() + " has routing = user, so this route is never used",
                    "Set routing = combined, or remove the route.");
        }
        return value.parsed(
                        text -> gateway.bearer().pattern(source.subscriber()),
                        GatewayReader.patternCure(gateway.service()))
                .flatMap(pattern -> gateway.subscribers().overlaps(pattern)
                        ? Optional.of(pattern)
                        : refuse(value, Refusal.UNKNOWN_SENDER));
    }

    private Optional<Address> destination(GatewaySettings from, End end) {
        GatewaySettings to = end.gateway();
        Subscriber subscriber = to.bearer().subscriber(Bytes.utf8(end.subscriber()));
        if (subscriber == null) return refuse(end.value(), Refusal.NOT_AN_ADDRESS);
        Refusal refusal = Refusal.ofDelivery(from, to, subscriber);
        if (refusal != null) return refuse(end.value(), refusal);
        // With reply-to = sender-port the port is known only when there is traffic.
        boolean fixedPort =
                !(to.bearer() instanceof IpSettings ip && ip.replyTime().isPresent());
        if (fixedPort && ownListeners.includes(to.service(), subscriber, to.port())) {
            return refuse(end.value(), Refusal.OWN_DESTINATION);
        }
        return Optional.of(new Address(subscriber, to.port()));
    }

    private static <T> Optional<T> refuse(Value value, Refusal refusal) {
        String written = value.text().orElse("");
        return value.fault(
                (value.key().endsWith("-to") ? "" : "route ") + value.key() + " \"" + written + "\": "
                        + refusal.cause(),
                refusal.cure());
    }
}
