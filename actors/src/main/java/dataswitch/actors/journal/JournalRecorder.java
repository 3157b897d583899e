package dataswitch.actors.journal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.GatewaySettings;
import dataswitch.config.JournalSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.HeaderCodec;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.Texts;
import dataswitch.protocol.Words;
import dataswitch.streams.Arrival;
import dataswitch.streams.Carriage;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryStage;
import io.netty.util.concurrent.FastThreadLocal;
import io.netty.util.internal.ThreadExecutorMap;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Turns the events of telegrams into steps, on the thread of the event. It does no I/O, and never waits for any. */
final class JournalRecorder implements TelegramListener {
    private static final int MAX_BODY_BYTES = 2048;
    private static final int CACHED_ROUTES = 1024;
    private static final int NONE = Place.NO_GATEWAY;

    /** What the settings say. A reload replaces it, and with it the routes, whose applications may have changed. */
    private static final class Rules {
        final boolean isOn;
        final BitSet omitted = new BitSet();
        final BitSet withBodies = new BitSet();

        /** Threads may overwrite each other's entries, which costs only a new route. */
        final Step.@Nullable Route[] routes = new Step.Route[CACHED_ROUTES];

        Rules(JournalSettings settings) {
            isOn = settings.keep().isPresent();
            settings.omitted().forEach(omitted::set);
            settings.withBodies().forEach(withBodies::set);
        }

        boolean records(int fromGateway, int toGateway) {
            return isOn && !hasEither(omitted, fromGateway, toGateway);
        }

        static boolean hasEither(BitSet gateways, int one, int other) {
            return (one != NONE && gateways.get(one)) || (other != NONE && gateways.get(other));
        }
    }

    private final KnownGateways gateways;
    private final WallClock clock;
    private final List<OpenBlocks> all = new CopyOnWriteArrayList<>();
    private final FastThreadLocal<OpenBlocks> ofThread;
    private volatile Rules rules = new Rules(JournalSettings.OFF);

    JournalRecorder(KnownGateways gateways, WallClock clock, UnwrittenBlocks unwritten) {
        this.gateways = gateways;
        this.clock = clock;
        OpenBlocks ofOtherThreads = new OpenBlocks(unwritten);
        all.add(ofOtherThreads);
        this.ofThread = new FastThreadLocal<>() {
            @Override
            protected OpenBlocks initialValue() {
                if (ThreadExecutorMap.currentExecutor() == null) return ofOtherThreads;
                OpenBlocks ofLoop = new OpenBlocks(unwritten);
                all.add(ofLoop);
                return ofLoop;
            }
        };
    }

    void configure(JournalSettings settings) {
        rules = new Rules(settings);
    }

    List<OpenBlocks> openBlocks() {
        return all;
    }

