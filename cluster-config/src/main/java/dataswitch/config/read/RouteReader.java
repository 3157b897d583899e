package dataswitch.config.read;

import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.ReportsTo;
import dataswitch.config.RouteSettings;
import dataswitch.config.directory.Groups;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.rules.DeliveryRules;
import dataswitch.config.rules.OwnListeners;
import dataswitch.config.transport.ip.IpSettings;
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
import org.jspecify.annotations.Nullable;

/** Reads routes, and refuses any that could never carry a telegram. */
final class RouteReader {
    private static final Pattern SUBSCRIBER_AND_PORT = Pattern.compile("<?\\s*(\\S.*?)\\s+(\\d{1,9})\\s*>?");

    /** All copies of a telegram are made at once, on a thread that other gateways share. */
    private static final int MAX_FAN_OUT = 1000;

    /** {@code "subscriber port"} with the gateway looked up; what the subscriber means depends on that gateway. */
    private record RouteEnd(Value value, String subscriber, GatewaySettings gateway) {}

    private enum Payload {
        RAW,
        TRACKING
    }

    private final Map<Integer, GatewaySettings> gateways;
    private final Set<Integer> declared;
    private final OwnListeners ownListeners;
    private final Groups groups;

    RouteReader(
            Map<Integer, GatewaySettings> gateways, Set<Integer> declared, OwnListeners ownListeners, Groups groups) {
        this.gateways = gateways;
        this.declared = declared;
        this.ownListeners = ownListeners;
        this.groups = groups;
    }

    /**
     * Returns one route for each entry of {@code from}, and for each member of a group, so that routes can be indexed.
     */
    List<RouteSettings> read(Value written, String application) {
        Optional<Section> section = written.section();
        if (section.isEmpty()) return List.of();
        Section route = section.get();
        List<RouteEnd> sources = ends(route.require("from", "from = \"* 6400\""));
        List<RouteEnd> destinations = ends(route.require("to", "to = [\"192.0.2.7 6401\"]"));
        boolean asRaw = route.only(
                        sources.isEmpty()
                                || sources.stream()
                                        .anyMatch(source ->
                                                source.gateway().handler().isPresent()),
                        "as",
                        "the gateway has no handler")
                .flatMap(it -> it.choice(Payload.class))
                .equals(Optional.of(Payload.RAW));
        Set<RadioService> services = route.get("radio-service")
                .flatMap(list -> list.listOf(it -> radioService(it, sources)))
                .map(Set::copyOf)
                .orElse(Set.of());
        route.rejectUnknownKeys();

        List<RouteSettings> routes = new ArrayList<>();
        for (RouteEnd source : sources) {
            List<Address> addresses = destinations.stream()
                    .flatMap(destination -> addresses(source.gateway(), destination).stream())
                    .distinct()
                    .toList();
            senders(source, application)
                    .orElse(List.of())
                    .forEach(senders -> routes.add(new RouteSettings(
                            senders,
                            source.subscriber(),
                            source.gateway().id(),
                            addresses,
                            asRaw || source.gateway().handler().isEmpty(),
                            services,
                            route.origin())));
        }
        return routes;
    }

    private static Optional<RadioService> radioService(Value written, List<RouteEnd> sources) {
        return written.choice(RadioService.class)
                .flatMap(service -> sources.stream()
                                .allMatch(source -> source.gateway().transport() instanceof IpSettings ip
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
                            ? Optional.of(addresses(from, end))
                            : entry.fault(
                                    "a report sent by radio would cause further reports",
                                    "Name a subscriber on udp or tcp."))
                    .ifPresent(addresses::addAll);
        }
        return new ReportsTo(List.copyOf(addresses), sender);
    }

    /** Reads a list of addresses that this gateway's application must be able to reach. */
    List<Address> destinations(Value written, GatewaySettings from) {
        return ends(Optional.of(written)).stream()
                .flatMap(end -> addresses(from, end).stream())
                .distinct()
                .toList();
    }

    private List<RouteEnd> ends(Optional<Value> list) {
        List<RouteEnd> ends = new ArrayList<>();
        list.ifPresent(all -> all.listOf(element -> end(element).map(ends::add)));
        return ends;
    }

