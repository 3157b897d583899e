package dataswitch.actors.gateway;

import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TraceStep;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.DropReason;
import dataswitch.streams.Arrival;
import java.util.List;

/** The first steps of a journey, for a gateway's arrivals and for the telegrams that the switch makes. */
public record ArrivalTrace(GatewaySettings gateway, Ledger ledger) {
    /** How the trace tells a made-up telegram from a real one. */
    public static final String TEST_DETAIL = "a test telegram from the API";

    /** Tells the arrival, and gives its outcomes with their journey. */
    List<RoutingDecision> arrived(TracedTelegram subject, Arrival.Received arrival, List<RoutingDecision> decisions) {
        Tracer tracer = ledger.tracer();
        TraceStep arrived = tracer.step(place(gateway), subject, new TraceEvent.Arrived(detailOf(arrival)));
        List<RoutingDecision> marked = decisions.stream()
                .map(decision -> decision.on(subject.journey()))
                .toList();
        List<TraceStep> following = marked.stream()
                .map(decision -> stepOf(subject, decision, TraceEvent.Plain.ROUTED))
                .toList();
        tracer.tell(arrived, following);
        // A drop is told when it is counted.
        following.stream()
                .filter(step -> step.event() == TraceEvent.Plain.ROUTED)
                .forEach(tracer::tell);
        return marked;
    }

    /** For an arrival that is dropped before it is routed. */
    void arrivedInVain(TracedTelegram subject, Arrival.Received arrival, DropReason reason) {
        Tracer tracer = ledger.tracer();
        tracer.tell(
                tracer.step(place(gateway), subject, new TraceEvent.Arrived(detailOf(arrival))),
                List.of(tracer.step(place(gateway), subject, new TraceEvent.Dropped(reason, null))));
    }

    /** Starts the journey of a telegram of the switch's own. */
    public RoutingDecision.Deliver made(RoutingDecision.Deliver delivery) {
        if (!ledger.tracer().isOn()) return delivery;
        RoutingDecision.Deliver marked = delivery.on(Tracer.newJourney());
        ledger.tracer().tell(stepOf(TracedTelegram.of(marked), marked, TraceEvent.Plain.MADE));
        return marked;
    }

    private TraceStep stepOf(TracedTelegram subject, RoutingDecision decision, TraceEvent ifDelivered) {
        if (decision instanceof RoutingDecision.Deliver delivery) {
            return ledger.tracer().step(place(delivery.gateway()), TracedTelegram.of(delivery), ifDelivered);
        }
        RoutingDecision.Drop drop = (RoutingDecision.Drop) decision;
        return ledger.tracer()
                .step(
                        place(gateway),
                        subject.to(drop.destination()),
                        new TraceEvent.Dropped(drop.refusal().reason(), drop.refusal()));
    }

    private TraceStep.Place place(GatewaySettings at) {
        return ledger.counters(at.id()).place();
    }

    private String detailOf(Arrival.Received arrival) {
        if (arrival.isTest()) return TEST_DETAIL;
        if (!(gateway.transport() instanceof IpSettings ip)) return "by " + arrival.service();
        return "by " + arrival.service() + " from "
                + ip.tetrapol()
                        .map(layout -> layout.describe(arrival.senderPort()))
                        .orElse("source port " + arrival.senderPort());
    }
}
