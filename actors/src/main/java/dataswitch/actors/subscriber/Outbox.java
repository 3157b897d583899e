package dataswitch.actors.subscriber;

import dataswitch.protocol.DropReason;
import dataswitch.streams.Departure;
import dataswitch.streams.Feed;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Predicate;

/**
 * Telegrams whose turn has come, waiting for one link to pull them. Each subscriber has at most the link's window in
 * here, which bounds it and makes subscribers take turns.
 */
public final class Outbox extends Feed<Departure> {
    private static final int BATCH_COUNT = 512;
    private static final int BATCH_BYTES = 256 << 10;

    private final Queue<Telegram> waiting = new ArrayDeque<>();
    private final int window;

    public Outbox(int window) {
        this.window = window;
    }

    /** False once the outbox is finished. */
    synchronized boolean takeFrom(SubscriberQueue queue) {
        if (isFinished()) return false;
        queue.moveTo(waiting, window);
        wakeStream();
        return true;
    }

    @Override
    protected synchronized List<Departure> takeBatch() {
        List<Departure> batch = new ArrayList<>(Math.min(waiting.size(), BATCH_COUNT));
        int bytes = 0;
        while (!waiting.isEmpty() && batch.size() < BATCH_COUNT && bytes < BATCH_BYTES) {
            Telegram telegram = waiting.remove();
            batch.add(telegram);
            bytes += telegram.size();
        }
        return batch;
    }

    /** For a link that is down or busy, and so does not pull. */
    public void dropExpired(long nowNs) {
        drop(telegram -> telegram.isExpired(nowNs), DropReason.EXPIRED);
    }

    public void dropAll(DropReason reason) {
        drop(telegram -> true, reason);
    }

    private synchronized void drop(Predicate<Telegram> doomed, DropReason reason) {
        for (int left = waiting.size(); left > 0; left--) {
            Telegram telegram = waiting.remove();
            if (doomed.test(telegram)) telegram.dropped(reason);
            else waiting.add(telegram);
        }
    }
}
