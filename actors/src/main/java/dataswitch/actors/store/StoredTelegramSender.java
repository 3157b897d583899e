package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.actors.cluster.ShardTable;
import dataswitch.actors.routing.Router;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.subscriber.Routed;
import dataswitch.actors.subscriber.StoredDeliveryCallback;
import dataswitch.actors.telegram.Precedence;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.connection.WakeSignal;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Turns the first row of a backlog into a copy in its destination's queue, and brings the copy's fate back. */
final class StoredTelegramSender {
    private final Backlogs backlogs;
    private final ShardTable shards;
    private final Router.ReplyPorts replyPorts;
    private final LongSupplier clockNs;
    private final WakeSignal wakeSignal;
    /** One for each backlog at most. They come with a queue's lock held, so they are only noted here. */
    private final Queue<Runnable> results = new ConcurrentLinkedQueue<>();

    StoredTelegramSender(
            Backlogs backlogs,
            ShardTable shards,
            Router.ReplyPorts replyPorts,
            LongSupplier clockNs,
            WakeSignal wakeSignal) {
        this.backlogs = backlogs;
        this.shards = shards;
        this.replyPorts = replyPorts;
        this.clockNs = clockNs;
        this.wakeSignal = wakeSignal;
    }

    /** {@code telegram} is null if it was swept away long after its time. */
    void forward(Backlog backlog, @Nullable StoredTelegram telegram, SwitchSettings settings, long nowMs) {
        long nowNs = clockNs.getAsLong();
        long leftMs = telegram == null ? 0 : telegram.expiresMs() - nowMs;
        TracedTelegram subject = telegram == null ? TracedTelegram.boundFor(backlog.destination()) : telegram.subject();
        Copy copy = new Copy(backlog, subject, nowNs + MILLISECONDS.toNanos(leftMs));
        Subscriber destination = backlog.destination().subscriber();
        GatewaySettings gateway = settings.gateways().get(backlog.destination().port());
        if (telegram == null || leftMs <= 0) {
            copy.dropped(DropReason.EXPIRED);
        } else if (gateway == null || !gateway.service().has(destination)) {
            copy.dropped(DropReason.SHUTDOWN); // A reload may bring the gateway back.
        } else if (!gateway.subscribers().contains(destination)) {
            copy.dropped(DropReason.FORBIDDEN);
        } else {
            RoutingDecision.Deliver delivery = new RoutingDecision.Deliver(
                    telegram.source(),
                    gateway,
                    destination,
                    replyPorts.portFor(gateway, destination),
                    telegram.header(),
                    telegram.body(),
                    Precedence.ORDINARY,
                    subject.journey());
            Routed routed =
                    new Routed(delivery, nowNs - MILLISECONDS.toNanos(Math.max(0, nowMs - telegram.arrivedMs())));
            backlog.firstArrived(routed.arrivedNs());
            if (!shards.enqueueStored(backlog.shard(), routed, copy)) copy.dropped(DropReason.SHUTDOWN);
        }
    }

    /** For a backlog whose row could not be read. */
    void postpone(Backlog backlog) {
        new Copy(backlog, TracedTelegram.boundFor(backlog.destination()), clockNs.getAsLong() + MINUTES.toNanos(1))
                .dropped(DropReason.SHUTDOWN);
    }

    /** Call with the lock on the backlogs held. */
    void applyResults() {
        for (Runnable result = results.poll(); result != null; result = results.poll()) result.run();
    }

    private final class Copy implements StoredDeliveryCallback {
        private final Backlog backlog;
        private final TracedTelegram subject;
        private final long deadlineNs;
        private volatile boolean refused;

        Copy(Backlog backlog, TracedTelegram subject, long deadlineNs) {
            this.subject = subject;
            this.backlog = backlog;
            this.deadlineNs = deadlineNs;
        }

        @Override
        public long deadlineNs() {
            return deadlineNs;
        }

        @Override
        public void delivered(long latencyNs) {
            note(() -> backlogs.delivered(backlog, latencyNs));
        }

        @Override
        public void dropped(DropReason reason) {
            note(() -> backlogs.failed(backlog, subject, reason, refused, clockNs.getAsLong(), deadlineNs));
        }

        @Override
        public void failedPermanently() {
            refused = true;
        }

        private void note(Runnable result) {
            results.add(result);
            wakeSignal.signal();
        }
    }
}
