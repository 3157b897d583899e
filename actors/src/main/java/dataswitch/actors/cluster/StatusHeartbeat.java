package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.RateLimitedLog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends this node's status to the other nodes. Learns their listeners from their statuses, and warns if their settings
 * differ.
 */
final class StatusHeartbeat {
    private static final Logger LOG = LoggerFactory.getLogger(StatusHeartbeat.class);
    private static final long HEARTBEAT_NS = MILLISECONDS.toNanos(500);
    /** A reload reaches the nodes one after another, which is no cause for alarm. */
    private static final long DIFFERENCE_TOLERATED_NS = SECONDS.toNanos(3);

    private record StatusContent(
            List<PeerMessage.OwnedShard> ownedShards, List<Long> cleared, PeerMessage.Profile profile) {}

    private record LastStatusSent(StatusContent content, long atNs) {}

    private final PeerRegistry peerRegistry;
    private final ClusterHost host;
    private final ShardHandOff handOff;
    private final RateLimitedLog log;
    private final Map<Peer, LastStatusSent> lastSent = new HashMap<>();
    private List<Listener> peerListeners = List.of();
    private long agreedNs;
    private boolean warned;

    StatusHeartbeat(PeerRegistry peerRegistry, ClusterHost host, ShardHandOff handOff, LongSupplier clockNs) {
        this.peerRegistry = peerRegistry;
        this.host = host;
        this.handOff = handOff;
        this.log = new RateLimitedLog(StatusHeartbeat.class, clockNs);
        this.agreedNs = clockNs.getAsLong();
    }

    /** Sends the status at once if it has changed, and otherwise at the heartbeat's interval. */
    void send(boolean leaving, long nowNs) {
        lastSent.keySet().retainAll(peerRegistry.peers());
        if (peerRegistry.peers().isEmpty()) return;
        List<PeerMessage.OwnedShard> ownedShards = handOff.ownedShards();
        PeerMessage.Profile profile =
                new PeerMessage.Profile(host.settings().fingerprint(), leaving, host.linksUp(), ownSockets());
        for (Peer peer : peerRegistry.peers()) {
            StatusContent content = new StatusContent(ownedShards, handOff.clearedFor(peer), profile);
            LastStatusSent last = lastSent.get(peer);
            if (last != null && last.content.equals(content) && nowNs - last.atNs < HEARTBEAT_NS) continue;
            lastSent.put(peer, new LastStatusSent(content, nowNs));
            OptionalLong echo = peer.status()
                    .map(status -> OptionalLong.of(status.stampNs()))
                    .orElse(OptionalLong.empty());
            peer.post(
                    new PeerMessage.Status(peerRegistry.selfUid(), nowNs, echo, ownedShards, content.cleared, profile));
        }
    }

    /** A wildcard listener is reported with the address that this node has in the cluster. */
    private List<PeerMessage.Socket> ownSockets() {
        IpAddress own = host.settings().node().cluster().orElseThrow().listen().host();
        return host.settings().listeners().stream()
                .map(listener -> new PeerMessage.Socket(
                        listener.protocol(),
                        listener.endpoint().host().isWildcard()
                                ? new Endpoint(own, listener.endpoint().port())
                                : listener.endpoint()))
                // Leave loopback listeners out: on another machine, the same address means a different socket.
                .filter(socket -> own.isLoopback() || !socket.endpoint().host().isLoopback())
                .toList();
    }

    void reviewPeers(long nowNs) {
        List<Listener> listeners = peerRegistry.peers().stream()
                .flatMap(peer -> peer.profile().stream()
                        .flatMap(profile -> profile.listeners().stream())
                        .map(socket -> new Listener(
                                socket.protocol(), socket.endpoint(), new SourceLocation(peer.address(), 0))))
                .toList();
        if (!listeners.equals(peerListeners)) host.peersListenOn(listeners);
        peerListeners = listeners;

        List<String> differing = differing();
        if (differing.isEmpty()) {
            if (warned) LOG.info("all nodes have the same routing settings again");
            warned = false;
            agreedNs = nowNs;
        } else if (nowNs - agreedNs > DIFFERENCE_TOLERATED_NS) {
            log.warn(() -> {
                warned = true;
                return "the routing settings of " + String.join(" and ", differing)
                        + " differ from this node's. Give all nodes the same applications, and reload them.";
            });
        }
    }

    List<String> differing() {
        String own = host.settings().fingerprint();
        return peerRegistry.peers().stream()
                .filter(peer -> peer.profile()
                        .filter(profile -> !profile.settings().equals(own))
                        .isPresent())
                .map(Peer::address)
                .sorted()
                .toList();
    }
}
