package dataswitch.actors.routing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.actors.telegram.Precedence;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.ReportsTo;
import dataswitch.config.RouteSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.rules.DeliveryRules;
import dataswitch.config.rules.OwnListeners;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Texts;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import dataswitch.protocol.location.TrackingRecord;
import dataswitch.protocol.tetrapol.RadioService;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides where a telegram goes under one set of settings. It is immutable: a reload makes a new one. */
public final class Router {
    /** Limits the tracking records of one telegram. They are all built at once, before any queue can refuse them. */
    private static final int MAX_RECORD_COPIES = 250_000;
    /**
     * Limits the fields of one telegram. A built-in handler makes an object for each field, many times the field's
     * size.
     */
    private static final int MAX_FIELDS = 500_000;

    /** Tells the port from which a subscriber last sent, for gateways that reply there. */
    @FunctionalInterface
    public interface ReplyPorts {
        /** For a switch that has learned no sender's port. */
        ReplyPorts NONE = (gateway, subscriber) -> gateway.id();

        int portFor(GatewaySettings gateway, Subscriber subscriber);
    }

    private final @Nullable GatewaySettings[] gatewaysById = new GatewaySettings[Address.MAX_PORT + 1];
    private final RouteTable routes;
    private final Map<Integer, ReportsTo> reports;
    private final OwnListeners ownListeners;
    private final Supplier<OwnListeners> peerListeners;
    private final ReplyPorts replyPorts;

    /** For a switch of one node. */
    public Router(SwitchSettings settings, Predicate<IpAddress> isLocal, ReplyPorts replyPorts) {
        this(settings, isLocal, replyPorts, () -> new OwnListeners(List.of(), isLocal));
    }

    public Router(
            SwitchSettings settings,
            Predicate<IpAddress> isLocal,
            ReplyPorts replyPorts,
            Supplier<OwnListeners> peerListeners) {
        this.peerListeners = peerListeners;
        settings.gateways().forEach((id, gateway) -> gatewaysById[id] = gateway);
        this.routes = new RouteTable(settings.routes());
        this.ownListeners = new OwnListeners(settings.listeners(), isLocal);
        this.reports = settings.reports();
        this.replyPorts = replyPorts;
    }

    /** Returns null if the gateway accepts telegrams from this sender, or else the reason why not. */
    public @Nullable Refusal checkSender(GatewaySettings gateway, Service service, Subscriber sender, int senderPort) {
        if (!gateway.subscribers().contains(sender)) return Refusal.UNKNOWN_SENDER;
        // A second line of defence against loops: the destination check cannot see through NAT or a reload.
        return service == Service.UDP && isListener(service, sender, senderPort) ? Refusal.OWN_SENDER : null;
    }

    private boolean isListener(Service service, Subscriber subscriber, int port) {
        return ownListeners.includes(service, subscriber, port)
                || peerListeners.get().includes(service, subscriber, port);
    }

    /** Routes a telegram whose sender has been checked. Returns one decision for each copy, and always at least one. */
    public List<RoutingDecision> route(GatewaySettings gateway, Subscriber sender, int senderPort, Bytes telegram) {
        if (telegram.isEmpty()) return dropped(Refusal.EMPTY);
        if (telegram.size() > gateway.maxSize()) return dropped(Refusal.TOO_LONG);
        Address source = new Address(sender, gateway.id());
        return HeaderCodec.split(telegram) instanceof HeaderCodec.Split header
                        && gateway.transport().carriesHeaders()
                ? routeByHeader(gateway, source, header)
                : routeByTable(gateway, source, senderPort, telegram);
    }

    /**
     * Routes a delivery report to each destination in the gateway's {@code reports-to}, with the radio as its sender.
     */
    public List<RoutingDecision> report(
            GatewaySettings gateway, Subscriber radio, @Nullable Address origin, Bytes body) {
        ReportsTo wanted = reports.getOrDefault(gateway.id(), new ReportsTo(List.of(), false));
        Set<Address> destinations = new LinkedHashSet<>(wanted.addresses());
        if (wanted.sender() && origin != null) destinations.add(origin);
        Address source = new Address(radio, gateway.id());
        List<RoutingDecision> decisions = new ArrayList<>();
        for (Address destination : destinations) {
            GatewaySettings to = gatewaysById[destination.port()];
            // A report sent by radio would cause further reports.
            if (to != null && to.service().isIp()) {
                decisions.add(copy(gateway, source, to, destination.subscriber(), body, Precedence.ORDINARY));
            }
        }
        return decisions;
    }

    /** Returns the body for the gateway's handler. Returns null if the telegram is user-routed, or must be refused. */
    public @Nullable Bytes forHandler(GatewaySettings gateway, Bytes telegram) {
        boolean bypasses = telegram.isEmpty()
                || telegram.size() > gateway.maxSize()
                || hasTooManyFields(gateway, telegram)
                || gateway.routing() == GatewaySettings.Routing.USER
                || (HeaderCodec.split(telegram) instanceof HeaderCodec.Split
                        && gateway.transport().carriesHeaders());
        return bypasses ? null : inbound(gateway, telegram);
    }

    private static boolean hasTooManyFields(GatewaySettings gateway, Bytes telegram) {
        if (telegram.size() <= MAX_FIELDS) return false;
        boolean builtIn =
                gateway.handler().filter(it -> it.timeLimit().isEmpty()).isPresent();
        IntStream separators =
                IntStream.range(0, telegram.size()).map(telegram::at).filter(c -> c == ',' || c == '\n' || c == '\r');
        return builtIn && separators.count() > MAX_FIELDS;
    }

