package dataswitch.actors.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.protocol.Bytes;
import dataswitch.streams.link.DuplicateCheck;
import dataswitch.streams.link.LruMap;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * Asks the other nodes whether they have a message. Each node notes the message before it asks, so of two nodes that
 * get it at once, at least one hears of the other. The node with the lower name then keeps it. A node that does not
 * answer counts as not having it: a duplicate is better than a loss.
 */
public final class ClusterDuplicateCheck implements DuplicateCheck {
    private static final String ACTOR_NAME = "duplicates";
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final int MAX_CLAIMS = 65_536;
    private static final Bytes YES = Bytes.of(1);
    private static final CompletionStage<Bytes> NO = CompletableFuture.completedStage(Bytes.of(0));

    /** {@code isOurs} completes with true when this node goes ahead, or with false when it gives way to another. */
    private record Claim(CompletableFuture<Boolean> isOurs, CompletableFuture<Boolean> accepted, long untilNs) {}

    private final LruMap<String, Claim> claims = new LruMap<>(MAX_CLAIMS);
    private final LongSupplier clockNs;
    private final ClusterRpc rpc;

    public ClusterDuplicateCheck(ActorSystem<?> system, LongSupplier clockNs, Failures failures) {
        this.clockNs = clockNs;
        this.rpc = new ClusterRpc(system, ACTOR_NAME, this::answer, failures, Component.CLUSTER);
    }

    @Override
    public Verdict check(String key, CompletableFuture<Boolean> accepted, Duration keepTime) {
        Claim claim = new Claim(new CompletableFuture<>(), accepted, clockNs.getAsLong() + keepTime.toNanos());
        synchronized (claims) {
            claims.put(key, claim);
        }
        List<ClusterRpc.Reply> replies = rpc.ask(any -> true, Bytes.utf8(rpc.selfName() + " " + key), TIMEOUT)
                .toCompletableFuture()
                .join();
        boolean isAccepted = replies.stream().anyMatch(reply -> reply.answer().equals(Optional.of(YES)));
        claim.isOurs.complete(!isAccepted);
        if (isAccepted) return Verdict.ACCEPTED_ELSEWHERE;
        return claim.isOurs.join() ? Verdict.NEW : Verdict.PENDING_ELSEWHERE;
    }

    /** A request is the asking node's name, a space and the key. */
    private CompletionStage<Bytes> answer(Bytes request) {
        String[] nodeAndKey = request.text(UTF_8).split(" ", 2);
        Claim claim;
        synchronized (claims) {
            claim = claims.get(nodeAndKey[1]);
        }
        if (claim == null || clockNs.getAsLong() - claim.untilNs > 0) return NO;
        int order = nodeAndKey[0].compareTo(rpc.selfName());
        if (order == 0) return NO;
        if (order < 0) claim.isOurs.complete(false);
        if (!claim.accepted.isDone() && !claim.isOurs.getNow(true)) return NO;
        return claim.accepted.thenCompose(accepted -> accepted ? CompletableFuture.completedStage(YES) : NO);
    }
}
