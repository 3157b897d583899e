package dataswitch.actors.subscriber;

import dataswitch.protocol.DropReason;
import dataswitch.streams.Departure;
import dataswitch.streams.Feed;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Telegrams whose turn has come, waiting for a link to pull them. Each subscriber has at most the link's window in
 * here, which bounds it and makes subscribers take turns.
 */
public final class Outbox extends Feed<Departure> {
    private static final int BATCH_COUNT = 512;
    private static final int BATCH_BYTES = 256 << 10;

    private final Deque<Telegram> waiting = new ArrayDeque<>();
    private final int window;
    private final int batchCount;
    private volatile BooleanSupplier mayDeliver = () -> true;

    private Outbox(int window, int batchCount) {
        this.window = window;
        this.batchCount = batchCount;
    }

    public static Outbox batching(int window) {
        return new Outbox(window, BATCH_COUNT);
    }

    /** For slow links, none of which may take what another could send sooner. */
    public static Outbox oneAtATime() {
        return new Outbox(1, 1);
    }

    /** False once the outbox is finished. */
    synchronized boolean putBack(Telegram telegram, boolean first) {
        if (isFinished()) return false;
        if (first) waiting.addFirst(telegram);
        else waiting.addLast(telegram);
        wakeStreams();
        return true;
    }

    /** The links get nothing while the answer is no. Call it again when the answer has turned to yes. */
    synchronized void guardBy(BooleanSupplier lease) {
        mayDeliver = lease;
        wakeStreams();
    }

    /** Gives the telegrams of recalled queues back to them. */
    void recall() {
        remove(telegram -> telegram.queue().isRecalled(), Telegram::returned);
    }

    public synchronized boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** False once the outbox is finished. */
    synchronized boolean takeFrom(SubscriberQueue queue) {
        if (isFinished()) return false;
        queue.moveTo(waiting, window);
        wakeStreams();
        return true;
    }

    @Override
    protected synchronized List<Departure> takeBatch() {
        if (waiting.isEmpty() || !mayDeliver.getAsBoolean()) return List.of();
        List<Departure> batch = new ArrayList<>(Math.min(waiting.size(), batchCount));
        int bytes = 0;
        while (!waiting.isEmpty() && batch.size() < batchCount && bytes < BATCH_BYTES) {
            Telegram telegram = waiting.remove();
            batch.add(telegram);
            bytes += telegram.size();
        }
        return batch;
    }

    /** For a link that is down or busy, and so does not pull. */
    public void dropExpired(long nowNs) {
        remove(telegram -> telegram.isExpired(nowNs), telegram -> telegram.dropped(DropReason.EXPIRED));
    }

    public void dropAll(DropReason reason) {
        remove(telegram -> true, telegram -> telegram.dropped(reason));
    }

    private synchronized void remove(Predicate<Telegram> chosen, Consumer<Telegram> settle) {
        for (int left = waiting.size(); left > 0; left--) {
            Telegram telegram = waiting.remove();
            if (chosen.test(telegram)) settle.accept(telegram);
            else waiting.add(telegram);
        }
    }
}
