package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.config.Listener;
import dataswitch.config.Origin;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.QuietLog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the other nodes how this one stands, and draws the conclusions from what they tell. */
final class Gossip {
    private static final Logger LOG = LoggerFactory.getLogger(Gossip.class);
    private static final long HEARTBEAT_NS = MILLISECONDS.toNanos(500);
    /** A reload reaches the nodes one after another, which is no cause for alarm. */
    private static final long DIFFERENCE_TOLERATED_NS = SECONDS.toNanos(3);

    private record Said(List<PeerMessage.Claim> claims, List<Long> cleared, PeerMessage.Profile profile) {}

    private record Told(Said said, long atNs) {}

    private final Roster roster;
    private final Host host;
    private final Tenancies tenancies;
    private final QuietLog log;
    private final Map<Peer, Told> told = new HashMap<>();
    private List<Listener> peerListeners = List.of();
    private long agreedNs;
    private boolean warned;

    Gossip(Roster roster, Host host, Tenancies tenancies, LongSupplier clockNs) {
        this.roster = roster;
        this.host = host;
        this.tenancies = tenancies;
        this.log = new QuietLog(Gossip.class, clockNs);
        this.agreedNs = clockNs.getAsLong();
    }

    /** At once if there is news, and otherwise as a heartbeat. */
    void tell(boolean leaving, long nowNs) {
        told.keySet().retainAll(roster.peers());
        if (roster.peers().isEmpty()) return;
        List<PeerMessage.Claim> claims = tenancies.claims();
        PeerMessage.Profile profile =
                new PeerMessage.Profile(host.settings().fingerprint(), leaving, host.linksUp(), ownSockets());
        for (Peer peer : roster.peers()) {
            Said said = new Said(claims, tenancies.clearedFor(peer), profile);
            Told last = told.get(peer);
            if (last != null && last.said.equals(said) && nowNs - last.atNs < HEARTBEAT_NS) continue;
            told.put(peer, new Told(said, nowNs));
            OptionalLong echo = peer.status()
                    .map(status -> OptionalLong.of(status.stampNs()))
                    .orElse(OptionalLong.empty());
            peer.post(new PeerMessage.Status(roster.selfUid(), nowNs, echo, claims, said.cleared, profile));
        }
    }

    /** Of a wildcard listener's addresses, the others learn the one by which they know this node. */
    private List<PeerMessage.Socket> ownSockets() {
        IpAddress own = host.settings().node().cluster().orElseThrow().listen().host();
        return host.settings().listeners().stream()
                .map(listener -> new PeerMessage.Socket(
                        listener.protocol(),
                        listener.endpoint().host().isWildcard()
                                ? new Endpoint(own, listener.endpoint().port())
                                : listener.endpoint()))
                // Another machine's loopback is not the one that a subscriber here would use.
                .filter(socket -> own.isLoopback() || !socket.endpoint().host().isLoopback())
                .toList();
    }

    void review(long nowNs) {
        List<Listener> listeners = roster.peers().stream()
                .flatMap(peer -> peer.profile().stream()
                        .flatMap(profile -> profile.listeners().stream())
                        .map(socket ->
                                new Listener(socket.protocol(), socket.endpoint(), new Origin(peer.address(), 0))))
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
        return roster.peers().stream()
                .filter(peer -> peer.profile()
                        .filter(profile -> !profile.settings().equals(own))
                        .isPresent())
                .map(Peer::address)
                .sorted()
                .toList();
    }
}
