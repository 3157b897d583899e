package dataswitch.actors.cluster;

import dataswitch.actors.subscriber.DirectDelivery;
import dataswitch.actors.subscriber.ShardOwnershipListener;
import dataswitch.actors.subscriber.StoredDeliveryCallback;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/** All shards that this node has used. Passes each routed telegram to its destination's shard. */
public final class ShardTable implements ShardOwnershipListener {
    private final Map<String, ShardGate> byName = new ConcurrentHashMap<>();
    private final ShardGate[] ipShards = new ShardGate[ShardNames.IP_SHARDS];
    private final InTransitAccounting inTransit;

    private final Runnable onOwnershipChange;
    private final DirectDelivery<ShardGate> direct;
    private volatile boolean stopped;

    ShardTable(InTransitAccounting inTransit, Runnable onTelegram, Runnable onOwnershipChange) {
        this.inTransit = inTransit;
        this.direct = inTransit.queueRegistry().newDirectDelivery((shard, telegram) -> {
            if (shard.route(telegram)) onTelegram.run();
        });
        this.onOwnershipChange = onOwnershipChange;
        Arrays.setAll(
                ipShards,
                index -> byName.computeIfAbsent(ShardNames.IP + index, name -> new ShardGate(name, inTransit)));
    }

    /**
     * Queues the telegram here or for its owner, or counts it as dropped. {@code replyNode} names the node from which
     * the telegram must leave, if that matters.
     */
    public void route(Telegram telegram, @Nullable String replyNode) {
        route(shardOf(telegram.destination(), replyNode), telegram);
    }

    void route(ShardGate shard, Telegram telegram) {
        direct.deliver(shard, telegram);
    }

    /** See {@link DirectDelivery#inBatch}. */
    public void inBatch(Runnable work) {
        direct.inBatch(work);
    }

    private ShardGate shardOf(Address destination, @Nullable String replyNode) {
        if (replyNode != null) return named(ShardNames.AT_NODE + replyNode);
        if (destination.subscriber() instanceof IpAddress address) return ipShards[ShardNames.ipIndex(address)];
        return named(ShardNames.of(destination.port(), destination.subscriber()));
    }

    /** Queues the copy of a stored telegram. Returns false if this node does not own its shard. */
    public boolean enqueueStored(String shard, Telegram telegram, StoredDeliveryCallback storeCallback) {
        return named(shard).runIfOpen(false, () -> inTransit.queueRegistry().enqueue(shard, telegram, storeCallback));
    }

    /** Counts what is still in transit as dropped, and from now on releases every shard at once. */
    void stop() {
        stopped = true;
        for (ShardGate shard : all()) {
            shard.drop(telegram -> true, DropReason.SHUTDOWN);
            shard.closed();
        }
    }

    ShardGate named(String name) {
        ShardGate known = byName.get(name); // Unlike computeIfAbsent, this never locks.
        return known != null ? known : byName.computeIfAbsent(name, first -> new ShardGate(name, inTransit));
    }

    /** Returns how many shards are open on this node. */
    public long openCount() {
        return all().stream()
                .filter(shard -> shard.state() == ShardGate.State.OPEN)
                .count();
    }

    Collection<ShardGate> all() {
        return byName.values();
    }

    @Override
    public void granted(String shard) {
        named(shard).grant();
        onOwnershipChange.run();
    }

    @Override
    public CompletionStage<Done> release(String shard) {
        CompletionStage<Done> released = named(shard).askToRelease();
        if (stopped) named(shard).closed();
        onOwnershipChange.run();
        return released;
    }

    @Override
    public void ended(String shard) {
        named(shard).end();
        onOwnershipChange.run();
    }
}
