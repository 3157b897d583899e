package dataswitch.actors.cluster;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Service;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.cluster.sharding.ShardCoordinator;
import org.apache.pekko.dispatch.Futures;
import scala.collection.immutable.IndexedSeq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Tells Pekko where to place shards: evenly over the nodes. A shard that needs a link or a socket goes to a node that
 * has that link or socket.
 */
final class ShardPlacement extends ShardCoordinator.AbstractShardAllocationStrategy {
    private static final int MAX_MOVES = 30;

    private final PeerRegistry peerRegistry;
    private final ClusterHost host;

    ShardPlacement(PeerRegistry peerRegistry, ClusterHost host) {
        this.peerRegistry = peerRegistry;
        this.host = host;
    }

    @Override
    public scala.concurrent.Future<ActorRef> allocateShard(
            ActorRef requester, String shard, Map<ActorRef, IndexedSeq<String>> owned) {
        return Futures.successful(candidates(groupOf(shard), owned.keySet()).stream()
                .min(Comparator.comparingInt(region -> inGroup(groupOf(shard), requireNonNull(owned.get(region)))
                        .size()))
                .orElse(requester));
    }

    @Override
    public scala.concurrent.Future<Set<String>> rebalance(Map<ActorRef, IndexedSeq<String>> owned, Set<String> moving) {
        Set<String> moves = new HashSet<>();
        if (owned.size() > 1 && moving.isEmpty() && peerRegistry.unreachable() == 0 && areAllMembers(owned.keySet())) {
            owned.values().stream()
                    .flatMap(shards -> CollectionConverters.asJava(shards).stream())
                    .map(ShardPlacement::groupOf)
                    .distinct()
                    .forEach(group -> addMoves(group, owned, moves));
        }
        return Futures.successful(moves.stream().limit(MAX_MOVES).collect(toSet()));
    }

    /**
     * The region of a dead node stays listed for a moment after the node's removal. A hand-off from it could end only
     * by its timeout, and until then its shards would get no new owner.
     */
    private boolean areAllMembers(Set<ActorRef> regions) {
        Set<String> members = new HashSet<>(Set.of(peerRegistry.selfName()));
        peerRegistry.peers().stream().filter(Peer::isUpOrLeaving).forEach(peer -> members.add(peer.address()));
        return regions.stream().map(this::nodeOf).allMatch(members::contains);
    }

    private void addMoves(String group, Map<ActorRef, IndexedSeq<String>> owned, Set<String> moves) {
        // Moving an outbound link would only interrupt it. If no node suits, a move would not help either.
        List<ActorRef> suited = owned.keySet().stream()
                .filter(region -> suits(group, nodeOf(region)))
                .toList();
        if (group.startsWith(ShardNames.LINK) || suited.isEmpty()) return;
        int total = owned.values().stream()
                .mapToInt(shards -> inGroup(group, shards).size())
                .sum();
        int fair = (total + suited.size() - 1) / suited.size();
        owned.forEach((region, shards) -> inGroup(group, shards).stream()
                .skip(suited.contains(region) ? fair : 0)
                .forEach(moves::add));
    }

    private Collection<ActorRef> candidates(String group, Set<ActorRef> regions) {
        List<ActorRef> suited =
                regions.stream().filter(region -> suits(group, nodeOf(region))).toList();
        return suited.isEmpty() ? regions : suited;
    }

    private boolean suits(String group, String node) {
        Optional<PeerMessage.Profile> profile = peerRegistry.peers().stream()
                .filter(peer -> peer.address().equals(node))
                .findAny()
                .flatMap(Peer::profile);
        boolean isSelf = node.equals(peerRegistry.selfName());
        if (!isSelf && profile.filter(it -> !it.leaving()).isEmpty()) return false;
        if (group.startsWith(ShardNames.AT_NODE)) return group.equals(ShardNames.AT_NODE + node);
        if (!group.startsWith(ShardNames.LINKED)) return true;
        List<String> linksUp = isSelf ? host.linksUp() : profile.orElseThrow().linksUp();
        GatewaySettings gateway =
                host.settings().gateways().get(Integer.valueOf(group.substring(ShardNames.LINKED.length())));
        if (gateway != null && gateway.service() == Service.APP) return true;
        return gateway != null
                && gateway.transport().links().stream()
                        .anyMatch(link -> gateway.transport().sendsBy(link) && linksUp.contains(link.name()));
    }

    private String nodeOf(ActorRef region) {
        return peerRegistry.nameOf(region.path().address());
    }

    /**
     * Each group is balanced by itself. The groups are: all IP shards, the shards of one gateway on shared links, and
     * the shards of all outbound links.
     */
    private static String groupOf(String shard) {
        if (shard.startsWith(ShardNames.LINK)) return ShardNames.LINK;
        return shard.startsWith(ShardNames.AT_NODE) ? shard : shard.substring(0, shard.lastIndexOf('.'));
    }

    private static List<String> inGroup(String group, IndexedSeq<String> shards) {
        return CollectionConverters.asJava(shards).stream()
                .filter(shard -> groupOf(shard).equals(group))
                .toList();
    }
}