    /**
     * Sends the body along the raw routes, and a tracking record of each fix along the other routes. The result may be
     * empty.
     */
    public List<RoutingDecision> routeReports(
            GatewaySettings gateway, Address source, int senderPort, Bytes body, List<LocationReport> reports) {
        boolean emergency = reports.stream().anyMatch(report -> report.reason().equals(Reason.EMERGENCY));
        List<RoutingDecision> decisions = copies(
                gateway,
                source,
                routes.destinations(source, radioService(gateway, senderPort), true),
                body,
                emergency ? Precedence.EMERGENCY : Precedence.ORDINARY);
        Collection<Address> destinations = routes.destinations(source, radioService(gateway, senderPort), false);
        if (destinations.isEmpty()) return decisions;
        if ((long) reports.size() * destinations.size() > MAX_RECORD_COPIES) {
            decisions.add(new RoutingDecision.Drop(Refusal.TOO_MANY_COPIES, null));
            return decisions;
        }
        for (LocationReport report : reports) {
            Precedence precedence = emergency
                    ? Precedence.EMERGENCY
                    : Precedence.location(report.identifier().orElse(""));
            TrackingRecord.write(
                            report,
                            source.subscriber().toString(),
                            gateway.handler().orElseThrow().messageType())
                    .ifPresent(line ->
                            decisions.addAll(copies(gateway, source, destinations, Bytes.utf8(line), precedence)));
        }
        return decisions;
    }

    /** Returns one decision for each destination. */
    public List<RoutingDecision> copies(
            GatewaySettings from, Address source, Collection<Address> destinations, Bytes body, Precedence precedence) {
        List<RoutingDecision> decisions = new ArrayList<>(destinations.size());
        for (Address destination : destinations) {
            GatewaySettings to = gatewaysById[destination.port()];
            decisions.add(
                    to == null
                            ? new RoutingDecision.Drop(Refusal.UNKNOWN_PORT, destination)
                            : copy(from, source, to, destination.subscriber(), body, precedence));
        }
        return decisions;
    }

    public List<RouteSettings> routesFrom(GatewaySettings gateway, Address source, int senderPort) {
        return routes.matching(source, radioService(gateway, senderPort));
    }

    private static RadioService radioService(GatewaySettings gateway, int senderPort) {
        return gateway.transport() instanceof IpSettings ip && ip.tetrapol().isPresent()
                ? ip.tetrapol().get().serviceOf(senderPort)
                : RadioService.UNKNOWN;
    }

    private List<RoutingDecision> routeByHeader(GatewaySettings from, Address source, HeaderCodec.Split header) {
        if (from.routing() == GatewaySettings.Routing.SWITCH) return dropped(Refusal.HEADER_FORBIDDEN);
        GatewaySettings to = header.port() <= Address.MAX_PORT ? gatewaysById[header.port()] : null;
        if (to == null) return dropped(Refusal.UNKNOWN_PORT);
        Subscriber destination = to.transport().subscriber(header.subscriber());
        if (destination == null) return dropped(Refusal.NOT_AN_ADDRESS);
        Bytes body = inbound(from, header.body());
        if (body == null) return dropped(Refusal.NOT_TEXT);
        return List.of(copy(from, source, to, destination, body, Precedence.ORDINARY));
    }

    private List<RoutingDecision> routeByTable(GatewaySettings from, Address source, int senderPort, Bytes telegram) {
        if (from.routing() == GatewaySettings.Routing.USER) return dropped(Refusal.HEADER_REQUIRED);
        if (hasTooManyFields(from, telegram)) return dropped(Refusal.TOO_MANY_FIELDS);
        Collection<Address> destinations = routes.destinations(source, radioService(from, senderPort));
        if (destinations.isEmpty() && from.handler().isEmpty()) return dropped(Refusal.NO_ROUTE);
        Bytes body = inbound(from, telegram);
        return body == null ? dropped(Refusal.NOT_TEXT) : copies(from, source, destinations, body, Precedence.ORDINARY);
    }

    private RoutingDecision copy(
            GatewaySettings from,
            Address source,
            GatewaySettings to,
            Subscriber destination,
            Bytes inner,
            Precedence precedence) {
        Refusal refusal = DeliveryRules.refusalOf(from, to, destination);
        if (refusal != null) return drop(refusal, to, destination);
        int port = replyPorts.portFor(to, destination);
        if (isListener(to.service(), destination, port)) {
            return drop(Refusal.OWN_DESTINATION, to, destination);
        }

        Bytes body = outbound(to, inner);
        if (body == null) return drop(Refusal.NOT_TEXT, to, destination);
        Bytes header = to.sourceHeader() ? HeaderCodec.encode(source) : Bytes.EMPTY;
        int size = header.size() + body.size();
        if (size == 0) return drop(Refusal.EMPTY, to, destination);
        if (size > to.maxSize()) return drop(Refusal.TOO_LONG, to, destination);
        Refusal unfit = to.transport().refusalOf(header, body);
        return unfit == null
                ? new RoutingDecision.Deliver(source, to, destination, port, header, body, precedence)
                : drop(unfit, to, destination);
    }

    /** Text is UTF-8 inside the switch, whatever character sets its gateways use. */
    private static @Nullable Bytes inbound(GatewaySettings from, Bytes body) {
        return from.textCharset().isPresent()
                ? Texts.convert(body, from.textCharset().get(), UTF_8)
                : body;
    }

    private static @Nullable Bytes outbound(GatewaySettings to, Bytes body) {
        return to.textCharset().isPresent()
                ? Texts.convert(body, UTF_8, to.textCharset().get())
                : body;
    }

    private static List<RoutingDecision> dropped(Refusal refusal) {
        return List.of(new RoutingDecision.Drop(refusal, null));
    }

    private static RoutingDecision drop(Refusal refusal, GatewaySettings to, Subscriber destination) {
        return new RoutingDecision.Drop(refusal, new Address(destination, to.id()));
    }
}
