package dataswitch.actors.subscriber;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the number of subscribers in memory within the budget. Idle queues are retired by the clock (second chance)
 * algorithm: a hand goes round a ring of all queues, and spares each queue that was used since its last visit. While
 * actors cannot start or stop fast enough, gateways wait.
 */
final class SubscriberPassivation {
    /** Bounds the mailboxes of the shard region and its shards. */
    private static final int MAX_UNANSWERED = 2048;

    private static final long ASK_AGAIN_NS = SECONDS.toNanos(2);

    /**
     * With this many steps the hand goes round once while the number of queues grows by 3 %. That is well within the
     * eighth of the limit that is kept free.
     */
    private static final int STEPS_PER_NEW_QUEUE = 32;

    private final MemoryBudget budget;
    private final LongSupplier clockNs;
    private final Consumer<String> startActor;
    private final Queue<SubscriberQueue> ring = new ArrayDeque<>();
    private final Map<String, Request> unanswered = new HashMap<>();
    /** Holds at most one waiter for each channel or peer. */
    private final List<CompletableFuture<Done>> waitingForRoom = new ArrayList<>();

    private int actors;
    private long stepsOwed;
    private boolean hasRetired;

    /** True while there is room and nothing to evict, so that a batch of known destinations takes no lock. */
    private volatile boolean isSettled;

    private record Request(SubscriberQueue queue, long atNs) {}

    /** {@code startActor} starts the sharded actor that has the given entity id. */
    SubscriberPassivation(MemoryBudget budget, LongSupplier clockNs, Consumer<String> startActor) {
        this.budget = budget;
        this.clockNs = clockNs;
        this.startActor = startActor;
    }

    synchronized void add(SubscriberQueue queue) {
        ring.add(queue);
        stepsOwed += STEPS_PER_NEW_QUEUE;
        isSettled = false;
    }

    synchronized void requestActor(SubscriberQueue queue) {
        if (queue.isDraining()) return;
        isSettled = false;
        String entityId = queue.entityId();
        unanswered.put(entityId, new Request(queue, clockNs.getAsLong()));
        startActor.accept(entityId);
    }

    synchronized @Nullable SubscriberQueue requestingQueue(String entityId) {
        Request request = unanswered.get(entityId);
        return request == null ? null : request.queue;
    }

    synchronized void endRequest(SubscriberQueue queue) {
        unanswered.computeIfPresent(queue.entityId(), (id, request) -> request.queue == queue ? null : request);
        releaseWaiters();
    }

    synchronized void actorStarted() {
        actors++;
    }

    synchronized void actorStopped() {
        actors--;
        releaseWaiters();
    }

    synchronized int actors() {
        return actors;
    }

    /**
     * Completes {@code waiter} when there is room for more actors. This runs on a socket thread, so its work is in
     * proportion to the number of new queues, never to the number of all queues.
     */
    void whenRoom(CompletableFuture<Done> waiter) {
        if (isSettled) waiter.complete(Done.done());
        else evictAndWait(waiter);
    }

    private synchronized void evictAndWait(CompletableFuture<Done> waiter) {
        evictExcess(Math.min(stepsOwed, 2L * ring.size()));
        stepsOwed = 0;
        waitingForRoom.add(waiter);
        releaseWaiters();
    }

    void tick(long nowNs) {
        evictExcess(2L * size());
        askAgain(nowNs);
    }

    /** Sharding delivers at most once, so a request that has gone unanswered is made again. */
    private synchronized void askAgain(long nowNs) {
        unanswered.values().removeIf(request -> request.queue.isDraining());
        for (Map.Entry<String, Request> asked : unanswered.entrySet()) {
            if (nowNs - asked.getValue().atNs < ASK_AGAIN_NS) continue;
            asked.setValue(new Request(asked.getValue().queue, nowNs));
            startActor.accept(asked.getKey());
        }
        releaseWaiters();
    }

    /**
     * Moves the hand over this fraction of the queues. A queue that was not used since the hand's last visit is
     * retired.
     */
    void sweep(double share) {
        // Step by step, so that no gateway waits for the lock while a large ring is swept.
        for (long steps = (long) Math.ceil(size() * share); steps > 0; steps--) step();
    }

    private synchronized int size() {
        return ring.size();
    }

    private void evictExcess(long maxSteps) {
        long highWater = budget.maxSubscribers() / 8 * 7;
        for (long steps = maxSteps; steps > 0 && size() > highWater; steps--) step();
    }

    private synchronized void step() {
        SubscriberQueue queue = ring.poll();
        if (queue == null) return;
        if (queue.retireIfIdle()) hasRetired = true;
        else ring.add(queue);
    }

    /** Whether a queue has been retired since the last call. */
    synchronized boolean hasRetiredAny() {
        boolean any = hasRetired;
        hasRetired = false;
        return any;
    }

    private void releaseWaiters() {
        int claimed = actors + unanswered.size();
        // Waiting helps only while retired actors are still stopping. The number of actors that have telegrams is
        // bounded by the memory for queues.
        boolean isFull =
                unanswered.size() >= MAX_UNANSWERED || (claimed >= budget.maxSubscribers() && claimed > ring.size());
        isSettled = !isFull && stepsOwed == 0;
        if (isFull) return;
        // This is safe with the lock held: completing a waiter only sends a message.
        waitingForRoom.forEach(waiter -> waiter.complete(Done.done()));
        waitingForRoom.clear();
    }
}
