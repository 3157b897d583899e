package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.subscriber.SubscriberShardRegion;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Opens the shards that this node has been given, closes those that it must give up, and finds owners for the rest. */
final class ShardHandOff {
    /**
     * Opening a shard moves its waiting telegrams into queues. After this many telegrams, the other shards wait for a
     * later turn.
     */
    private static final int MAX_TELEGRAMS_PER_TURN = 20_000;

    private static final long ASK_AGAIN_NS = SECONDS.toNanos(1);

    private final ShardTable shards;

    private final SubscriberShardRegion region;
    private final ClusterHost host;
    private final ShardCloser closer;
    private final Map<String, Long> askedNs = new HashMap<>();
    private boolean hasShardsToOpen;

    ShardHandOff(ShardTable shards, ShardCloser closer, SubscriberShardRegion region, ClusterHost host) {
        this.shards = shards;
        this.closer = closer;
        this.region = region;
        this.host = host;
    }

    void advance(Collection<Peer> peers, boolean hasLease, long nowNs) {
        int opened = 0;
        hasShardsToOpen = false;
        for (ShardGate shard : shards.all()) {
            if (shard.state() == ShardGate.State.OPENING && !closer.isClosing(shard) && isClearedByAll(shard, peers)) {
                if (opened < MAX_TELEGRAMS_PER_TURN) {
                    opened += shard.backlog();
                    if (shard.open()) host.holdStored(shard.name());
                } else {
                    hasShardsToOpen = true;
                }
            }
            if (shard.startClosing()) closer.start(shard, nowNs);
        }
        closer.drainMore(nowNs);
        for (ShardGate shard : shards.all()) {
            boolean linkObeys = !shard.name().startsWith(ShardNames.LINK)
                    || host.holdLink(
                            shard.name().substring(ShardNames.LINK.length()),
                            hasLease && shard.state() == ShardGate.State.OPEN);
            closer.finishIfDrained(shard, linkObeys, nowNs);
        }
    }

    private static boolean isClearedByAll(ShardGate shard, Collection<Peer> peers) {
        return peers.stream()
                .filter(Peer::isUpOrLeaving)
                .allMatch(peer -> peer.status()
                        .filter(status -> status.cleared().contains(shard.term()))
                        .isPresent());
    }

    /** Whether {@link #advance} should be called again soon. */
    boolean isBusy() {
        return hasShardsToOpen || closer.isBusy();
    }

    void stop() {
        closer.stop();
    }

    /** Asks the cluster for an owner of each shard that needs one and has none. */
    void requestOwners(Collection<Peer> peers, long nowNs) {
        Set<String> needed = new HashSet<>(ShardNames.alwaysOwned(host.settings()));
        shards.all().stream().filter(shard -> shard.backlog() > 0).forEach(shard -> needed.add(shard.name()));
        needed.removeIf(name -> shards.named(name).state() != ShardGate.State.ELSEWHERE
                || peers.stream().anyMatch(peer -> peer.owns(name)));
        askedNs.keySet().retainAll(needed);
        for (String name : needed) {
            if (nowNs - askedNs.getOrDefault(name, nowNs - ASK_AGAIN_NS) < ASK_AGAIN_NS) continue;
            askedNs.put(name, nowNs);
            region.startOwner(name);
        }
    }

    /** A shard that is closing is no longer offered to anyone. */
    List<PeerMessage.OwnedShard> ownedShards() {
        return shards.all().stream()
                .filter(shard -> shard.state() == ShardGate.State.OPENING || shard.state() == ShardGate.State.OPEN)
                .map(shard ->
                        new PeerMessage.OwnedShard(shard.name(), shard.term(), shard.state() == ShardGate.State.OPEN))
                .toList();
    }

    List<Long> clearedFor(Peer peer) {
        return peer.ownedShards().stream()
                .filter(ownedShard ->
                        !ownedShard.open() && shards.named(ownedShard.shard()).isCleared())
                .map(PeerMessage.OwnedShard::term)
                .toList();
    }
}
