package dataswitch.actors.cluster;

import dataswitch.actors.subscriber.DestinationShard;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.telegram.Telegram;
import dataswitch.protocol.DropReason;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/**
 * One shard as this node sees it. While another node owns the shard, its telegrams wait here for {@link PeerTransfer}.
 * Routing and changes of owner take the same lock, so each telegram comes clearly before or after a change.
 */
final class ShardGate implements DestinationShard {
    /** Whether this node owns the shard. */
    enum State {
        ELSEWHERE,
        /** This node owns the shard, but the former owner may still hold telegrams that must go first. */
        OPENING,
        OPEN,
        CLOSING
    }

    private final String name;
    private final InTransitAccounting inTransit;
    private final Deque<Telegram> waiting = new ArrayDeque<>();
    /** What this node held in its queues when it last gave the shard up. */
    private final Deque<Telegram> handOffQueue = new ArrayDeque<>();

    private volatile State state = State.ELSEWHERE;
    private long term;
    private long waitingBytes;
    private boolean hasInFlight;
    private boolean isHandOffInFlight;
    private @Nullable CompletableFuture<Done> released;

    ShardGate(String name, InTransitAccounting inTransit) {
        this.name = name;
        this.inTransit = inTransit;
    }

    /** Returns true if the telegram now waits to be sent to the shard's owner. */
    synchronized boolean route(Telegram telegram) {
        if (state == State.OPEN) {
            inTransit.queueRegistry().enqueue(name, telegram, null);
            return false;
        }

        if (!inTransit.tryHold(telegram, waitingBytes)) return false;
        waiting.add(telegram);
        waitingBytes += MemoryBudget.costOf(telegram);
        return true;
    }

    /** Runs {@code enqueue} if the shard takes such telegrams now. */
    synchronized boolean runIfOpen(boolean fromPreviousOwner, Runnable enqueue) {
        boolean takes = state == State.OPEN || (fromPreviousOwner && state == State.OPENING);
        if (takes) enqueue.run();
        return takes;
    }

    synchronized void grant() {
        state = State.OPENING;
        term = ThreadLocalRandom.current().nextLong();
        released = null;
    }

    /** Returns false while a batch is in flight, because that batch may come back and must then go first. */
    synchronized boolean open() {
        if (hasInFlight || state != State.OPENING) return false;
        for (Deque<Telegram> telegrams : List.of(handOffQueue, waiting)) {
            for (Telegram telegram = telegrams.poll(); telegram != null; telegram = telegrams.poll()) {
                inTransit.enqueue(name, telegram);
            }
        }
        waitingBytes = 0;
        state = State.OPEN;
        return true;
    }

    synchronized CompletionStage<Done> askToRelease() {
        if (released == null) released = new CompletableFuture<>();
        return released;
    }

    /** A shard that is still opening opens first, or two former owners' telegrams would mix. */
    synchronized boolean startClosing() {
        if (released == null || state != State.OPEN) return false;
        state = State.CLOSING;
        return true;
    }

    /** The {@link ShardOwnerActor} has stopped, perhaps before the shard was released, as when a hand-off times out. */
    synchronized void end() {
        if (state == State.ELSEWHERE || state == State.CLOSING) return;
        askToRelease();
        state = State.OPEN;
    }

    synchronized void addHandOff(List<Telegram> telegrams) {
        telegrams.forEach(inTransit::hold);
        handOffQueue.addAll(telegrams);
    }

    synchronized void closed() {
        if (state == State.CLOSING) state = State.ELSEWHERE;
        if (released != null) released.complete(Done.done());
    }

    /** Whether a new owner can open without overtaking anything here. */
    synchronized boolean isCleared() {
        return state == State.ELSEWHERE && handOffQueue.isEmpty() && !(hasInFlight && isHandOffInFlight);
    }

    /**
     * Returns the next telegrams for the owner, at least one, or null if none can go. This node answers for them until
     * {@link #endInFlight}.
     */
    synchronized @Nullable InFlightTelegrams takeForOwner(boolean ownerIsOpen, long maxBytes) {
        Deque<Telegram> from = handOffQueue.isEmpty() && ownerIsOpen ? waiting : handOffQueue;
        if (hasInFlight || state != State.ELSEWHERE || from.isEmpty()) return null;
        List<Telegram> telegrams = new ArrayList<>();
        long bytes = 0;
        do {
            Telegram telegram = from.remove();
            telegrams.add(telegram);
            bytes += MemoryBudget.costOf(telegram);
        } while (!from.isEmpty() && bytes < maxBytes);
        boolean fromPreviousOwner = from == handOffQueue;
        hasInFlight = true;
        isHandOffInFlight = fromPreviousOwner;
        if (!fromPreviousOwner) waitingBytes -= bytes;
        return new InFlightTelegrams(this, fromPreviousOwner, telegrams, bytes);
    }

    /** Telegrams that have left for the owner. */
    record InFlightTelegrams(ShardGate shard, boolean fromPreviousOwner, List<Telegram> telegrams, long bytes) {}

    synchronized void endInFlight(InFlightTelegrams inFlight, boolean taken) {
        hasInFlight = false;
        if (taken) {
            inFlight.telegrams.forEach(inTransit::handedOut);
            return;
        }
        for (int i = inFlight.telegrams.size() - 1; i >= 0; i--) {
            (inFlight.fromPreviousOwner ? handOffQueue : waiting).addFirst(inFlight.telegrams.get(i));
        }
        if (!inFlight.fromPreviousOwner) waitingBytes += inFlight.bytes;
    }

    /** Drops telegrams from the head of both queues, up to the first telegram that does not match. */
    synchronized void drop(Predicate<Telegram> shouldDrop, DropReason reason) {
        while (!handOffQueue.isEmpty() && shouldDrop.test(handOffQueue.element())) {
            inTransit.drop(handOffQueue.remove(), reason);
        }
        while (!waiting.isEmpty() && shouldDrop.test(waiting.element())) {
            waitingBytes -= MemoryBudget.costOf(waiting.element());
            inTransit.drop(waiting.remove(), reason);
        }
    }

    synchronized int backlog() {
        return waiting.size() + handOffQueue.size() + (hasInFlight ? 1 : 0);
    }

    synchronized long term() {
        return term;
    }

    State state() {
        return state;
    }

    @Override
    public boolean isOpen() {
        return state == State.OPEN;
    }

    @Override
    public void runIfOpen(Runnable action) {
        runIfOpen(false, action);
    }

    @Override
    public String name() {
        return name;
    }
}
