package dataswitch.node.emergency;

import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Bytes;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * Keeps the books of all nodes alike. In one exchange a node sends a peer its changes since their last exchange, and
 * gets the peer's. So a quiet cluster exchanges nothing but two numbers, and a node that was away catches up.
 */
final class EmergencyPeers {
    /** The name of the RPC actor. It is part of the protocol between nodes. */
    private static final String SERVICE = "emergencies";

    /** Entries in one message, which then fits in {@link ClusterRpc#MAX_BYTES} even with the longest notes. */
    private static final int PAGE = 200;

    private static final Duration ANSWER_TIME = Duration.ofSeconds(3);

    /** {@code after} counts the changes of the peer's {@code run}. A run is one life of one node. */
    record Request(long run, long after, List<Emergency> entries) {}

    record Answer(long run, EmergencyBook.Changes changes) {}

    private final long ownRun = new SecureRandom().nextLong();
    private final EmergencyBook book;
    private final Runnable onMerged;
    private final Executor executor;
    private final ClusterRpc rpc;
    private final Map<String, Peer> peers = new ConcurrentHashMap<>();

    /** {@code onMerged} is called whenever entries from another node have been merged. */
    EmergencyPeers(ActorSystem<?> system, EmergencyBook book, Runnable onMerged, Executor executor, Failures failures) {
        this.executor = executor;
        this.book = book;
        this.onMerged = onMerged;
        this.rpc = new ClusterRpc(
                system,
                SERVICE,
                request -> CompletableFuture.completedStage(request).thenApply(this::answer),
                failures,
                Component.ADMIN);
    }

    private Bytes answer(Bytes packed) {
        Request request = Json.unpack(packed, Request.class).orElseThrow();
        merge(request.entries);
        return Json.pack(new Answer(ownRun, book.changesAfter(request.run == ownRun ? request.after : 0, PAGE)));
    }

    private void merge(List<Emergency> entries) {
        if (entries.isEmpty()) return;
        book.merge(entries);
        onMerged.run();
    }

    /** Starts an exchange with each other node. The result waits for those that have answered their last exchange. */
    CompletableFuture<Void> exchange() {
        List<String> members = rpc.otherNames();
        peers.keySet().retainAll(members);
        List<CompletableFuture<Void>> awaited = new ArrayList<>();
        for (String member : members) {
            Peer peer = peers.computeIfAbsent(member, Peer::new);
            CompletableFuture<Void> done = peer.exchange.run().toCompletableFuture();
            if (!peer.isSilent) awaited.add(done);
        }
        return CompletableFuture.allOf(awaited.toArray(CompletableFuture<?>[]::new));
    }

    /** The members that have not answered their last exchange. A node of release 0.1.0 never answers. */
    List<String> silent() {
        return peers.values().stream()
                .filter(peer -> peer.isSilent)
                .map(peer -> peer.name)
                .sorted()
                .toList();
    }

    /** Its exchanges run one after the other. */
    private final class Peer {
        private final String name;
        private final SerialTask<Void> exchange = new SerialTask<>(this::exchangeAll, executor);
        private volatile boolean isSilent;
        private long run;
        private long receivedUpTo;
        private long sentUpTo;

        Peer(String name) {
            this.name = name;
        }

        private CompletableFuture<Void> exchangeAll() {
            return exchangePage().handle((done, failure) -> {
                isSilent = failure != null;
                return null;
            });
        }

        private CompletableFuture<Void> exchangePage() {
            EmergencyBook.Changes own = book.changesAfter(sentUpTo, isSilent ? 0 : PAGE);
            return rpc.ask(name, Json.pack(new Request(run, receivedUpTo, own.entries())), ANSWER_TIME)
                    .toCompletableFuture()
                    .thenComposeAsync(
                            packed -> {
                                Answer answer =
                                        Json.unpack(packed, Answer.class).orElseThrow();
                                merge(answer.changes.entries());
                                // A peer that has restarted asks for all entries itself, so none is sent again.
                                run = answer.run;
                                receivedUpTo = answer.changes.upTo();
                                sentUpTo = own.upTo();
                                isSilent = false;
                                return own.more() || answer.changes.more()
                                        ? exchangePage()
                                        : CompletableFuture.completedFuture(null);
                            },
                            executor);
        }
    }
}
