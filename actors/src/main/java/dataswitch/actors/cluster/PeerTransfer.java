package dataswitch.actors.cluster;

import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.DropReason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/**
 * Moves telegrams to and from the other nodes, and makes the gateways wait while a responding peer has a large backlog.
 */
final class PeerTransfer {
    private static final int MAX_BACKLOG = 16_384;

    private final long self;
    private final ShardTable shards;
    private final InTransitAccounting inTransit;
    private final MemoryBudget budget;
    private final ClusterHost host;
    private final TelegramIds ids;
    /** Holds at most one waiter for each channel. */
    private final List<Runnable> heldBack = new ArrayList<>();

    private volatile boolean congested;

    PeerTransfer(
            long self,
            ShardTable shards,
            InTransitAccounting inTransit,
            MemoryBudget budget,
            ClusterHost host,
            TelegramIds ids) {
        this.ids = ids;
        this.self = self;
        this.shards = shards;
        this.inTransit = inTransit;
        this.budget = budget;
        this.host = host;
    }

    void sendBatches(Collection<Peer> peers, long nowNs) {
        boolean lagging = false;
        for (Peer peer : peers) {
            peer.sendBatch(self, shards, nowNs);
            lagging |= peer.backlog(shards, nowNs) > MAX_BACKLOG;
        }
        setCongested(lagging);
    }

    synchronized void setCongested(boolean lagging) {
        congested = lagging;
        if (lagging) return;
        heldBack.forEach(Runnable::run);
        heldBack.clear();
    }

    void whenRoom(Runnable goOn) {
        if (!congested || !holdBack(goOn)) goOn.run();
    }

    private synchronized boolean holdBack(Runnable goOn) {
        return congested && heldBack.add(goOn);
    }

    /** Queues a peer's batch. The ack is delayed until this node has room for more, which gives back-pressure. */
    CompletableFuture<PeerMessage.Ack> receive(PeerMessage.Batch batch, long nowNs) {
        List<String> notOwned = new ArrayList<>();
        shards.inBatch(() -> {
            for (PeerMessage.ShardBatch shardBatch : batch.shardBatches()) {
                if (!accept(shardBatch, nowNs)) notOwned.add(shardBatch.shard());
            }
        });
        CompletableFuture<Done> room = new CompletableFuture<>();
        inTransit.queueRegistry().whenRoom(room);
        long credit = Math.min(Peer.MAX_CREDIT_BYTES, Math.max(0, budget.queueLimitBytes() - budget.queuedBytes()) / 8);
        return room.thenApply(done -> new PeerMessage.Ack(self, batch.sequence(), notOwned, (int) credit));
    }

    private boolean accept(PeerMessage.ShardBatch shardBatch, long nowNs) {
        // The sender keeps what is not accepted, and sends it again.
        if (host.expectsChange()
                && shardBatch.telegrams().stream()
                        .anyMatch(item ->
                                host.deliveringGateway(item.destination().port()) == null)) {
            return false;
        }
        ShardGate shard = shards.named(shardBatch.shard());
        // Only the actor that runs this closes a shard, so an open shard needs no lock.
        if (shard.isOpen()) {
            for (WireTelegram item : shardBatch.telegrams()) {
                Telegram telegram = handIn(item, nowNs);
                if (telegram != null) shards.route(shard, telegram);
            }
            return true;
        }
        return shard.runIfOpen(shardBatch.fromPreviousOwner(), () -> {
            for (WireTelegram item : shardBatch.telegrams()) {
                Telegram telegram = handIn(item, nowNs);
                if (telegram != null) inTransit.queueRegistry().enqueue(shard.name(), telegram, null);
            }
        });
    }

    /** Returns null if the telegram has been dropped. */
    private @Nullable Telegram handIn(WireTelegram item, long nowNs) {
        GatewaySettings gateway = host.deliveringGateway(item.destination().port());
        Telegram telegram = item.toTelegram(
                nowNs, ids, gateway == null ? Duration.ZERO : gateway.queue().maxAge());
        inTransit.events().onHandedIn(telegram);
        if (gateway != null && gateway.service().has(item.destination().subscriber())) return telegram;
        // The nodes' settings differ, as they do for a moment during a reload.
        inTransit.events().onDropped(telegram, DropReason.UNKNOWN_PORT);
        return null;
    }
}
