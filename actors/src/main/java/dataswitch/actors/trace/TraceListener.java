package dataswitch.actors.trace;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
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
    public void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        if (!tracer.isOn()) return;
        String repairs = arrival.options().repairNote();
        int gatewayId = gateway.id();
        TraceStep arrived = step(
                gatewayId,
                TelegramDetails.asArrived(id, gateway.id(), arrival, 0, null),
                new TraceEvent.Arrived(detailOf(gateway, arrival) + (repairs.isEmpty() ? "" : "; " + repairs)));
        List<TraceStep> following = new ArrayList<>();
        for (int copy = 0; copy < decisions.size(); copy++) {
            if (decisions.get(copy) instanceof Telegram telegram) {
                following.add(step(telegram, TraceEvent.Plain.ROUTED));
            } else if (decisions.get(copy) instanceof RoutingDecision.Drop drop) {
                following.add(step(
                        gatewayId,
                        TelegramDetails.asArrived(id, gateway.id(), arrival, copy, drop.destination()),
                        new TraceEvent.Dropped(drop.reason(), drop.refusal())));
            }
        }
        tracer.add(arrived, following);
        // Each drop has an event of its own.
        following.stream()
                .filter(step -> step.event() == TraceEvent.Plain.ROUTED)
                .forEach(tracer::add);
        if (decisions.isEmpty()) {
            tracer.add(step(
                    gatewayId,
                    TelegramDetails.asArrived(id, gateway.id(), arrival, 0, null),
                    TraceEvent.Plain.LOCATED));
        }
    }

    private static String detailOf(GatewaySettings gateway, Arrival.Received arrival) {
        if (arrival.isTest()) return TEST_DETAIL;
        if (!(gateway.transport() instanceof IpSettings ip)) return "by " + arrival.service();
        return "by " + arrival.service() + " from "
                + ip.tetrapol()
                        .map(layout -> layout.describe(arrival.senderPort()))
                        .orElse("source port " + arrival.senderPort());
    }

    @Override
    public void onCreated(TelegramId id, int gatewayId, List<RoutingDecision> decisions) {
        if (!tracer.isOn()) return;
        for (RoutingDecision decision : decisions) {
            if (decision instanceof Telegram telegram) add(telegram, TraceEvent.Plain.MADE);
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
    public void onReported(int gatewayId, String link, DeliveryReport report) {
        if (!tracer.isOn()) return;
        TelegramDetails telegram = new TelegramDetails(
                report.copyId(), report.origin(), new Address(report.destination(), gatewayId), null);
        tracer.add(step(gatewayId, telegram, new TraceEvent.Reported(report.stage(), report.status())));
    }

    private void add(Telegram telegram, TraceEvent event) {
        tracer.add(step(telegram, event));
    }

    private TraceStep step(Telegram telegram, TraceEvent event) {
        return step(telegram.gatewayId(), TelegramDetails.of(telegram), event);
    }

    private TraceStep step(int gatewayId, TelegramDetails telegram, TraceEvent event) {
        return TraceStep.of(clock.instant(), Place.gateway(gatewayId), telegram, event);
    }
}
