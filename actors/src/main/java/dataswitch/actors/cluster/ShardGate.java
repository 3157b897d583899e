package dataswitch.actors.cluster;

import dataswitch.actors.routing.RoutingDecision;
import dataswitch.actors.subscriber.Routed;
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
 * One shard as this node sees it. While the node does not own it, its telegrams wait here for the courier. Its lock
 * orders every telegram against a change of owner.
 */
final class ShardGate {
    /** This node's part in it. */
    enum State {
        ELSEWHERE,
        /** Ours, but its former owner may still hold telegrams that go first. */
        OPENING,
        OPEN,
        CLOSING
    }

    private final String name;
    private final InTransitAccounting inTransit;
    private final Deque<Routed> waiting = new ArrayDeque<>();
    /** What this node held in its queues when it last gave the shard up. */
    private final Deque<Routed> estate = new ArrayDeque<>();

    private volatile State state = State.ELSEWHERE;
    private long term;
    private long waitingBytes;
    private boolean travelling;
    private boolean estateTravels;
    private @Nullable CompletableFuture<Done> vacated;

    ShardGate(String name, InTransitAccounting inTransit) {
        this.name = name;
        this.inTransit = inTransit;
    }

    /** True if the telegram now waits for the courier. */
    synchronized boolean route(RoutingDecision.Deliver delivery, long arrivedNs) {
        if (state == State.OPEN) {
            inTransit.queueRegistry().enqueue(name, delivery, arrivedNs, null);
            return false;
        }
        Routed telegram = new Routed(delivery, arrivedNs);
        if (!inTransit.tryHold(telegram, waitingBytes)) return false;
        waiting.add(telegram);
        waitingBytes += telegram.cost();
        return true;
    }

    /** Runs {@code enqueue} if the shard takes such telegrams now. */
    synchronized boolean admit(boolean inherited, Runnable enqueue) {
        boolean takes = state == State.OPEN || (inherited && state == State.OPENING);
        if (takes) enqueue.run();
        return takes;
    }

    synchronized void grant() {
        state = State.OPENING;
        term = ThreadLocalRandom.current().nextLong();
        vacated = null;
    }

    /** False while a parcel is out, since it may come back and must then go first. */
    synchronized boolean open() {
        if (travelling || state != State.OPENING) return false;
        for (Deque<Routed> telegrams : List.of(estate, waiting)) {
            for (Routed telegram = telegrams.poll(); telegram != null; telegram = telegrams.poll()) {
                inTransit.enqueue(name, telegram);
            }
        }
        waitingBytes = 0;
        state = State.OPEN;
        return true;
    }

    synchronized CompletionStage<Done> askToVacate() {
        if (vacated == null) vacated = new CompletableFuture<>();
        return vacated;
    }

    /** A shard that is still opening opens first, or two former owners' telegrams would mix. */
    synchronized boolean startClosing() {
        if (vacated == null || state != State.OPEN) return false;
        state = State.CLOSING;
        return true;
    }

    /** The keeper has stopped, perhaps without asking, as when its hand-off times out. */
    synchronized void end() {
        if (state == State.ELSEWHERE || state == State.CLOSING) return;
        askToVacate();
        state = State.OPEN;
    }

    synchronized void bequeath(List<Routed> telegrams) {
        telegrams.forEach(inTransit::hold);
        estate.addAll(telegrams);
    }

    synchronized void closed() {
        if (state == State.CLOSING) state = State.ELSEWHERE;
        if (vacated != null) vacated.complete(Done.done());
    }

    /** Whether a new owner can open without overtaking anything here. */
    synchronized boolean isCleared() {
        return state == State.ELSEWHERE && estate.isEmpty() && !(travelling && estateTravels);
    }

    /** The next telegrams for the owner, at least one if any can go. They stay this node's until {@link #settle}. */
    synchronized InFlightTelegrams load(boolean ownerIsOpen, long maxBytes) {
        Deque<Routed> from = estate.isEmpty() && ownerIsOpen ? waiting : estate;
        List<Routed> telegrams = new ArrayList<>();
        long bytes = 0;
        while (!travelling && state == State.ELSEWHERE && !from.isEmpty() && bytes < maxBytes) {
            Routed telegram = from.remove();
            telegrams.add(telegram);
            bytes += telegram.cost();
        }
        boolean inherited = from == estate;
        if (!telegrams.isEmpty()) {
            travelling = true;
            estateTravels = inherited;
        }
        if (!inherited) waitingBytes -= bytes;
        return new InFlightTelegrams(this, inherited, telegrams, bytes);
    }

    /** Telegrams that have left for the owner. */
    record InFlightTelegrams(ShardGate shard, boolean inherited, List<Routed> telegrams, long bytes) {}

    synchronized void settle(InFlightTelegrams inFlight, boolean taken) {
        travelling = false;
        if (taken) {
            inFlight.telegrams.forEach(inTransit::handedOut);
            return;
        }
        for (int i = inFlight.telegrams.size() - 1; i >= 0; i--) {
            (inFlight.inherited ? estate : waiting).addFirst(inFlight.telegrams.get(i));
        }
        if (!inFlight.inherited) waitingBytes += inFlight.bytes;
    }

    /** Drops from the head for as long as the telegrams are doomed. */
    synchronized void drop(Predicate<Routed> doomed, DropReason reason) {
        while (!estate.isEmpty() && doomed.test(estate.element())) inTransit.drop(estate.remove(), reason);
        while (!waiting.isEmpty() && doomed.test(waiting.element())) {
            waitingBytes -= waiting.element().cost();
            inTransit.drop(waiting.remove(), reason);
        }
    }

    synchronized int backlog() {
        return waiting.size() + estate.size() + (travelling ? 1 : 0);
    }

    synchronized long term() {
        return term;
    }

    State state() {
        return state;
    }

    String name() {
        return name;
    }
}