    private Optional<RouteEnd> end(Value value) {
        return value.text().flatMap(text -> {
            Matcher parts = SUBSCRIBER_AND_PORT.matcher(text);
            if (!parts.matches()) {
                return value.fault(
                        "\"" + text + "\" is not a subscriber and a port",
                        "Write both with a space between them, as in \"192.0.2.7 6401\".");
            }
            int gatewayId = Integer.parseInt(parts.group(2));
            if (!declared.contains(gatewayId)) return refuse(value, Refusal.UNKNOWN_PORT);
            return Optional.ofNullable(gateways.get(gatewayId))
                    .map(gateway -> new RouteEnd(value, parts.group(1), gateway));
        });
    }

    private Optional<List<SubscriberPattern>> senders(RouteEnd source, String application) {
        GatewaySettings gateway = source.gateway();
        Value value = source.value();
        if (!gateway.application().name().equals(application)) {
            return value.fault(
                    "gateway " + gateway.id() + " belongs to "
                            + gateway.application().name(),
                    "Move the route there: an application routes only what arrives at its own gateways.");
        }
        if (gateway.routing() == GatewaySettings.Routing.USER) {
            return value.fault(
                    "gateway " + gateway.id() + " has routing = user, so this route is never used",
                    "Set routing = combined, or remove the route.");
        }
        Optional<List<SubscriberPattern>> patterns = isGroup(source)
                ? groups.members(value, source.subscriber(), application, gateway.service())
                        .map(PatternList::exactly)
                : value.parsed(
                        text -> List.of(gateway.transport().pattern(source.subscriber())),
                        Transports.of(gateway.service()).patternSyntax().cure());
        return patterns.map(all ->
                        all.stream().filter(gateway.subscribers()::overlaps).toList())
                .flatMap(
                        admitted -> admitted.isEmpty() ? refuse(value, Refusal.UNKNOWN_SENDER) : Optional.of(admitted));
    }

    private boolean isGroup(RouteEnd end) {
        return PatternList.isGroup(end.subscriber(), end.gateway().transport()::pattern, groups.hasDirectory());
    }

    private List<Address> addresses(GatewaySettings from, RouteEnd end) {
        if (!isGroup(end)) return destination(from, end).stream().toList();
        return groups.members(
                        end.value(),
                        end.subscriber(),
                        from.application().name(),
                        end.gateway().service())
                .flatMap(members -> fanOut(from, end, members))
                .orElse(List.of());
    }

    private Optional<List<Address>> fanOut(GatewaySettings from, RouteEnd end, List<Subscriber> members) {
        GatewaySettings to = end.gateway();
        if (members.size() > MAX_FAN_OUT) {
            return end.value()
                    .fault(
                            describe(end.value()) + ": the group has " + members.size()
                                    + " members, and a telegram is copied to at most " + MAX_FAN_OUT,
                            "Name a smaller group; on TETRA, send to a GSSI.");
        }
        for (Subscriber member : members) {
            Refusal refusal = refusal(from, to, member);
            if (refusal == null) continue;
            long others = members.stream()
                            .filter(it -> refusal(from, to, it) == refusal)
                            .count()
                    - 1;
            return end.value()
                    .fault(
                            describe(end.value()) + ", member " + member
                                    + (others > 0 ? " and " + others + " more" : "") + ": " + refusal.cause(),
                            refusal.cure());
        }
        return Optional.of(
                members.stream().map(member -> new Address(member, to.id())).toList());
    }

    private Optional<Address> destination(GatewaySettings from, RouteEnd end) {
        GatewaySettings to = end.gateway();
        Subscriber subscriber = to.transport().subscriber(Bytes.utf8(end.subscriber()));
        if (subscriber == null) return refuse(end.value(), Refusal.NOT_AN_ADDRESS);
        Refusal refusal = refusal(from, to, subscriber);
        return refusal == null ? Optional.of(new Address(subscriber, to.id())) : refuse(end.value(), refusal);
    }

    private @Nullable Refusal refusal(GatewaySettings from, GatewaySettings to, Subscriber subscriber) {
        Refusal refusal = DeliveryRules.refusalOf(from, to, subscriber);
        if (refusal != null) return refusal;
        // With reply-to = sender-port, the destination port is known only once the subscriber has sent something.
        boolean fixedPort = !to.transport().repliesToSenderPort();
        return fixedPort && ownListeners.includes(to.service(), subscriber, to.id()) ? Refusal.OWN_DESTINATION : null;
    }

    private static <T> Optional<T> refuse(Value value, Refusal refusal) {
        return value.fault(describe(value) + ": " + refusal.cause(), refusal.cure());
    }

    private static String describe(Value value) {
        return (value.key().endsWith("-to") ? "" : "route ") + value.key() + " \""
                + value.text().orElse("") + "\"";
    }
}
