package dataswitch.actors.cluster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.telegram.Telegram;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Another node: its latest status, and the batches to and from it. */
final class Peer {
    /** The size limit of a batch. It is measured as memory is charged, which is more than the bytes on the wire. */
    static final int MAX_CREDIT_BYTES = 384 << 10;

    private static final long REPEAT_NS = MILLISECONDS.toNanos(500);
    /** Gateways do not wait for a peer that takes longer to answer. Otherwise a dead peer would stop every gateway. */
    private static final long MAX_ANSWER_WAIT_NS = SECONDS.toNanos(1);

    private final long uid;
    private final String address;
    private final Consumer<PeerMessage> post;
    private final ReplicationFeed replication;
    private final List<PeerMessage.OwnedShard> ownedShards = new ArrayList<>();
    private volatile PeerMessage.@Nullable Status status;
    private boolean upOrLeaving;
    private long confirmedNs;
    private List<ShardGate.InFlightTelegrams> inFlight = List.of();
    private PeerMessage.@Nullable Batch unanswered;
    private long firstSentNs;
    private long lastSentNs;
    private long sequence;

    private int creditBytes = MAX_CREDIT_BYTES;
    private long receivedSequence;
    private CompletableFuture<PeerMessage.Ack> answer = new CompletableFuture<>();

    /** Treats a new peer as having just confirmed this node's lease. */
    Peer(long uid, String address, Consumer<PeerMessage> post, long nowNs) {
        this.uid = uid;
        this.address = address;
        this.post = post;
        this.replication = new ReplicationFeed(post);
        this.confirmedNs = nowNs;
    }

    void onMessage(PeerMessage.Status latest) {
        status = latest;
        latest.echoNs().ifPresent(echoNs -> confirmedNs = echoNs - confirmedNs > 0 ? echoNs : confirmedNs);
        ownedShards.clear();
        ownedShards.addAll(latest.ownedShards());
    }

    /** Sends what waits for this peer's shards, if the previous batch has been acknowledged. */
    void sendBatch(long self, ShardTable shards, long nowNs) {
        if (unanswered != null) return;
        List<ShardGate.InFlightTelegrams> loaded = new ArrayList<>();
        long room = creditBytes;
        for (int i = 0; i < ownedShards.size() && room > 0; i++) {
            // A different shard goes first each time, so that a flood for one shard does not starve the others.
            PeerMessage.OwnedShard owned = ownedShards.get((int) ((sequence + i) % ownedShards.size()));
            ShardGate.InFlightTelegrams next = shards.named(owned.shard()).takeForOwner(owned.open(), room);
            if (next == null) continue;
            loaded.add(next);
            room -= next.bytes();
        }
        if (loaded.isEmpty()) return;
        inFlight = loaded;
        List<PeerMessage.ShardBatch> shardBatches = new ArrayList<>(loaded.size());
        for (ShardGate.InFlightTelegrams next : loaded) shardBatches.add(shardBatch(next, nowNs));
        unanswered = new PeerMessage.Batch(self, uid, ++sequence, shardBatches);
        firstSentNs = nowNs;
        lastSentNs = nowNs;
        post.accept(unanswered);
    }

    private static PeerMessage.ShardBatch shardBatch(ShardGate.InFlightTelegrams inFlight, long nowNs) {
        List<WireTelegram> items = new ArrayList<>(inFlight.telegrams().size());
        for (Telegram telegram : inFlight.telegrams()) items.add(WireTelegram.of(telegram, nowNs));
        return new PeerMessage.ShardBatch(inFlight.shard().name(), inFlight.fromPreviousOwner(), items);
    }

    /** Returns true if the batch was sent again. */
    boolean repeatIfDue(long nowNs) {
        if (unanswered == null || nowNs - lastSentNs < REPEAT_NS) return false;
        lastSentNs = nowNs;
        post.accept(unanswered);
        return true;
    }

    void onMessage(PeerMessage.Ack ack) {
        if (unanswered == null || ack.sequence() != sequence) return;
        creditBytes = Math.max(1, Math.min(MAX_CREDIT_BYTES, ack.creditBytes()));
        if (!ack.notOwned().isEmpty()) {
            ownedShards.removeIf(owned -> ack.notOwned().contains(owned.shard()));
        }
        endInFlight(shard -> !ack.notOwned().contains(shard));
    }

    /** Nobody knows whether a node that died received the last batch. A duplicate is better than a loss. */
    void takeBackInFlight() {
        endInFlight(shard -> false);
    }

    private void endInFlight(Predicate<String> taken) {
        inFlight.forEach(it -> it.shard().endInFlight(it, taken.test(it.shard().name())));
        inFlight = List.of();
        unanswered = null;
    }

    /** Passes each batch to {@code receive} only once. Sends the ack when it is ready, and again for each duplicate. */
    void onMessage(PeerMessage.Batch batch, Function<PeerMessage.Batch, CompletableFuture<PeerMessage.Ack>> receive) {
        if (batch.sequence() > receivedSequence) {
            receivedSequence = batch.sequence();
            answer = receive.apply(batch);
            answer.minimalCompletionStage().thenAccept(post);
        } else if (batch.sequence() == receivedSequence && answer.isDone()) {
            post.accept(answer.join());
        }
    }

    /** Returns how many telegrams wait for this peer. Returns 0 if no batch is in flight, or if the ack is overdue. */
    int backlog(ShardTable shards, long nowNs) {
        if (unanswered == null || nowNs - firstSentNs > MAX_ANSWER_WAIT_NS) return 0;
        int backlog = 0;
        for (PeerMessage.OwnedShard owned : ownedShards) {
            if (owned.open()) backlog += shards.named(owned.shard()).backlog();
        }
        return backlog;
    }

    void post(PeerMessage message) {
        post.accept(message);
    }

    Collection<PeerMessage.OwnedShard> ownedShards() {
        return ownedShards;
    }

    boolean owns(String shard) {
        return ownedShards.stream().anyMatch(owned -> owned.shard().equals(shard));
    }

    Optional<PeerMessage.Status> status() {
        return Optional.ofNullable(status);
    }

    Optional<PeerMessage.Profile> profile() {
        return status().map(PeerMessage.Status::profile);
    }

    /** Whether the peer has finished joining, so that it may own shards and counts towards the majority. */
    boolean isUpOrLeaving() {
        return upOrLeaving;
    }

    void setUpOrLeaving(boolean isUpOrLeaving) {
        upOrLeaving = isUpOrLeaving;
    }

    long confirmedNs() {
        return confirmedNs;
    }

    String address() {
        return address;
    }

    ReplicationFeed replication() {
        return replication;
    }
}