    @Override
    public void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        if (!rules.records(gateway.id(), NONE)) return;
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (decisions.get(copy) instanceof Telegram telegram) {
                add(
                        StepKind.ARRIVED,
                        telegram,
                        0,
                        true,
                        detailOf(arrival, telegram.body(), gateway.id(), telegram.gatewayId()));
            } else if (decisions.get(copy) instanceof RoutingDecision.Drop drop) {
                addUnrouted(id, copy, gateway.id(), arrival, drop.destination());
            }
        }
        if (!decisions.isEmpty()) return;
        addUnrouted(id, 0, gateway.id(), arrival, null);
        ofThread.get().add(new Step(new CopyId(id, 0), StepKind.LOCATED, 0, null, Step.Detail.NONE));
    }

    private void addUnrouted(
            TelegramId id, int copy, int gatewayId, Arrival.Received arrival, @Nullable Address destination) {
        Step.Ends ends = endsOf(TelegramDetails.asArrived(id, gatewayId, arrival, copy, destination), gatewayId, false);
        if (!rules.records(gatewayId, ends.route().toGateway())) return;
        ofThread.get()
                .add(new Step(
                        new CopyId(id, copy),
                        StepKind.ARRIVED,
                        0,
                        ends,
                        detailOf(arrival, arrival.telegram(), gatewayId, NONE)));
    }

    private Step.Detail detailOf(Arrival.Received arrival, Bytes content, int fromGateway, int toGateway) {
        Bytes body = keptOf(content, fromGateway, toGateway);
        Carriage carriage = arrival.carriage();
        String repairs = arrival.options().repairNote();
        if (carriage != null) return new Step.Detail("", repairs, "", carriage.link(), carriage.parts(), 0, body);
        if (body.isEmpty() && !arrival.isTest() && repairs.isEmpty()) return Step.Detail.NONE;
        return new Step.Detail(arrival.isTest() ? Step.Detail.TEST : "", repairs, "", "", 0, 0, body);
    }

    private Bytes keptOf(Bytes body, int fromGateway, int toGateway) {
        return Rules.hasEither(rules.withBodies, fromGateway, toGateway)
                ? body.slice(0, Math.min(body.size(), MAX_BODY_BYTES))
                : Bytes.EMPTY;
    }

    @Override
    public void onCreated(TelegramId id, int gatewayId, List<RoutingDecision> decisions) {
        for (RoutingDecision decision : decisions) {
            if (decision instanceof Telegram telegram) {
                Bytes body = keptOf(telegram.body(), gatewayId, telegram.gatewayId());
                add(StepKind.MADE, telegram, 0, true, new Step.Detail("", "", "", "", 0, 0, body));
            }
        }
    }

    /** A copy that is first in its queue has no such step, which would say nothing. */
    @Override
    public void onQueued(Telegram telegram, int ahead) {
        if (ahead > 0) addNow(StepKind.QUEUED, telegram, false, new Step.Detail("", "", "", "", ahead, 0, Bytes.EMPTY));
    }

    @Override
    public void onHandedOut(Telegram telegram) {
        addNow(StepKind.HANDED_ON, telegram, false, Step.Detail.NONE);
    }

    @Override
    public void onHandedIn(Telegram telegram) {
        addNow(StepKind.TAKEN_OVER, telegram, true, Step.Detail.NONE);
    }

    @Override
    public void onStored(Telegram telegram) {
        addNow(StepKind.STORED, telegram, false, Step.Detail.NONE);
    }

    @Override
    public void onFoundInStore(CopyId copyId, Address destination, boolean fromEarlierRun) {
        if (rules.records(NONE, destination.port())) addNow(StepKind.FOUND_IN_STORE, copyId, null, Step.Detail.NONE);
    }

    @Override
    public void onPostponed(TelegramDetails telegram, int gatewayId, DropReason reason) {
        if (telegram.copyId() != null && rules.records(telegram.fromGateway(), gatewayId)) {
            addNow(StepKind.POSTPONED, telegram.copyId(), null, Step.Detail.of(reason.toString(), ""));
        }
    }

    @Override
    public void onPartSent(Telegram telegram, Carriage carriage) {
        long withinS = carriage.reportWithin().plusMillis(999).toSeconds();
        addNow(
                StepKind.PART_SENT,
                telegram,
                false,
                new Step.Detail("", "", "", carriage.link(), carriage.parts(), withinS, Bytes.EMPTY));
    }

    /** A stored copy may have outlived the journal's record of its arrival, so its ends are written again. */
    @Override
    public void onDelivered(Telegram telegram, long latencyNs) {
        GatewaySettings gateway = gateways.get(telegram.gatewayId());
        boolean wasStored = gateway != null && gateway.storeAndForward().isPresent();
        add(StepKind.SENT, telegram, latencyNs / 1000, wasStored, Step.Detail.NONE);
    }

    @Override
    public void onDropped(Dropped dropped) {
        TelegramDetails telegram = dropped.telegram();
        boolean wasRouted = dropped.point() == Dropped.Point.DELIVERY;
        int fromGateway = wasRouted ? telegram.fromGateway() : dropped.place().gatewayId();
        if (telegram.copyId() == null || !rules.isOn) return;
        Step.Ends ends = endsOf(telegram, fromGateway, wasRouted);
        if (!rules.records(fromGateway, ends.route().toGateway())) return;
        String rule = dropped.refusal() == null ? "" : dropped.refusal().name();
        String link = requireNonNullElse(dropped.place().link(), "");
        addNow(
                StepKind.DROPPED,
                telegram.copyId(),
                ends,
                new Step.Detail(dropped.reason().toString(), rule, "", link, 0, 0, Bytes.EMPTY));
    }

    /** A report from afar has ends, because it may come from one member of a group. */
    @Override
    public void onReported(int gatewayId, String link, DeliveryReport report) {
        int fromGateway = gatewayOf(report.origin());
        if (report.copyId() == null || !rules.records(fromGateway, gatewayId)) return;
        boolean isTaken = report.stage() == DeliveryStage.TAKEN;
        Step.Ends ends = isTaken || report.stage() == DeliveryStage.TRANSMITTED
                ? null
                : endsOf(
                        new TelegramDetails(
                                report.copyId(), report.origin(), new Address(report.destination(), gatewayId), null),
                        fromGateway,
                        true);
        // No part may have named the link, or another link may have sent the copy since.
        boolean namesLink = report.stage() == DeliveryStage.FAILED || report.stage() == DeliveryStage.UNCONFIRMED;
        String reference = isTaken ? withoutDash(report.reference()) : "";
        addNow(
                StepKind.REPORTED,
                report.copyId(),
                ends,
                new Step.Detail(
                        Words.of(report.stage()),
                        withoutDash(report.status()),
                        reference,
                        namesLink ? link : "",
                        0,
                        0,
                        Bytes.EMPTY));
    }

    private static String withoutDash(String field) {
        return field.equals("-") ? "" : field;
    }

    private static int gatewayOf(@Nullable Address address) {
        return address == null ? NONE : address.port();
    }

    /** A copy that was not routed has the destination that its header names, and belongs only to its sender. */
    private Step.Ends endsOf(TelegramDetails telegram, int fromGateway, boolean wasRouted) {
        Subscriber source = telegram.source() == null ? null : telegram.source().subscriber();
        Subscriber destination =
                telegram.destination() == null ? null : telegram.destination().subscriber();
        int toGateway = gatewayOf(telegram.destination());
        Bytes content = requireNonNullElse(telegram.content(), Bytes.EMPTY);
        String named = "";
        if (destination == null && HeaderCodec.split(content) instanceof HeaderCodec.Split header) {
            GatewaySettings gateway = gateways.get(header.port());
            toGateway = header.port();
            destination = gateway == null ? null : gateway.transport().subscriber(header.subscriber());
            if (destination == null) named = Texts.printable(header.subscriber());
        }
        TelegramId id = requireNonNull(telegram.copyId()).telegram();
        Step.Route route = wasRouted
                ? routeOf(fromGateway, toGateway, id)
                : new Step.Route(
                        fromGateway,
                        gateways.applicationOf(fromGateway, id),
                        toGateway,
                        KnownGateways.NO_APPLICATION,
                        0);
        return new Step.Ends(route, source, destination, named, content.size());
    }

    private Step.Route routeOf(int fromGateway, int toGateway, TelegramId id) {
        if (gateways.hasAnyMovedSince(id)) return newRoute(fromGateway, toGateway, id);
        Step.@Nullable Route[] routes = rules.routes;
        int index = (31 * fromGateway + toGateway) & (CACHED_ROUTES - 1);
        Step.Route route = routes[index];
        if (route != null && route.fromGateway() == fromGateway && route.toGateway() == toGateway) return route;
        route = newRoute(fromGateway, toGateway, id);
        routes[index] = route;
        return route;
    }

    private Step.Route newRoute(int fromGateway, int toGateway, TelegramId id) {
        GatewaySettings to = gateways.get(toGateway);
        Duration lifetime = to == null
                ? Duration.ZERO
                : to.storeAndForward().orElse(to.queue().maxAge());
        return new Step.Route(
                fromGateway,
                gateways.applicationOf(fromGateway, id),
                toGateway,
                gateways.applicationOf(toGateway, id),
                lifetime.toSeconds());
    }

    private void addNow(StepKind kind, CopyId copyId, Step.@Nullable Ends ends, Step.Detail detail) {
        ofThread.get().add(new Step(copyId, kind, microsSince(copyId.telegram()), ends, detail));
    }

    private void addNow(StepKind kind, Telegram telegram, boolean withEnds, Step.Detail detail) {
        if (rules.isOn) add(kind, telegram, microsSince(telegram.id()), withEnds, detail);
    }

    private void add(StepKind kind, Telegram telegram, long afterMicros, boolean withEnds, Step.Detail detail) {
        int fromGateway = telegram.source().port();
        if (!rules.records(fromGateway, telegram.gatewayId())) return;
        ofThread.get()
                .add(
                        kind,
                        telegram,
                        afterMicros,
                        withEnds ? routeOf(fromGateway, telegram.gatewayId(), telegram.id()) : null,
                        detail);
    }

    private long microsSince(TelegramId id) {
        return (clock.toEpochNs(clock.nowNs()) - id.epochNs()) / 1000;
    }
}
