package dataswitch.streams.sbd;

import dataswitch.config.transport.sbd.SbdSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Service;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.streams.Arrival;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.link.DuplicateCheck;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.LruMap;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32C;

/** Passes the sessions of satellite units to their gateways, and drops duplicates. All links of a node share it. */
public final class SbdSessions {
    /** Half the circumference of the earth. */
    private static final long MAX_RADIUS_KM = 20_000;

    private record Key(Imei imei, int momsn, long checksum) {}

    private record SeenSession(long atNs, CompletableFuture<Boolean> accepted) {}

    private final LruMap<Key, SeenSession> seen = new LruMap<>(65_536);

    /**
     * Completes with false if Iridium should send the session again, and with true if the session was accepted or
     * dropped permanently. It blocks while the other nodes are asked whether they have the session.
     */
    public CompletableFuture<Boolean> accept(DirectIp.Mo session, AttachedGateways gateways) {
        return accept(session, gateways, gateways.on(Service.SBD).toList());
    }

    /** The same for a session that only some of the link's gateways may take. */
    CompletableFuture<Boolean> accept(
            DirectIp.Mo session, AttachedGateways gateways, List<GatewayAttachment> candidates) {
        if (!session.hasTelegram()) {
            gateways.context()
                    .observer()
                    .count(session.succeeded() ? LinkObserver.Event.MAILBOX_CHECK : LinkObserver.Event.FAILED_SESSION);
            candidates.stream()
                    .filter(attachment -> attachment.gateway().subscribers().contains(session.imei()))
                    .findFirst()
                    .ifPresent(attachment -> locate(attachment, session));
            return CompletableFuture.completedFuture(true);
        }
        GatewayAttachment attachment = gateways.choose(candidates.stream(), session.imei());
        // Sending a stranger's session again would not help. But a link listens before its gateways have started.
        if (attachment == null) return CompletableFuture.completedFuture(!gateways.isEmpty());
        SeenSession fresh = new SeenSession(gateways.context().nowNs(), new CompletableFuture<>());
        Duration duplicateTime = ((SbdSettings) attachment.gateway().transport()).duplicateTime();
        Key key = keyOf(session);
        // Without a MOMSN, a repeat cannot be told from a new message with the same payload.
        boolean isNumbered = session.momsn() != DirectIp.Mo.NO_MOMSN;
        SeenSession first = isNumbered ? firstSeen(key, fresh, duplicateTime) : fresh;
        if (!isNumbered || (first.equals(fresh) && isNewInCluster(key, fresh, duplicateTime, gateways))) {
            locate(attachment, session);
            attachment.arrive(session.imei(), session.payload(), 1, session.repairs(), fresh.accepted);
        } else {
            gateways.drop(attachment, DropReason.DUPLICATE, session.imei());
        }
        return first.accepted;
    }

    private static Key keyOf(DirectIp.Mo session) {
        CRC32C checksum = new CRC32C();
        checksum.update(session.payload().toArray());
        return new Key(session.imei(), session.momsn(), checksum.getValue());
    }

    /** Iridium repeats a session whose confirmation it missed, and a load balancer may then pick another node. */
    private static boolean isNewInCluster(
            Key key, SeenSession session, Duration duplicateTime, AttachedGateways gateways) {
        DuplicateCheck.Verdict verdict = gateways.context()
                .duplicates()
                .check("sbd " + key.imei + " " + key.momsn + " " + key.checksum, session.accepted, duplicateTime);
        if (verdict == DuplicateCheck.Verdict.NEW) return true;
        session.accepted.complete(verdict == DuplicateCheck.Verdict.ACCEPTED_ELSEWHERE);
        return false;
    }

    private synchronized SeenSession firstSeen(Key key, SeenSession fresh, Duration duplicateTime) {
        SeenSession earlier = seen.get(key);
        if (earlier != null && fresh.atNs - earlier.atNs < duplicateTime.toNanos() && earlier.accepted.getNow(true)) {
            return earlier;
        }
        seen.put(key, fresh);
        return fresh;
    }

    private static void locate(GatewayAttachment attachment, DirectIp.Mo session) {
        OptionalDouble unknown = OptionalDouble.empty();
        session.usableEstimate()
                .ifPresent(estimate -> attachment.locate(new Arrival.Estimate(
                        session.imei(),
                        new Fix(
                                estimate.position(),
                                OptionalDouble.of(1000.0 * (double) Math.min(estimate.radiusKm(), MAX_RADIUS_KM)),
                                unknown,
                                unknown,
                                unknown),
                        session.time())));
    }
}
