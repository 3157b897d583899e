package dataswitch.actors.gateway;

import dataswitch.actors.ledger.Account;
import dataswitch.actors.routing.Outcome;
import dataswitch.actors.routing.Router;
import dataswitch.config.GatewaySettings;
import dataswitch.config.IpSettings;
import dataswitch.config.Refusal;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.QuietLog;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes each arrival of one gateway to its end: into the queues of its destinations, or counted as dropped. */
public final class Admission {
    private static final QuietLog LOG = new QuietLog(Admission.class, System::nanoTime);
    private static final CompletionStage<Boolean> NOTHING_TO_STORE = CompletableFuture.completedStage(true);

    /** Where routed telegrams go. It counts those that it cannot take. */
    @FunctionalInterface
    public interface Queues {
        /** Null, unless the telegram is to be stored: then it tells whether that worked. */
        @Nullable
        CompletionStage<Boolean> enqueue(Outcome.Deliver delivery, long arrivedNs);
    }

    private final GatewaySettings gateway;
    private final Router router;
    private final RateLimiter rateLimiter;
    private final SenderPorts senderPorts;
    private final Account account;
    private final Queues queues;
    private final @Nullable Locator locator;
    private final @Nullable Consumer<Arrival.Received> meter;
    private final Consumer<Arrival.Estimate> estimates;

    /** What only some gateways have: a handler, a meter for radios on IP, and a network that locates its units. */
    public record Extras(
            @Nullable Locator locator,
            @Nullable Consumer<Arrival.Received> meter,
            Consumer<Arrival.Estimate> estimates) {}

    public Admission(
            GatewaySettings gateway,
            Router router,
            RateLimiter rateLimiter,
            SenderPorts senderPorts,
            Account account,
            Queues queues,
            Extras extras) {
        this.locator = extras.locator;
        this.meter = extras.meter;
        this.estimates = extras.estimates;
        this.gateway = gateway;
        this.router = router;
        this.rateLimiter = rateLimiter;
        this.senderPorts = senderPorts;
        this.account = account;
        this.queues = queues;
    }

    void admit(List<Arrival> batch) {
        for (Arrival arrival : batch) {
            if (arrival instanceof Arrival.Received received) {
                account.received(1);
                admit(received);
            } else if (arrival instanceof Arrival.Lost lost) {
                account.refused(lost.reason(), lost.sender());
            } else if (arrival instanceof Arrival.Estimate estimate) {
                estimates.accept(estimate);
            } else if (arrival instanceof Arrival.Notice notice) {
                List<Outcome> reports = router.report(gateway, notice.sender(), notice.origin(), notice.body());
                account.copied(reports.size());
                carryOut(reports, notice.sender(), notice.arrivedNs(), null);
            }
        }
    }

    private void admit(Arrival.Received arrival) {
        try {
            DropReason refusal = refusalOf(arrival);
            VendorThread vendor = locator == null ? null : locator.vendor();
            if (refusal != null) {
                drop(arrival, refusal, true);
            } else if (vendor != null) {
                routeOn(vendor, arrival);
            } else {
                route(arrival);
            }
        } catch (RuntimeException e) {
            fail(arrival, e);
        }
    }

    private @Nullable DropReason refusalOf(Arrival.Received arrival) {
        Refusal refusal = router.admit(gateway, arrival.service(), arrival.sender(), arrival.senderPort());
        if (refusal != null) return refusal.reason();
        // Before anything else can refuse it: a unit behind NAT may send only to keep its port open.
        senderPorts.learn(gateway, arrival);
        if (meter != null) {
            meter.accept(arrival);
            if (((IpSettings) gateway.bearer()).refusesAsTracking(arrival.telegram())) return DropReason.TOO_LONG;
        }
        return rateLimiter.tryPass(arrival.sender(), arrival.arrivedNs()) ? null : DropReason.RATE_LIMITED;
    }

    private void routeOn(VendorThread vendor, Arrival.Received arrival) {
        account.enqueued();
        vendor.submit(
                arrival.telegram().size(),
                () -> {
                    try {
                        route(arrival);
                    } catch (RuntimeException e) {
                        fail(arrival, e);
                    }
                    account.dequeued();
                },
                reason -> {
                    drop(arrival, reason, false);
                    account.dequeued();
                });
    }

    private void route(Arrival.Received arrival) {
        List<Outcome> outcomes = locator == null
                ? router.route(gateway, arrival.sender(), arrival.senderPort(), arrival.telegram())
                : locator.route(arrival.sender(), arrival.senderPort(), arrival.telegram());
        if (outcomes.isEmpty()) account.consumed();
        if (outcomes.size() > 1) account.copied(outcomes.size() - 1);
        carryOut(outcomes, arrival.sender(), arrival.arrivedNs(), arrival.accepted());
    }

    private void fail(Arrival.Received arrival, RuntimeException bug) {
        drop(arrival, DropReason.INTERNAL_ERROR, true);
        LOG.bug("gateway " + gateway.port() + " failed on a telegram from " + arrival.sender(), bug);
    }

    /** A sender that is acknowledged does not try again. */
    private void drop(Arrival.Received arrival, DropReason reason, boolean acknowledge) {
        account.dropped(reason, arrival.sender());
        if (arrival.accepted() != null) arrival.accepted().complete(acknowledge);
    }

    /** {@code accepted} completes when every copy that must be on disk is. */
    private void carryOut(
            List<Outcome> outcomes, Subscriber sender, long arrivedNs, @Nullable CompletableFuture<Boolean> accepted) {
        CompletionStage<Boolean> allStored = NOTHING_TO_STORE;
        for (int i = 0; i < outcomes.size(); i++) {
            Outcome outcome = outcomes.get(i);
            if (outcome instanceof Outcome.Deliver delivery) {
                CompletionStage<Boolean> stored = queues.enqueue(delivery, arrivedNs);
                if (stored != null && accepted != null) allStored = allStored.thenCombine(stored, Boolean::logicalAnd);
            } else if (outcome instanceof Outcome.Drop drop) {
                account.dropped(drop.refusal().reason(), sender);
            }
        }
        if (accepted != null) allStored.thenAccept(accepted::complete);
    }
}
