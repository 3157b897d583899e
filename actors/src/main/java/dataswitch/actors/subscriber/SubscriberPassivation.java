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
 * Keeps the number of subscribers in memory within the budget. Idle ones are retired by the clock algorithm, which
 * gives a recently used one a second chance. While actors cannot start or stop fast enough, gateways wait.
 */
final class SubscriberPassivation {
    /** Bounds the mailboxes of the shard region and its shards. */
    private static final int MAX_UNANSWERED = 2048;

    private static final long ASK_AGAIN_NS = SECONDS.toNanos(2);

    /** So the hand goes round while the subscribers grow by 3 %, well within the eighth that is kept free. */
    private static final int STEPS_PER_NEW_QUEUE = 32;

    private final MemoryBudget budget;
    private final LongSupplier clockNs;
    private final Consumer<String> startActor;
    private final Queue<SubscriberQueue> ring = new ArrayDeque<>();
    private final Map<String, Request> unanswered = new HashMap<>();
    /** One for each link at most. */
    private final List<CompletableFuture<Done>> waitingForRoom = new ArrayList<>();

    private int actors;
    private long stepsOwed;

    private record Request(SubscriberQueue queue, long atNs) {}

    /** {@code startActor} starts the entity of an id. */
    SubscriberPassivation(MemoryBudget budget, LongSupplier clockNs, Consumer<String> startActor) {
        this.budget = budget;
        this.clockNs = clockNs;
        this.startActor = startActor;
    }

    synchronized void add(SubscriberQueue queue) {
        ring.add(queue);
        stepsOwed += STEPS_PER_NEW_QUEUE;
    }

    synchronized void requestActor(SubscriberQueue queue) {
        if (queue.isDraining()) return;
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

    /** It runs on a socket thread, so its work is in proportion to the new queues, never to all queues. */
    synchronized void whenRoom(CompletableFuture<Done> waiter) {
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

    /** Moves the clock's hand over this share of the subscribers. One that it finds idle twice running is retired. */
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
        if (queue != null && !queue.retireIfIdle()) ring.add(queue);
    }

    private void releaseWaiters() {
        int claimed = actors + unanswered.size();
        // Waiting helps only while retired actors are still stopping. Those with telegrams are bounded by their pool.
        if (unanswered.size() >= MAX_UNANSWERED || (claimed >= budget.maxSubscribers() && claimed > ring.size())) {
            return;
        }
        // Completing one only sends its stream a message.
        waitingForRoom.forEach(waiter -> waiter.complete(Done.done()));
        waitingForRoom.clear();
    }
}
