package dataswitch.actors.gateway;

import dataswitch.actors.ledger.GatewayCounters;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.Router;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.RateLimitedLog;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes each arrival of one gateway to its end: into the queues of its destinations, or counted as dropped. */
public final class InboundPipeline {
    private static final RateLimitedLog LOG = new RateLimitedLog(InboundPipeline.class, System::nanoTime);
    private static final CompletionStage<Boolean> NOTHING_TO_STORE = CompletableFuture.completedStage(true);

    /** Where routed telegrams go. It counts those that it cannot take. */
    @FunctionalInterface
    public interface Queues {
        /** Null, unless the telegram is to be stored: then it tells whether that worked. */
        @Nullable
        CompletionStage<Boolean> enqueue(RoutingDecision.Deliver delivery, long arrivedNs);
    }

    private final GatewaySettings gateway;
    private final Router router;
    private final RateLimiter rateLimiter;
    private final SenderPorts senderPorts;
    private final GatewayCounters counters;
    private final ArrivalTrace trace;
    private final Queues queues;
    private final @Nullable LocationReportProcessor reportProcessor;
    private final @Nullable Consumer<Arrival.Received> meter;
    private final @Nullable Consumer<Arrival.Received> recorder;
    private final Consumer<Arrival.Estimate> estimates;

    /** What only some gateways have: a handler, a meter for radios on IP, a recording, and a locating network. */
    public record Extras(
            @Nullable LocationReportProcessor reportProcessor,
            @Nullable Consumer<Arrival.Received> meter,
            @Nullable Consumer<Arrival.Received> recorder,
            Consumer<Arrival.Estimate> estimates) {}

    public InboundPipeline(
            GatewaySettings gateway,
            Router router,
            RateLimiter rateLimiter,
            SenderPorts senderPorts,
            Ledger ledger,
            Queues queues,
            Extras extras) {
        this.reportProcessor = extras.reportProcessor;
        this.meter = extras.meter;
        this.recorder = extras.recorder;
        this.estimates = extras.estimates;
        this.gateway = gateway;
        this.router = router;
        this.rateLimiter = rateLimiter;
        this.senderPorts = senderPorts;
        this.counters = ledger.counters(gateway.id());
        this.trace = new ArrivalTrace(gateway, ledger);
        this.queues = queues;
    }

    void process(List<Arrival> batch) {
        for (Arrival arrival : batch) {
            if (arrival instanceof Arrival.Received received) {
                counters.received(1);
                if (recorder != null) recorder.accept(received);
                process(received);
            } else if (arrival instanceof Arrival.Lost lost) {
                counters.lostOnArrival(lost.reason(), lost.sender());
            } else if (arrival instanceof Arrival.Estimate estimate) {
                estimates.accept(estimate);
            } else if (arrival instanceof Arrival.DeliveryNotice notice) {
                pass(notice);
            }
        }
    }

    private void pass(Arrival.DeliveryNotice notice) {
        for (RoutingDecision report : router.report(gateway, notice.sender(), notice.origin(), notice.body())) {
            counters.copied(1);
            if (report instanceof RoutingDecision.Deliver delivery)
                queues.enqueue(trace.made(delivery), notice.arrivedNs());
            else
                reject((RoutingDecision.Drop) report, subject(TracedTelegram.UNTRACED, notice.sender(), notice.body()));
        }
    }

    private void process(Arrival.Received arrival) {
        try {
            Refusal refusal = refusalOf(arrival);
            PluginExecutor pluginExecutor = reportProcessor == null ? null : reportProcessor.pluginExecutor();
            if (refusal != null) {
                carryOut(arrival, List.of(new RoutingDecision.Drop(refusal, null)));
            } else if (!rateLimiter.tryPass(arrival.sender(), arrival.arrivedNs())) {
                drop(arrival, DropReason.RATE_LIMITED, true);
            } else if (pluginExecutor != null) {
                routeOn(pluginExecutor, arrival);
            } else {
                route(arrival);
            }
        } catch (RuntimeException e) {
            fail(arrival, e);
        }
    }

