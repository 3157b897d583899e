package dataswitch.actors.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.actors.cluster.ClusterRpc;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.store.Database;
import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.app.Send;
import dataswitch.streams.app.SendResult;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * Sends a telegram only once for each idempotency key, whichever nodes its repeats come to.
 *
 * <p>A node claims the key, and then asks all other nodes for it. So of two nodes that get the key at once, at least
 * one sees the other's claim, and backs off. An accepted key is given to every node before the client is answered, so
 * it outlives any node. A node that does not answer counts as not having the key: a duplicate is better than a loss.
 */
public final class IdempotentSender {
    private static final String ACTOR_NAME = "idempotency";
    private static final Duration ANSWER_TIME = Duration.ofSeconds(2);
    private static final int TRIES = 40;
    private static final int LONGEST_BACK_OFF_MS = 200;
    private static final int TICKS_PER_SWEEP = 60;

    /** A key takes about 200 bytes, so the keys can take a twentieth of the heap. */
    private static final int MAX_KEYS =
            (int) Math.min(1_000_000, Runtime.getRuntime().maxMemory() / 4000);

    /** What became of a request with a key. */
    public sealed interface Result {}

    /** One result for each telegram. A telegram that was accepted before has its first id. */
    public record Answered(List<SendResult> results) implements Result {}

    /** Nothing was sent. */
    public enum Conflict implements Result {
        /** The key was first used with other content. */
        REUSED,
        /** Another request with the key is not answered yet. */
        IN_PROGRESS
    }

    private record Request(Address client, List<Send> sends, List<KeyedSend> keys, boolean waitsForDisk) {}

    private final KnownKeys known = new KnownKeys(MAX_KEYS);
    private final StoredKeys stored;
    private final Submitter submitter;
    private final ClusterRpc rpc;
    private final boolean sharesDatabase;
    private final InstantSource clock;
    private volatile boolean isUsed;
    private long ticks;

    public IdempotentSender(
            ActorSystem<?> system,
            Submitter submitter,
            Database database,
            boolean sharesDatabase,
            InstantSource clock,
            Failures failures) {
        this.sharesDatabase = sharesDatabase;
        this.submitter = submitter;
        this.clock = clock;
        this.stored = new StoredKeys(database, clock, MAX_KEYS);
        this.rpc = new ClusterRpc(system, ACTOR_NAME, this::answer, failures, Component.CLIENTS);
    }

    /** If {@code waitsForDisk}, the answer comes only when the key would outlive a crash. */
    public CompletionStage<Result> send(Address client, String key, List<Send> sends, boolean waitsForDisk) {
        isUsed = true;
        List<KeyedSend> keys = IntStream.range(0, sends.size())
                .mapToObj(i -> KeyedSend.of(client, key, i, sends.get(i)))
                .toList();
        return attempt(new Request(client, sends, keys, waitsForDisk), TRIES);
    }

    private CompletionStage<Result> attempt(Request request, int triesLeft) {
        CompletionStage<Result> result = known.tryClaim(request.keys)
                ? askAll(request.keys)
                        .thenCompose(found -> sendUnknown(request, found))
                        .whenComplete((done, failure) -> known.release(request.keys))
                : CompletableFuture.completedStage(Conflict.IN_PROGRESS);
        return result.thenCompose(outcome -> {
            if (outcome != Conflict.IN_PROGRESS || triesLeft == 1) return CompletableFuture.completedStage(outcome);
            Executor later = CompletableFuture.delayedExecutor(
                    1 + ThreadLocalRandom.current().nextInt(LONGEST_BACK_OFF_MS), MILLISECONDS);
            return CompletableFuture.completedFuture(request)
                    .thenComposeAsync(again -> attempt(again, triesLeft - 1), later);
        });
    }

    /**
     * Gives every node the keys that have an id. Returns what the nodes know of the others, except for this request's
     * own claim.
     */
    private CompletionStage<List<KeyedSend>> askAll(List<KeyedSend> keys) {
        return rpc.ask(any -> true, KeyedSend.write(keys), ANSWER_TIME)
                .thenApply(replies -> replies.stream()
                        .flatMap(reply -> reply.answer().filter(answer -> !answer.isEmpty()).stream()
                                .flatMap(answer -> KeyedSend.read(answer).stream())
                                .filter(found -> found.id() != null || !reply.isSelf()))
                        .toList());
    }

    private CompletionStage<Bytes> answer(Bytes request) {
        Map<Boolean, List<KeyedSend>> byHasId =
                KeyedSend.read(request).stream().collect(Collectors.partitioningBy(key -> key.id() != null));
        List<KeyedSend> fromPeer = known.addAccepted(requireNonNull(byHasId.get(true)));
        if (!sharesDatabase && !fromPeer.isEmpty()) {
            isUsed = true;
            stored.add(fromPeer);
        }
        return CompletableFuture.completedStage(KeyedSend.write(known.find(requireNonNull(byHasId.get(false)))));
    }

    private CompletionStage<Result> sendUnknown(Request request, List<KeyedSend> found) {
        Map<UUID, KeyedSend> byKey = new HashMap<>();
        found.forEach(key -> byKey.merge(key.key(), key, (one, other) -> one.id() != null ? one : other));
        SendResult[] results = new SendResult[request.sends.size()];
        List<Integer> unknown = new ArrayList<>();
        for (int i = 0; i < results.length; i++) {
            KeyedSend earlier = byKey.get(request.keys.get(i).key());
            if (earlier == null) {
                unknown.add(i);
            } else if (earlier.content() != request.keys.get(i).content()) {
                return CompletableFuture.completedStage(Conflict.REUSED);
            } else if (earlier.id() == null) {
                return CompletableFuture.completedStage(Conflict.IN_PROGRESS);
            } else {
                results[i] = new SendResult.Accepted(earlier.id());
            }
        }
        return submitter
                .send(request.client, unknown.stream().map(request.sends::get).toList(), true)
                .thenCompose(fresh -> {
                    List<KeyedSend> accepted = new ArrayList<>();
                    for (int i = 0; i < fresh.size(); i++) {
                        results[unknown.get(i)] = fresh.get(i);
                        if (fresh.get(i) instanceof SendResult.Accepted yes) {
                            accepted.add(request.keys.get(unknown.get(i)).acceptedAs(yes.id()));
                        }
                    }
                    return remember(accepted, request.waitsForDisk).thenApply(done -> new Answered(List.of(results)));
                });
    }

    private CompletionStage<Done> remember(List<KeyedSend> accepted, boolean waitsForDisk) {
        if (accepted.isEmpty()) return CompletableFuture.completedStage(Done.done());
        known.addAccepted(accepted);
        CompletionStage<Done> written = stored.add(accepted);
        CompletionStage<Done> shared = askAll(accepted).thenApply(nothing -> Done.done());
        return waitsForDisk
                ? shared.thenCompose(done -> written.toCompletableFuture()
                        .copy()
                        .completeOnTimeout(done, ANSWER_TIME.toMillis(), MILLISECONDS))
                : shared;
    }

    /** Reads the keys of earlier runs. */
    public CompletionStage<Done> load() {
        return stored.load(known::addAccepted);
    }

    /** One thread calls this about once a second. */
    public void tick() {
        if (++ticks % TICKS_PER_SWEEP != 0) return;
        known.removeExpired(MILLISECONDS.toNanos(clock.millis()));
        if (isUsed) stored.sweep();
    }

    public CompletionStage<Void> close() {
        return stored.close();
    }
}
