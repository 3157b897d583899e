package dataswitch.actors.air;

import dataswitch.actors.location.LocationEvent;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;

/**
 * The events that wait for a {@link CellSchedulerActor}. They do not go through the actor's mailbox, because this queue
 * has a limit, and because a report can wait for the actor's next turn.
 */
final class CellInbox {
    private static final int CAPACITY = 16_384;

    private final BlockingQueue<LocationEvent> events = new ArrayBlockingQueue<>(CAPACITY);
    private final Runnable wakeActor;
    private final Runnable onOverflow;

    CellInbox(Runnable wakeActor, Runnable onOverflow) {
        this.wakeActor = wakeActor;
        this.onOverflow = onOverflow;
    }

    /** Any thread may call. Only a poll wakes the actor, since a client is waiting for its answer. */
    void offer(LocationEvent event) {
        if (!events.offer(event)) onOverflow.run();
        if (event instanceof LocationEvent.Poll) wakeActor.run();
    }

    /** Only the actor calls. Events that arrive during the call wait for the next call, so that the turn ends. */
    void drainTo(Consumer<LocationEvent> handler) {
        for (int left = events.size(); left > 0; left--) handler.accept(events.remove());
    }
}
