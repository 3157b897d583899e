package dataswitch.actors.gateway;

import dataswitch.actors.events.Inbound;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.ledger.QueueDepth;
import dataswitch.actors.routing.Router;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.FailureListener;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes each arrival of one gateway through these stages, in this order. A reload replaces the pipeline.
 *
 * <ol>
 *   <li>Give the telegram its id, and report its arrival.
 *   <li>Record it, if the gateway is recorded.
 *   <li>Check the sender, learn the sender's port, and meter radios on IP.
 *   <li>Check the rate limits.
 *   <li>Route it, through the location handler if the gateway has one. A vendor's handler has a thread of its own.
 *   <li>Send the copies on, and confirm the telegram to a link that waits for that.
 * </ol>
 */
public final class InboundPipeline {
    /** What all gateways of a node share. */
    public record Shared(
            TelegramIds ids,
            TelegramEvents events,
            Ledger ledger,
            CopyDispatcher copies,
            SenderPorts senderPorts,
            FailureListener failures) {}

    /**
     * The optional stages: a location handler, a meter for radios on IP, a recorder, and the receiver of a network's
     * position estimates.
     */
    public record Extras(
            @Nullable LocationReportProcessor reportProcessor,
            @Nullable Consumer<Arrival.Received> meter,
            @Nullable Consumer<Arrival.Received> recorder,
            Consumer<Arrival.Estimate> estimates) {}

    private final GatewaySettings gateway;
    private final Router router;
    private final RateLimiter rateLimiter;
    private final Shared shared;
    private final Extras extras;
    private final TelegramIds.Sequence ids;

    public InboundPipeline(
            GatewaySettings gateway, Router router, RateLimiter rateLimiter, Shared shared, Extras extras) {
        this.gateway = gateway;
        this.router = router;
        this.rateLimiter = rateLimiter;
        this.shared = shared;
        this.extras = extras;
        this.ids = shared.ids.newSequence();
    }

    /** An exception affects only the arrival that caused it. The rest of the batch is still processed. */
    void process(List<Arrival> batch) {
        for (Arrival arrival : batch) {
            try {
                process(arrival);
            } catch (RuntimeException e) {
                shared.failures.onFailure(e);
            }
        }
    }

    private void process(Arrival arrival) {
        if (arrival instanceof Arrival.Received received) {
            process(ids.next(received.arrivedNs()), received);
        } else if (arrival instanceof Arrival.Lost lost) {
            shared.events.onLostOnArrival(Place.gateway(gateway.id()), lost.reason(), lost.sender());
        } else if (arrival instanceof Arrival.Estimate estimate) {
            extras.estimates.accept(estimate);
        } else if (arrival instanceof Arrival.DeliveryNotice notice) {
            shared.copies.dispatchOwn(
                    new Address(notice.sender(), gateway.id()),
                    notice.body(),
                    router.report(gateway, notice.sender(), notice.origin(), notice.body()),
                    notice.arrivedNs());
        }
    }

    void process(TelegramId id, Arrival.Received arrival) {
        Inbound inbound = new Inbound(id, gateway, arrival);
        shared.events.onArrived(inbound);
        RoutingDecision.Drop refused = check(arrival);
        PluginExecutor plugin = extras.reportProcessor == null ? null : extras.reportProcessor.pluginExecutor();
        if (refused != null) {
            dispatch(inbound, List.of(refused));
        } else if (plugin != null) {
            routeOn(plugin, inbound);
        } else {
            dispatch(inbound, route(arrival));
        }
    }

    /** Stages 2 to 4. Returns null if the telegram may be routed. */
    private RoutingDecision.@Nullable Drop check(Arrival.Received arrival) {
        try {
            if (extras.recorder != null) extras.recorder.accept(arrival);
            Refusal refusal = router.checkSender(gateway, arrival.service(), arrival.sender(), arrival.senderPort());
            if (refusal != null) return new RoutingDecision.Drop(refusal, null);
            // Learn the port before any other check: a unit behind NAT may send only to keep its port open.
            shared.senderPorts.learn(gateway, arrival);
            if (extras.meter != null && !arrival.isTest()) extras.meter.accept(arrival);
            if (gateway.transport() instanceof IpSettings ip && ip.refusesAsTracking(arrival.telegram())) {
                return new RoutingDecision.Drop(Refusal.TOO_LONG_FOR_TRACKING, null);
            }
            return rateLimiter.tryPass(arrival.sender(), arrival.arrivedNs())
                    ? null
                    : new RoutingDecision.Drop(DropReason.RATE_LIMITED);
        } catch (RuntimeException e) {
            return internalError(e);
        }
    }

    private void routeOn(PluginExecutor plugin, Inbound inbound) {
        QueueDepth depth = shared.ledger.depth(gateway.id());
        depth.addInMemory();
        plugin.submit(
                inbound.arrival().telegram().size(),
                () -> {
                    try {
                        dispatch(inbound, route(inbound.arrival()));
                    } finally {
                        depth.removeInMemory();
                    }
                },
                reason -> {
                    // Do not confirm the telegram, so that a sender that is able to retry does so.
                    shared.copies.dispatch(inbound, List.of(new RoutingDecision.Drop(reason)));
                    CompletableFuture<Boolean> accepted = inbound.arrival().accepted();
                    if (accepted != null) accepted.complete(false);
                    depth.removeInMemory();
                });
    }

    private List<RoutingDecision> route(Arrival.Received arrival) {
        try {
            return extras.reportProcessor == null
                    ? router.route(gateway, arrival.sender(), arrival.senderPort(), arrival.telegram())
                    : extras.reportProcessor.route(arrival.sender(), arrival.senderPort(), arrival.telegram());
        } catch (RuntimeException e) {
            return List.of(internalError(e));
        }
    }

    /** A telegram that broke a rule is confirmed too, since sending it again would not help. */
    private void dispatch(Inbound inbound, List<RoutingDecision> decisions) {
        CompletionStage<Boolean> stored = shared.copies.dispatch(inbound, decisions);
        CompletableFuture<Boolean> accepted = inbound.arrival().accepted();
        if (accepted != null) stored.thenAccept(accepted::complete);
    }

    private RoutingDecision.Drop internalError(RuntimeException cause) {
        shared.failures.onFailure(cause);
        return new RoutingDecision.Drop(DropReason.INTERNAL_ERROR);
    }
}
