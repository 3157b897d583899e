package dataswitch.actors.gateway;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.ledger.QueueDepth;
import dataswitch.actors.routing.Copies;
import dataswitch.actors.routing.Router;
import dataswitch.actors.telegram.ReceiptRequest;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.ReferenceTag;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.location.Reading;
import dataswitch.streams.Arrival;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RoutingAnswer;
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
 *   <li>Check the rate limits. A telegram that they or a block stop still raises its emergency.
 *   <li>Route it, through the location handler if the gateway has one. A vendor's handler has a thread of its own.
 *   <li>Send the copies on, and confirm the telegram to a link that waits for that.
 *   <li>Raise the telegram's emergency and send the handler's replies, if there are any.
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
     * The optional stages: a location handler, the search for emergencies, a meter for radios on IP, a recorder,
     * and the receiver of a network's position estimates.
     */
    public record Extras(
            @Nullable LocationReportProcessor reportProcessor,
            @Nullable AlarmDetector alarms,
            @Nullable Consumer<Arrival.Received> meter,
            @Nullable Consumer<Arrival.Received> recorder,
            Consumer<Arrival.Estimate> estimates) {}

    private final GatewaySettings gateway;
    private final Router router;
    private final RateLimiter.Partition rateLimiter;
    private final Shared shared;
    private final Extras extras;
    private final TelegramIds.Sequence ids;
    private final boolean givesReceipts;
    private final Copies copies = Copies.unsent();
    private BlockedSubscribers blocked = BlockedSubscribers.NONE;

    public InboundPipeline(
            GatewaySettings gateway, Router router, RateLimiter rateLimiter, Shared shared, Extras extras) {
        this.gateway = gateway;
        this.router = router;
        this.rateLimiter = rateLimiter.newPartition();
        this.shared = shared;
        this.extras = extras;
        this.ids = shared.ids.newSequence();
        this.givesReceipts = gateway.transport() instanceof IpSettings ip && ip.givesReceipts();
    }

    /** An exception affects only the arrival that caused it. */
    void process(List<Arrival> batch) {
        inBatch(batch.size(), () -> {
            for (int i = 0; i < batch.size(); i++) {
                try {
                    process(batch.get(i));
                } catch (RuntimeException e) {
                    shared.failures.onFailure(e);
                }
            }
        });
    }

    /** For a test telegram, which has its id already. */
    void inject(TelegramId id, Arrival.Received arrival) {
        inBatch(1, () -> process(id, arrival));
    }

    private void inBatch(int size, Runnable work) {
        blocked = shared.copies.blocked();
        rateLimiter.startBatch(size);
        try {
            shared.copies.inBatch(work);
        } finally {
            rateLimiter.endBatch();
            copies.release();
        }
    }

    private void process(Arrival arrival) {
        if (arrival instanceof Arrival.Received received) {
            process(ids.next(received.arrivedNs()), givesReceipts ? withoutTag(received) : received);
        } else if (arrival instanceof Arrival.Submitted submitted) {
            process(submitted.id(), submitted.telegram());
        } else if (arrival instanceof Arrival.Lost lost) {
            shared.events.onLostOnArrival(Place.gateway(gateway.id()), lost.reason(), lost.sender());
        } else if (arrival instanceof Arrival.Estimate estimate) {
            extras.estimates.accept(estimate);
        } else if (arrival instanceof Arrival.DeliveryNotice notice) {
            shared.copies.dispatchOwn(
                    new Address(notice.sender(), gateway.id()),
                    notice.body(),
                    notice.arrivedNs(),
                    own -> router.report(gateway, notice.sender(), notice.origin(), notice.body(), own));
        }
    }

    /** A stranger gets no receipt, not even for its drop. */
    private Arrival.Received withoutTag(Arrival.Received arrival) {
        ReferenceTag tag = ReferenceTag.split(arrival.telegram());
        return tag != null
                        && router.checkSender(gateway, arrival.service(), arrival.sender(), arrival.senderPort())
                                == null
                ? arrival.askingForReceipts(tag)
                : arrival;
    }

    private Copies startOn(TelegramId id, Arrival.Received arrival, Copies collector) {
        return collector.restart(
                id,
                arrival.arrivedNs(),
                ReceiptRequest.of(arrival, gateway.id()),
                arrival.options().isAllBody());
    }

    private void process(TelegramId id, Arrival.Received arrival) {
        shared.events.onArrived(id, gateway, arrival);
        startOn(id, arrival, copies);
        PluginExecutor plugin = extras.reportProcessor == null ? null : extras.reportProcessor.pluginExecutor();
        if (!passesChecks(arrival)) {
            dispatch(id, arrival, copies);
        } else if (plugin != null) {
            routeOn(plugin, id, arrival);
        } else {
            routeAndDispatch(id, arrival, copies);
        }
    }

    /** Stages 2 to 4. If the telegram does not pass, its drop is in {@link #copies}. */
    private boolean passesChecks(Arrival.Received arrival) {
        try {
            Refusal refusal = refusalOf(arrival);
            if (refusal != null) {
                copies.refuse(refusal);
            } else if (!rateLimiter.tryPass(arrival.sender(), arrival.arrivedNs())) {
                copies.dropAll(DropReason.RATE_LIMITED);
            }
            boolean isStopped = refusal == null ? !copies.decisions().isEmpty() : refusal == Refusal.BLOCKED_SENDER;
            if (isStopped && extras.alarms != null) extras.alarms.onStopped(copies.id(), arrival);
        } catch (RuntimeException e) {
            dropAfterFault(copies, e);
        }
        return copies.decisions().isEmpty();
    }

    private @Nullable Refusal refusalOf(Arrival.Received arrival) {
        if (extras.recorder != null) extras.recorder.accept(arrival);
        Refusal refusal = router.checkSender(gateway, arrival.service(), arrival.sender(), arrival.senderPort());
        if (refusal != null) return refusal;
        // Before anything else can refuse the telegram: a unit behind NAT may send only to keep its port open.
        shared.senderPorts.learn(gateway, arrival);
        if (extras.meter != null && !arrival.isTest()) extras.meter.accept(arrival);
        // Before the rate limits, which a blocked sender must not use up. Its location reports must still be read.
        if (extras.reportProcessor == null && blocked.contains(arrival.sender(), gateway.id())) {
            return Refusal.BLOCKED_SENDER;
        }
        return gateway.transport() instanceof IpSettings ip && ip.refusesAsTracking(arrival.telegram())
                ? Refusal.TOO_LONG_FOR_TRACKING
                : null;
    }

    private void routeOn(PluginExecutor plugin, TelegramId id, Arrival.Received arrival) {
        QueueDepth depth = shared.ledger.depth(gateway.id());
        Copies own = startOn(id, arrival, Copies.unsent());
        depth.addInMemory();
        plugin.submit(
                arrival.telegram().size(),
                () -> {
                    try {
                        routeAndDispatch(id, arrival, own);
                    } finally {
                        depth.removeInMemory();
                    }
                },
                reason -> {
                    own.dropAll(reason);
                    shared.copies.dispatch(id, gateway, arrival, own.decisions());
                    // The telegram is not confirmed, so that its sender can try again.
                    CompletableFuture<Boolean> accepted = arrival.accepted();
                    if (accepted != null) accepted.complete(false);
                    depth.removeInMemory();
                });
    }

    /** Stages 5 to 7. */
    private void routeAndDispatch(TelegramId id, Arrival.Received arrival, Copies into) {
        LocationReportProcessor processor = extras.reportProcessor;
        Reading reading = Reading.NO_REPORT;
        try {
            if (processor == null) {
                router.route(gateway, arrival.sender(), arrival.senderPort(), arrival.telegram(), into);
            } else {
                reading = processor.route(arrival.sender(), arrival.senderPort(), arrival.telegram(), into);
            }
            if (extras.alarms != null) extras.alarms.addStatusEvent(arrival, into);
        } catch (RuntimeException e) {
            dropAfterFault(into, e);
        }
        dispatch(id, reading instanceof Reading.Reports read ? arrival.withRepairs(read.repairs()) : arrival, into);
        if (extras.alarms != null) extras.alarms.onDispatched(id, arrival, reading);
        if (processor != null && !reading.replies().isEmpty()) {
            processor.reply(arrival, reading.replies(), shared.copies);
        }
    }

    /** A telegram that broke a rule is confirmed too, since sending it again would not help. */
    private void dispatch(TelegramId id, Arrival.Received arrival, Copies decided) {
        if (arrival.accepted() instanceof RoutingAnswer answer) tellIfRefused(answer, decided.decisions());
        CompletionStage<Boolean> stored = shared.copies.dispatch(id, gateway, arrival, decided.decisions());
        CompletableFuture<Boolean> accepted = arrival.accepted();
        if (accepted != null) stored.thenAccept(accepted::complete);
    }

    private static void tellIfRefused(RoutingAnswer answer, List<RoutingDecision> decisions) {
        DropReason reason = null;
        for (RoutingDecision decision : decisions) {
            if (!(decision instanceof RoutingDecision.Drop drop) || drop.refusal() == null) return;
            reason = drop.reason();
        }
        if (reason != null) answer.refuse(reason);
    }

    private void dropAfterFault(Copies decided, RuntimeException cause) {
        shared.failures.onFailure(cause);
        decided.dropAll(DropReason.INTERNAL_ERROR);
    }
}