    private @Nullable Refusal refusalOf(Arrival.Received arrival) {
        Refusal refusal = router.checkSender(gateway, arrival.service(), arrival.sender(), arrival.senderPort());
        if (refusal != null) return refusal;
        // Before anything else can refuse it: a unit behind NAT may send only to keep its port open.
        senderPorts.learn(gateway, arrival);
        if (meter != null && !arrival.isTest()) meter.accept(arrival);
        return gateway.transport() instanceof IpSettings ip && ip.refusesAsTracking(arrival.telegram())
                ? Refusal.TOO_LONG_FOR_TRACKING
                : null;
    }

    private void routeOn(PluginExecutor pluginExecutor, Arrival.Received arrival) {
        counters.enqueued();
        pluginExecutor.submit(
                arrival.telegram().size(),
                () -> {
                    try {
                        route(arrival);
                    } catch (RuntimeException e) {
                        fail(arrival, e);
                    }
                    counters.dequeued();
                },
                reason -> {
                    drop(arrival, reason, false);
                    counters.dequeued();
                });
    }

    private void route(Arrival.Received arrival) {
        List<RoutingDecision> decisions = reportProcessor == null
                ? router.route(gateway, arrival.sender(), arrival.senderPort(), arrival.telegram())
                : reportProcessor.route(arrival.sender(), arrival.senderPort(), arrival.telegram());
        if (decisions.size() > 1) counters.copied(decisions.size() - 1);
        carryOut(arrival, decisions);
    }

    private void fail(Arrival.Received arrival, RuntimeException bug) {
        drop(arrival, DropReason.INTERNAL_ERROR, true);
        LOG.bug("gateway " + gateway.id() + " failed on a telegram from " + arrival.sender(), bug);
    }

    /** A sender that is acknowledged does not try again. */
    private void drop(Arrival.Received arrival, DropReason reason, boolean acknowledge) {
        TracedTelegram subject = subject(newJourney(), arrival.sender(), arrival.telegram());
        if (subject.journey() != TracedTelegram.UNTRACED) trace.arrivedInVain(subject, arrival, reason);
        counters.rejected(reason, null, subject);
        if (arrival.accepted() != null) arrival.accepted().complete(acknowledge);
    }

    /** The arrival is accepted when every copy that must be on disk is. */
    private void carryOut(Arrival.Received arrival, List<RoutingDecision> routed) {
        long journey = newJourney();
        List<RoutingDecision> decisions = journey == TracedTelegram.UNTRACED
                ? routed
                : trace.arrived(subject(journey, arrival.sender(), arrival.telegram()), arrival, routed);
        if (decisions.isEmpty()) counters.consumed(subject(journey, arrival.sender(), arrival.telegram()));
        CompletableFuture<Boolean> accepted = arrival.accepted();
        CompletionStage<Boolean> allStored = NOTHING_TO_STORE;
        for (int i = 0; i < decisions.size(); i++) {
            RoutingDecision decision = decisions.get(i);
            if (decision instanceof RoutingDecision.Deliver delivery) {
                CompletionStage<Boolean> stored = queues.enqueue(delivery, arrival.arrivedNs());
                if (stored != null && accepted != null) allStored = allStored.thenCombine(stored, Boolean::logicalAnd);
            } else if (decision instanceof RoutingDecision.Drop drop) {
                reject(drop, subject(journey, arrival.sender(), arrival.telegram()));
            }
        }
        if (accepted != null) allStored.thenAccept(accepted::complete);
    }

    private void reject(RoutingDecision.Drop drop, TracedTelegram subject) {
        counters.rejected(drop.refusal().reason(), drop.refusal(), subject.to(drop.destination()));
    }

    private long newJourney() {
        return counters.isTraced() ? Tracer.newJourney() : TracedTelegram.UNTRACED;
    }

    private TracedTelegram subject(long journey, Subscriber sender, Bytes telegram) {
        return new TracedTelegram(journey, new Address(sender, gateway.id()), null, telegram);
    }
}
