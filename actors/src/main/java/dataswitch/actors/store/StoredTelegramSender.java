package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.cluster.ShardTable;
import dataswitch.actors.events.TelegramDetails;
import dataswitch.actors.routing.Router;
import dataswitch.actors.subscriber.StoredDeliveryCallback;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.connection.WakeSignal;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Puts the first telegram of a backlog into its destination's queue, and brings the result of that try back. */
final class StoredTelegramSender {
    /**
     * Only the telegram's row says when it expires, so a row that could not be read is tried again within this time.
     */
    private static final long UNREAD_RETRY_NS = MINUTES.toNanos(1);

    private final Backlogs backlogs;
    private final ShardTable shards;
    private final Router.ReplyPorts replyPorts;
    private final Supplier<BlockedSubscribers> blocked;
    private final LongSupplier clockNs;
    private final WakeSignal wakeSignal;

    /**
     * Holds at most one result for each backlog. Results arrive with a queue's lock held, so they are applied later.
     */
    private final Queue<Runnable> results = new ConcurrentLinkedQueue<>();

    StoredTelegramSender(
            Backlogs backlogs,
            ShardTable shards,
            Router.ReplyPorts replyPorts,
            Supplier<BlockedSubscribers> blocked,
            LongSupplier clockNs,
            WakeSignal wakeSignal) {
        this.blocked = blocked;
        this.backlogs = backlogs;
        this.shards = shards;
        this.replyPorts = replyPorts;
        this.clockNs = clockNs;
        this.wakeSignal = wakeSignal;
    }

    void send(Backlog backlog, Telegram telegram, SwitchSettings settings) {
        Attempt attempt = new Attempt(backlog, telegram);
        Subscriber destination = telegram.destination().subscriber();
        GatewaySettings gateway = settings.gateways().get(telegram.gatewayId());
        if (telegram.isExpired(clockNs.getAsLong())) {
            attempt.dropped(DropReason.EXPIRED);
        } else if (gateway == null || !gateway.service().has(destination)) {
            attempt.dropped(DropReason.SHUTDOWN); // A reload may bring the gateway back.
        } else if (!gateway.subscribers().contains(destination)) {
            attempt.dropped(DropReason.FORBIDDEN);
        } else {
            backlog.firstArrived(telegram.arrivedNs());
            Telegram addressed = telegram.withDeliveryPort(replyPorts.portFor(gateway, destination));
            if (!shards.enqueueStored(backlog.shard(), addressed, attempt)) attempt.dropped(DropReason.SHUTDOWN);
        }
    }

    /** For a backlog whose first row could not be read ({@code SHUTDOWN}), or was swept away ({@code EXPIRED}). */
    void failUnread(Backlog backlog, DropReason reason) {
        addResult(() -> {
            long nowNs = clockNs.getAsLong();
            TelegramDetails telegram = backlog.first().boundFor(backlog.destination());
            backlogs.failed(backlog, telegram, reason, false, nowNs, nowNs + UNREAD_RETRY_NS);
        });
    }

    private void addResult(Runnable result) {
        results.add(result);
        wakeSignal.signal();
    }

    /** Call it with the lock on the backlogs held. */
    void applyResults() {
        for (Runnable result = results.poll(); result != null; result = results.poll()) result.run();
    }

    private final class Attempt implements StoredDeliveryCallback {
        private final Backlog backlog;
        private final Telegram telegram;
        private volatile boolean isPermanent;

        Attempt(Backlog backlog, Telegram telegram) {
            this.backlog = backlog;
            this.telegram = telegram;
        }

        @Override
        public void delivered(long latencyNs) {
            addResult(() -> backlogs.delivered(backlog, telegram, latencyNs));
        }

        @Override
        public void dropped(DropReason reason) {
            // A block that came during this try has left the telegram alone, so it must not wait for another.
            addResult(() -> backlogs.failed(
                    backlog,
                    TelegramDetails.of(telegram),
                    blocked.get().stops(telegram) ? DropReason.BLOCKED : reason,
                    isPermanent,
                    clockNs.getAsLong(),
                    telegram.expiresNs()));
        }

        @Override
        public void failedPermanently() {
            isPermanent = true;
        }
    }
}
