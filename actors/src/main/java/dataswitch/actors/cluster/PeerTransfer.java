package dataswitch.actors.cluster;

import dataswitch.actors.ledger.GatewayCounters;
import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;

/** Moves telegrams to and from the other nodes, and holds the gateways back while a living peer lags. */
final class PeerTransfer {
    private static final int MAX_BACKLOG = 16_384;

    private final long self;
    private final ShardTable shards;
    private final InTransitAccounting inTransit;
    private final MemoryBudget budget;
    private final ClusterHost host;
    /** One for each link at most. */
    private final List<Runnable> heldBack = new ArrayList<>();

    private volatile boolean congested;

    PeerTransfer(long self, ShardTable shards, InTransitAccounting inTransit, MemoryBudget budget, ClusterHost host) {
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

    /** The answer waits until this node has room for more, which is how it pushes back. */
    CompletableFuture<PeerMessage.Ack> take(PeerMessage.Batch batch, long nowNs) {
        List<String> notOwned = new ArrayList<>();
        for (PeerMessage.ShardBatch shardBatch : batch.shardBatchs()) {
            boolean taken = shards.named(shardBatch.shard())
                    .runIfOpen(
                            shardBatch.fromPreviousOwner(),
                            () -> shardBatch.telegrams().forEach(item -> enqueue(shardBatch.shard(), item, nowNs)));
            if (!taken) notOwned.add(shardBatch.shard());
        }
        CompletableFuture<Done> room = new CompletableFuture<>();
        inTransit.queueRegistry().whenRoom(room);
        long credit = Math.min(Peer.MAX_CREDIT_BYTES, Math.max(0, budget.queueLimitBytes() - budget.queuedBytes()) / 8);
        return room.thenApply(done -> new PeerMessage.Ack(self, batch.sequence(), notOwned, (int) credit));
    }

    private void enqueue(String shard, PeerMessage.Item item, long nowNs) {
        Subscriber destination = item.destination().subscriber();
        GatewayCounters counters =
                inTransit.ledger().counters(item.destination().port());
        GatewaySettings gateway =
                host.settings().gateways().get(item.destination().port());
        counters.handedIn();
        if (gateway == null || !gateway.service().has(destination)) {
            // The nodes' settings differ, as they do for a moment during a reload.
            counters.dropped(
                    DropReason.UNKNOWN_PORT,
                    new TracedTelegram(item.journey(), item.source(), item.destination(), item.body()));
            return;
        }
        inTransit
                .queueRegistry()
                .enqueue(
                        shard,
                        new RoutingDecision.Deliver(
                                item.source(),
                                gateway,
                                destination,
                                item.port(),
                                item.header(),
                                item.body(),
                                item.precedence(),
                                item.journey()),
                        nowNs - 1000 * item.ageMicros(),
                        null);
    }
}
