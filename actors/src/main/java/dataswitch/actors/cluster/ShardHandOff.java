package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.actors.subscriber.ShardDrain;
import dataswitch.actors.subscriber.SubscriberShardRegion;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Opens the shards that this node has been given, closes those that it must give up, and finds owners for the rest. */
final class ShardHandOff {
    /** How long a link gets to finish with a telegram. Pekko ends the hand-off by force some time after that. */
    private static final long CLOSE_TIME_NS = SECONDS.toNanos(12);

    private static final long ASK_AGAIN_NS = SECONDS.toNanos(1);

    private record Closing(ShardDrain drain, long deadlineNs) {}

    private final ShardTable shards;
    private final QueueRegistry queueRegistry;
    private final SubscriberShardRegion region;
    private final ClusterHost host;
    private final Map<ShardGate, Closing> closing = new HashMap<>();
    private final Map<String, Long> askedNs = new HashMap<>();

    ShardHandOff(ShardTable shards, QueueRegistry queueRegistry, SubscriberShardRegion region, ClusterHost host) {
        this.shards = shards;
        this.queueRegistry = queueRegistry;
        this.region = region;
        this.host = host;
    }

    void advance(Collection<Peer> peers, boolean hasLease, long nowNs) {
        for (ShardGate shard : shards.all()) {
            if (shard.state() == ShardGate.State.OPENING
                    && !closing.containsKey(shard)
                    && isClearedByAll(shard, peers)
                    && shard.open()) {
                host.holdStored(shard.name());
            }
            if (shard.startClosing()) {
                closing.put(shard, new Closing(queueRegistry.drain(shard.name()), nowNs + CLOSE_TIME_NS));
            }
            boolean linkObeys = !shard.name().startsWith(ShardNames.LINK)
                    || host.holdLink(
                            shard.name().substring(ShardNames.LINK.length()),
                            hasLease && shard.state() == ShardGate.State.OPEN);
            Closing underWay = closing.get(shard);
            if (underWay != null) close(shard, underWay, linkObeys, nowNs);
        }
    }

    private static boolean isClearedByAll(ShardGate shard, Collection<Peer> peers) {
        return peers.stream()
                .filter(Peer::isUpOrLeaving)
                .allMatch(peer -> peer.status()
                        .filter(status -> status.cleared().contains(shard.term()))
                        .isPresent());
    }

    private void close(ShardGate shard, Closing underWay, boolean linkObeys, long nowNs) {
        boolean force = nowNs - underWay.deadlineNs >= 0;
        shard.addHandOff(underWay.drain.collect(force));
        boolean released = host.releaseStored(shard.name(), force);
        if (!force && !(underWay.drain.isDone() && released && linkObeys)) return;
        closing.remove(shard);
        shard.closed();
    }

    boolean isClosing() {
        return !closing.isEmpty();
    }

    /** Asks the cluster for an owner of each shard that needs one and has none. */
    void seekOwners(Collection<Peer> peers, long nowNs) {
        Set<String> needed = new HashSet<>(ShardNames.standing(host.settings()));
        shards.all().stream().filter(shard -> shard.backlog() > 0).forEach(shard -> needed.add(shard.name()));
        needed.removeIf(name -> shards.named(name).state() != ShardGate.State.ELSEWHERE
                || peers.stream().anyMatch(peer -> peer.claims(name)));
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
