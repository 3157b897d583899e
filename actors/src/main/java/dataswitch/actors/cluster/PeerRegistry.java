package dataswitch.actors.cluster;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The other members of the cluster, as Pekko's membership has them now. */
final class PeerRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(PeerRegistry.class);

    private final Cluster cluster;
    private final ActorRefResolver resolver;
    private final Map<Long, Peer> peers = new ConcurrentHashMap<>();

    PeerRegistry(ActorSystem<?> system) {
        this.cluster = Cluster.get(system);
        this.resolver = ActorRefResolver.get(system);
    }

    /** Updates the peers from Pekko's membership. A member that is down or exiting is no longer a peer. */
    void refresh(long nowNs) {
        Set<Long> gone = new HashSet<>(peers.keySet());
        for (Member member : cluster.state().getMembers()) {
            long uid = member.uniqueAddress().longUid();
            boolean upOrLeaving = isUpOrLeaving(member);
            if (uid == selfUid() || !(upOrLeaving || member.status().equals(MemberStatus.joining()))) continue;
            gone.remove(uid);
            peers.computeIfAbsent(uid, first -> {
                        ActorRef<PeerMessage> actor =
                                resolver.resolveActorRef(member.address() + "/system/" + PeersActor.NAME);
                        LOG.info("node {} is in the cluster", nameOf(member.address()));
                        return new Peer(uid, nameOf(member.address()), actor::tell, nowNs);
                    })
                    .setUpOrLeaving(upOrLeaving);
        }
        for (long uid : gone) {
            Peer peer = requireNonNull(peers.remove(uid));
            peer.takeBackInFlight();
            LOG.info("node {} has left the cluster", peer.address());
        }
    }

    private static boolean isUpOrLeaving(Member member) {
        return member.status().equals(MemberStatus.up()) || member.status().equals(MemberStatus.leaving());
    }

    boolean isSelfUpOrLeaving() {
        return isUpOrLeaving(cluster.selfMember());
    }

    boolean isSelfDown() {
        return cluster.selfMember().status().equals(MemberStatus.down()) || cluster.isTerminated();
    }

    long selfUid() {
        return cluster.selfMember().uniqueAddress().longUid();
    }

    String selfName() {
        return nameOf(cluster.selfMember().address());
    }

    /** Returns the node's name, in the form of {@code cluster.listen}. An address without a host is this node's. */
    String nameOf(org.apache.pekko.actor.Address address) {
        return address.hasLocalScope()
                ? selfName()
                : address.getHost().orElseThrow() + ":" + address.getPort().orElseThrow();
    }

    @Nullable
    Peer peer(long uid) {
        return peers.get(uid);
    }

    Collection<Peer> peers() {
        return peers.values();
    }

    int unreachable() {
        return cluster.state().getUnreachable().size();
    }
}
