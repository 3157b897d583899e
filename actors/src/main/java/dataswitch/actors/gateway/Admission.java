package dataswitch.actors.gateway;

import dataswitch.actors.ledger.Account;
import dataswitch.actors.routing.Outcome;
import dataswitch.actors.routing.Router;
import dataswitch.config.GatewaySettings;
import dataswitch.config.Refusal;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.QuietLog;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Takes each arrival of one gateway to its end: into the queues of its destinations, or counted as dropped. */
public final class Admission {
    private static final QuietLog LOG = new QuietLog(Admission.class, System::nanoTime);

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
    /** The copies of the present arrival that are on their way to the disk. */
    private final List<CompletionStage<Boolean>> storing = new ArrayList<>();

    public Admission(
            GatewaySettings gateway,
            Router router,
            RateLimiter rateLimiter,
            SenderPorts senderPorts,
            Account account,
            Queues queues) {
        this.gateway = gateway;
        this.router = router;
        this.rateLimiter = rateLimiter;
        this.senderPorts = senderPorts;
        this.account = account;
        this.queues = queues;
    }

    void admit(List<Arrival> batch) {
        for (Arrival arrival : batch) {
            storing.clear();
            if (arrival instanceof Arrival.Notice notice) {
                List<Outcome> reports = router.report(gateway, notice.sender(), notice.origin(), notice.body());
                account.copied(reports.size());
                carryOut(reports, notice.sender(), notice.arrivedNs());
                continue;
            }
            account.received(1);
            try {
                if (arrival instanceof Arrival.Received received) {
                    admit(received);
                } else if (arrival instanceof Arrival.Lost lost) {
                    account.dropped(lost.reason(), lost.sender());
                }
            } catch (RuntimeException e) {
                account.dropped(DropReason.INTERNAL_ERROR, arrival.sender());
                LOG.bug("gateway " + gateway.port() + " failed on a telegram from " + arrival.sender(), e);
            }
            if (arrival instanceof Arrival.Received received && received.accepted() != null) {
                storing.stream()
                        .reduce(
                                CompletableFuture.completedStage(true),
                                (all, one) -> all.thenCombine(one, Boolean::logicalAnd))
                        .thenAccept(received.accepted()::complete);
            }
        }
    }

    private void admit(Arrival.Received arrival) {
        Subscriber sender = arrival.sender();
        Refusal refusal = router.admit(gateway, arrival.service(), sender, arrival.senderPort());
        if (refusal != null) {
            account.dropped(refusal.reason(), sender);
            return;
        }
        // Before anything else can refuse it: a unit behind NAT may send only to keep its port open.
        senderPorts.learn(gateway, arrival);
        if (!rateLimiter.tryPass(sender, arrival.arrivedNs())) {
            account.dropped(DropReason.RATE_LIMITED, sender);
            return;
        }
        List<Outcome> outcomes = router.route(gateway, sender, arrival.telegram());
        if (outcomes.size() > 1) account.copied(outcomes.size() - 1);
        carryOut(outcomes, sender, arrival.arrivedNs());
    }

    private void carryOut(List<Outcome> outcomes, Subscriber sender, long arrivedNs) {
        for (int i = 0; i < outcomes.size(); i++) {
            Outcome outcome = outcomes.get(i);
            if (outcome instanceof Outcome.Deliver delivery) {
                CompletionStage<Boolean> stored = queues.enqueue(delivery, arrivedNs);
                if (stored != null) storing.add(stored);
            } else if (outcome instanceof Outcome.Drop drop) {
                account.dropped(drop.refusal().reason(), sender);
            }
        }
    }
}
