package dataswitch.actors.trace;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Inbound;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryReport;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

/** Turns events into the steps of the open traces. While no trace is open, an event costs one read of a flag. */
public final class TraceListener implements TelegramListener {
    /** Marks a test telegram in a trace. */
    public static final String TEST_DETAIL = "a test telegram from the API";

    private final Tracer tracer;
    private final InstantSource clock;

    public TraceListener(Tracer tracer, InstantSource clock) {
        this.tracer = tracer;
        this.clock = clock;
    }

    /**
     * The arrival is traced only after routing, because a trace of one destination wants it only if a copy goes there.
     */
    @Override
    public void onRouted(Inbound inbound, List<RoutingDecision> decisions) {
        if (!tracer.isOn()) return;
        int gatewayId = inbound.gateway().id();
        TraceStep arrived = step(gatewayId, inbound.details(0, null), new TraceEvent.Arrived(detailOf(inbound)));
        List<TraceStep> following = new ArrayList<>();
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (decisions.get(copy) instanceof RoutingDecision.Deliver delivery) {
                following.add(step(new CopyId(inbound.id(), copy), delivery, TraceEvent.Plain.ROUTED));
            } else if (decisions.get(copy) instanceof RoutingDecision.Drop drop) {
                following.add(step(
                        gatewayId,
                        inbound.details(copy, drop.destination()),
                        new TraceEvent.Dropped(drop.reason(), drop.refusal())));
            }
        }
        tracer.add(arrived, following);
        // Each drop has an event of its own.
        following.stream()
                .filter(step -> step.event() == TraceEvent.Plain.ROUTED)
                .forEach(tracer::add);
        if (decisions.isEmpty()) tracer.add(step(gatewayId, inbound.details(0, null), TraceEvent.Plain.LOCATED));
    }

    private static String detailOf(Inbound inbound) {
        Arrival.Received arrival = inbound.arrival();
        if (arrival.isTest()) return TEST_DETAIL;
        if (!(inbound.gateway().transport() instanceof IpSettings ip)) return "by " + arrival.service();
        return "by " + arrival.service() + " from "
                + ip.tetrapol()
                        .map(layout -> layout.describe(arrival.senderPort()))
                        .orElse("source port " + arrival.senderPort());
    }

    @Override
    public void onCreated(TelegramId id, int gatewayId, List<RoutingDecision> decisions) {
        for (int copy = 0; copy < decisions.size() && tracer.isOn(); copy++) {
            if (decisions.get(copy) instanceof RoutingDecision.Deliver delivery) {
                tracer.add(step(new CopyId(id, copy), delivery, TraceEvent.Plain.MADE));
            }
        }
    }

    @Override
    public void onQueued(Telegram telegram, int ahead) {
        if (tracer.isOn()) add(telegram, new TraceEvent.Queued(ahead));
    }

    @Override
    public void onStored(Telegram telegram) {
        if (tracer.isOn()) add(telegram, new TraceEvent.Stored());
    }

    @Override
    public void onPostponed(TelegramDetails telegram, int gatewayId, DropReason reason) {
        if (tracer.isOn()) tracer.add(step(gatewayId, telegram, new TraceEvent.Postponed(reason)));
    }

    @Override
    public void onDelivered(Telegram telegram, long latencyNs) {
        if (tracer.isOn()) add(telegram, new TraceEvent.Delivered(latencyNs));
    }

    @Override
    public void onDropped(Dropped dropped) {
        if (tracer.isOn()) tracer.add(TraceStep.of(clock.instant(), dropped));
    }

    @Override
    public void onReported(int gatewayId, DeliveryReport report) {
        if (!tracer.isOn()) return;
        TelegramDetails telegram = new TelegramDetails(
                report.copyId(), report.origin(), new Address(report.destination(), gatewayId), null);
        tracer.add(step(gatewayId, telegram, new TraceEvent.Reported(report.stage(), report.status())));
    }

    private void add(Telegram telegram, TraceEvent event) {
        tracer.add(step(telegram.gatewayId(), TelegramDetails.of(telegram), event));
    }

    private TraceStep step(CopyId copyId, RoutingDecision.Deliver delivery, TraceEvent event) {
        Address destination =
                new Address(delivery.destination(), delivery.gateway().id());
        return step(
                destination.port(),
                new TelegramDetails(copyId, delivery.source(), destination, delivery.body()),
                event);
    }

    private TraceStep step(int gatewayId, TelegramDetails telegram, TraceEvent event) {
        return TraceStep.of(clock.instant(), Place.gateway(gatewayId), telegram, event);
    }
}
