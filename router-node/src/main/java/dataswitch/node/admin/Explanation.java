package dataswitch.node.admin;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.routing.Copies;
import dataswitch.actors.routing.Router;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.Refusal;
import dataswitch.config.RouteSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.location.HandlerSettings;
import dataswitch.config.rules.LocalAddresses;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.config.transport.tetra.SdsSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.Texts;
import dataswitch.protocol.location.LocationReport;
import dataswitch.protocol.location.Reading;
import dataswitch.protocol.location.Sender;
import dataswitch.protocol.location.TrackingRecord;
import dataswitch.protocol.tetra.format.SdsFormat;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The router's decisions on one telegram, in words. */
public record Explanation(List<String> lines, boolean allDelivered) {
    private static final int SHOWN_BYTES = 200;

    /** For a configuration file, which knows no blocks. */
    public static Explanation of(
            SwitchSettings settings, GatewaySettings gateway, Subscriber sender, int senderPort, Bytes telegram) {
        return of(settings, gateway, sender, senderPort, telegram, BlockedSubscribers.NONE);
    }

    static Explanation of(
            SwitchSettings settings,
            GatewaySettings gateway,
            Subscriber sender,
            int senderPort,
            Bytes telegram,
            BlockedSubscribers blocked) {
        Router router = new Router(settings, new LocalAddresses(), Router.ReplyPorts.NONE);
        List<String> lines = new ArrayList<>();
        lines.add("arrives   from " + sender + " at " + describe(gateway));
        Refusal refusal = router.checkSender(gateway, gateway.service(), sender, senderPort);
        if (gateway.transport() instanceof IpSettings ip) {
            ip.tetrapol().ifPresent(layout -> lines.add("tetrapol  " + layout.describe(senderPort)));
            if (refusal == null && ip.refusesAsTracking(telegram)) refusal = Refusal.TOO_LONG_FOR_TRACKING;
        }
        Address source = new Address(sender, gateway.id());
        if (refusal == null && gateway.handler().isEmpty() && blocked.contains(source)) {
            refusal = Refusal.BLOCKED_SENDER;
        }
        Bytes report = gateway.handler().isPresent() ? router.forHandler(gateway, telegram, Copies.unsent()) : null;
        if (refusal == null) addRouting(lines, router.routesFrom(gateway, source, senderPort), gateway, telegram);
        Copies copies = Copies.unsent();
        if (refusal != null) {
            copies.refuse(refusal);
        } else if (report != null) {
            addHandled(lines, router, gateway, new Sender(sender, senderPort), report, copies);
        } else {
            router.route(gateway, sender, senderPort, telegram, copies);
        }
        List<RoutingDecision> decisions = copies.decisions();
        blocked.refuse(decisions);
        for (RoutingDecision decision : decisions) {
            if (decision instanceof Telegram copy) {
                addDelivery(lines, copy, requireNonNull(settings.gateways().get(copy.gatewayId())));
            } else if (decision instanceof RoutingDecision.Drop drop) {
                addDrop(lines, drop);
            }
        }
        return new Explanation(lines, decisions.stream().allMatch(Telegram.class::isInstance));
    }

    private static void addHandled(
            List<String> lines, Router router, GatewaySettings gateway, Sender sender, Bytes body, Copies copies) {
        HandlerSettings handler = gateway.handler().orElseThrow();
        String lead = "handler   " + handler.name() + ": ";
        Reading reading;
        try {
            reading = handler.read(body, Instant.now(), sender.address(), sender.port());
        } catch (RuntimeException | LinkageError e) {
            lines.add(lead + e);
            copies.refuse(Refusal.HANDLER_FAILED);
            return;
        }
        List<LocationReport> reports = reading instanceof Reading.Reports read ? read.all() : List.of();
        reports.forEach(report -> lines.add(lead
                + report.fix()
                        .map(fix -> "at " + TrackingRecord.coordinates(fix.position()))
                        .orElse("no fix") + ", " + report.time() + ", reason " + report.reason()));
        if (reading instanceof Reading.Reports read) {
            read.repairs().stream().sorted().forEach(repair -> lines.add(lead + repair.description()));
        }
        Address source = new Address(sender.address(), gateway.id());
        router.routeReports(gateway, source, sender.port(), body, reports, copies);
        if (reading instanceof Reading.Unreadable unreadable) {
            lines.add(lead + unreadable.cause());
            copies.refuse(Refusal.NOT_A_REPORT);
        }
        if (copies.decisions().isEmpty()) lines.add("delivered to the location server alone");
        for (Bytes reply : reading.replies()) {
            lines.add(lead + "a reply of " + reply);
            router.reply(gateway, source, sender.port(), reply, copies);
        }
    }

    private static void addRouting(
            List<String> lines, List<RouteSettings> routes, GatewaySettings gateway, Bytes telegram) {
        if (HeaderCodec.split(telegram) instanceof HeaderCodec.Split header
                && gateway.transport().carriesHeaders()) {
            lines.add("routing   user: the header names " + Texts.printable(header.subscriber()) + " on port "
                    + header.port());
            return;
        }
        boolean nearMiss = !telegram.isEmpty() && telegram.at(0) == '<';
        lines.add("routing   switch: "
                + (nearMiss
                        ? "it starts with < but not with <subscriber port>, so all of it is body"
                        : "there is no header"));
        if (gateway.routing() == GatewaySettings.Routing.USER) return;
        routes.forEach(route -> lines.add("route     " + route.origin() + " adds " + route.destinations()));
    }

    private static void addDelivery(List<String> lines, Telegram delivery, GatewaySettings gateway) {
        Bytes whole = delivery.header().concat(delivery.body());
        lines.add("delivered to " + delivery.destination().subscriber() + " through " + describe(gateway));
        lines.add("          " + Texts.printable(whole.slice(0, Math.min(whole.size(), SHOWN_BYTES)))
                + (whole.size() > SHOWN_BYTES ? "... (" + whole + ")" : ""));
        if (gateway.transport() instanceof SdsSettings sds
                && sds.format().compose(whole, 0, Instant.now()) instanceof SdsFormat.Payloads payloads) {
            int count = payloads.all().size();
            lines.add("          by link "
                    + sds.links().stream().map(LinkSettings::name).collect(joining(" or "))
                    + (count > 1
                            ? ", in " + count + " parts"
                            : ", with the payload " + payloads.all().get(0).toHex()));
        }
        if (gateway.transport() instanceof IpSettings ip && ip.replyTime().isPresent()) {
            lines.add("          at the port from which it last sent, or else at " + delivery.deliveryPort());
        }
    }

    private static void addDrop(List<String> lines, RoutingDecision.Drop drop) {
        Refusal refusal = requireNonNull(drop.refusal(), "the router drops only for a rule");
        lines.add("dropped   as " + refusal.reason() + (drop.destination() == null ? "" : ", for " + drop.destination())
                + ": " + refusal.cause());
        lines.add("          " + refusal.cure());
    }

    private static String describe(GatewaySettings gateway) {
        return "gateway %s (%s, application %s, %s)"
                .formatted(
                        gateway.id(), gateway.service(), gateway.application().name(), gateway.origin());
    }
}
