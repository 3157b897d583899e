package dataswitch.actors.routing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.actors.item.LocationItems;
import dataswitch.actors.telegram.Precedence;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.ReportsTo;
import dataswitch.config.RouteSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.rules.DeliveryRules;
import dataswitch.config.rules.OwnListeners;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.ItemType;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Texts;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reason;
import dataswitch.protocol.location.TrackingRecord;
import dataswitch.protocol.tetrapol.RadioService;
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
    private static final char REPLACEMENT = '\uFFFD';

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

    /** Routes a telegram whose sender has been checked. Adds one decision for each copy. */
    public void route(GatewaySettings gateway, Subscriber sender, int senderPort, Bytes telegram, Copies copies) {
        int headerLength = headerLength(gateway, telegram, copies);
        Refusal refusal;
        if (telegram.isEmpty()) {
            refusal = Refusal.EMPTY;
        } else if (telegram.size() > gateway.maxSize()) {
            refusal = Refusal.TOO_LONG;
        } else if (headerLength > 0) {
            refusal = routeByHeader(gateway, copies.source(sender, gateway.id()), telegram, headerLength, copies);
        } else {
            refusal = routeByTable(gateway, copies.source(sender, gateway.id()), senderPort, telegram, copies);
        }
        if (refusal != null) copies.refuse(refusal);
    }

    /**
     * Routes a delivery report to each destination in the gateway's {@code reports-to}, with the radio as its sender.
     */
    public void report(GatewaySettings gateway, Subscriber radio, @Nullable Address origin, Bytes body, Copies copies) {
        ReportsTo wanted = reports.getOrDefault(gateway.id(), new ReportsTo(List.of(), false));
        Set<Address> destinations = new LinkedHashSet<>(wanted.addresses());
        if (wanted.sender() && origin != null) destinations.add(origin);
        Address source = new Address(radio, gateway.id());
        for (Address destination : destinations) {
            GatewaySettings to = gatewaysById[destination.port()];
            // A report sent by radio would cause further reports.
            if (to != null && to.service().isIp()) {
                copy(gateway, source, to, destination, ItemType.TELEGRAM, body, Precedence.ORDINARY, copies);
            }
        }
    }

    /** Routes a handler's reply back to the sender of a telegram. It has no header, since the format is the unit's. */
    public void reply(GatewaySettings gateway, Address unit, int unitPort, Bytes reply, Copies copies) {
        // Units behind one NAT share an address, so the port from which it last sent may be another unit's.
        int port = unitPort != 0 && gateway.transport().repliesToSenderPort()
                ? unitPort
                : replyPorts.portFor(gateway, unit.subscriber());
        Refusal refusal = DeliveryRules.refusalOf(gateway, gateway, unit.subscriber());
        if (refusal == null) {
            refusal = tryDeliver(unit, gateway, unit, port, Bytes.EMPTY, reply, Precedence.ORDINARY, copies);
        }
        if (refusal != null) copies.refuse(refusal, unit);
    }

    /** Returns the body for the gateway's handler. Returns null if the telegram is user-routed, or must be refused. */
    public @Nullable Bytes forHandler(GatewaySettings gateway, Bytes telegram, Copies copies) {
        boolean bypasses = telegram.isEmpty()
                || telegram.size() > gateway.maxSize()
                || hasTooManyFields(gateway, telegram)
                || gateway.routing() == GatewaySettings.Routing.USER
                || headerLength(gateway, telegram, copies) > 0;
        return bypasses ? null : inbound(gateway, telegram);
    }

    private static int headerLength(GatewaySettings gateway, Bytes telegram, Copies copies) {
        return gateway.transport().carriesHeaders() && !copies.isAllBody() ? HeaderCodec.length(telegram) : 0;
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
     * Sends the body along the raw routes, and a tracking record of each fix along the other routes. It may add no
     * decision at all.
     */
    public void routeReports(
            GatewaySettings gateway,
            Address source,
            int senderPort,
            Bytes body,
            List<LocationReport> reports,
            Copies copies) {
        boolean emergency = false;
        for (LocationReport report : reports) emergency |= report.reason().equals(Reason.EMERGENCY);
        List<RouteSettings> matching = routesFrom(gateway, source, senderPort);
        copyToEach(
                gateway,
                source,
                RouteTable.destinationsOf(matching, true),
                new Content.Plain(body),
                emergency ? Precedence.EMERGENCY : Precedence.ORDINARY,
                copies);
        Collection<Address> destinations = RouteTable.destinationsOf(matching, false);
        if (destinations.isEmpty()) return;
        if ((long) reports.size() * destinations.size() > MAX_RECORD_COPIES) {
            copies.refuse(Refusal.TOO_MANY_COPIES);
            return;
        }
        for (LocationReport report : reports) {
            Precedence precedence = emergency
                    ? Precedence.EMERGENCY
                    : Precedence.location(report.identifier().orElse(""));
            String unit = report.identifier().orElseGet(source.subscriber()::toString);
            Bytes line = TrackingRecord.write(
                            report, unit, gateway.handler().orElseThrow().messageType())
                    .map(Bytes::utf8)
                    .orElse(null);
            // Of the reports without a fix, a client gets only the emergencies.
            if (line == null && !report.reason().equals(Reason.EMERGENCY)) continue;
            copyToEach(
                    gateway,
                    source,
                    destinations,
                    new Content.Typed(line, ItemType.POSITION, () -> LocationItems.position(unit, report)),
                    precedence,
                    copies);
        }
    }

    /** Adds one decision for each destination. */
    public void copyToEach(
            GatewaySettings from,
            Address source,
            Collection<Address> destinations,
            Content content,
            Precedence precedence,
            Copies copies) {
        Bytes text = content.text();
        for (Address destination : destinations) {
            GatewaySettings to = gatewaysById[destination.port()];
            if (to == null) {
                copies.refuse(Refusal.UNKNOWN_PORT, destination);
            } else if (to.service() == Service.APP) {
                copy(from, source, to, destination, content.type(), content.item(), precedence, copies);
            } else if (text != null) {
                copy(from, source, to, destination, ItemType.TELEGRAM, text, precedence, copies);
            }
        }
    }

    public List<RouteSettings> routesFrom(GatewaySettings gateway, Address source, int senderPort) {
        return routes.matching(source, radioService(gateway, senderPort));
    }

    private static RadioService radioService(GatewaySettings gateway, int senderPort) {
        return gateway.transport() instanceof IpSettings ip && ip.tetrapol().isPresent()
                ? ip.tetrapol().get().serviceOf(senderPort)
                : RadioService.UNKNOWN;
    }

    /** Returns the rule that the telegram broke before it had a destination, if it broke one. */
    private @Nullable Refusal routeByHeader(
            GatewaySettings from, Address source, Bytes telegram, int headerLength, Copies copies) {
        if (from.routing() == GatewaySettings.Routing.SWITCH) return Refusal.HEADER_FORBIDDEN;
        int gatewayId = HeaderCodec.port(telegram, headerLength);
        GatewaySettings to = gatewayId <= Address.MAX_PORT ? gatewaysById[gatewayId] : null;
        if (to == null) return Refusal.UNKNOWN_PORT;
        Subscriber destination =
                to.transport().subscriber(telegram, 1, HeaderCodec.subscriberEnd(telegram, headerLength));
        if (destination == null) return Refusal.NOT_AN_ADDRESS;
        Bytes body = inbound(from, telegram.drop(headerLength));
        if (body == null) return Refusal.NOT_TEXT;
        copy(from, source, to, new Address(destination, to.id()), ItemType.TELEGRAM, body, Precedence.ORDINARY, copies);
        return null;
    }

    private @Nullable Refusal routeByTable(
            GatewaySettings from, Address source, int senderPort, Bytes telegram, Copies copies) {
        if (from.routing() == GatewaySettings.Routing.USER) return Refusal.HEADER_REQUIRED;
        if (hasTooManyFields(from, telegram)) return Refusal.TOO_MANY_FIELDS;
        Collection<Address> destinations = routes.destinations(source, radioService(from, senderPort));
        if (destinations.isEmpty() && from.handler().isEmpty()) return Refusal.NO_ROUTE;
        Bytes body = inbound(from, telegram);
        if (body == null) return Refusal.NOT_TEXT;
        boolean isEmergency = from.transport() instanceof SdsSettings sds
                && sds.emergencyIn(telegram).isPresent();
        Precedence precedence = isEmergency ? Precedence.EMERGENCY : Precedence.ORDINARY;
        copyToEach(from, source, destinations, new Content.Plain(body), precedence, copies);
        return null;
    }

    private void copy(
            GatewaySettings from,
            Address source,
            GatewaySettings to,
            Address destination,
            ItemType type,
            Bytes inner,
            Precedence precedence,
            Copies copies) {
        Refusal refusal = tryCopy(from, source, to, destination, type, inner, precedence, copies);
        if (refusal != null) copies.refuse(refusal, destination);
    }

    /** Adds the copy, or else returns the rule that it broke. */
    private @Nullable Refusal tryCopy(
            GatewaySettings from,
            Address source,
            GatewaySettings to,
            Address destination,
            ItemType type,
            Bytes inner,
            Precedence precedence,
            Copies copies) {
        Subscriber receiver = destination.subscriber();
        Refusal refusal = DeliveryRules.refusalOf(from, to, receiver);
        if (refusal != null) return refusal;
        int port = replyPorts.portFor(to, receiver);
        Bytes header = to.sourceHeader() ? copies.headerOf(source) : type.header();
        return tryDeliver(source, to, destination, port, header, inner, precedence, copies);
    }

    /** The same for a copy whose destination is allowed. */
    private @Nullable Refusal tryDeliver(
            Address source,
            GatewaySettings to,
            Address destination,
            int port,
            Bytes header,
            Bytes inner,
            Precedence precedence,
            Copies copies) {
        if (isListener(to.service(), destination.subscriber(), port)) return Refusal.OWN_DESTINATION;
        Refusal refusal = deliverIfFit(source, to, destination, port, header, inner, precedence, copies);
        if (refusal != Refusal.NOT_TEXT) return refusal;
        // A repaired text has U+FFFD, which most character sets lack. That must not cost the telegram after all.
        String text = Texts.decode(inner, UTF_8);
        if (text == null || text.indexOf(REPLACEMENT) < 0) return refusal;
        return deliverIfFit(
                source, to, destination, port, header, Bytes.utf8(text.replace(REPLACEMENT, '?')), precedence, copies);
    }

    private static @Nullable Refusal deliverIfFit(
            Address source,
            GatewaySettings to,
            Address destination,
            int port,
            Bytes header,
            Bytes inner,
            Precedence precedence,
            Copies copies) {
        Bytes body = outbound(to, inner);
        if (body == null) return Refusal.NOT_TEXT;
        int size = header.size() + body.size();
        if (size == 0) return Refusal.EMPTY;
        if (size > to.maxSize()) return Refusal.TOO_LONG;
        Refusal unfit = to.transport().refusalOf(header, body);
        if (unfit == null) copies.deliver(source, to, destination, port, header, body, precedence);
        return unfit;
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
}
