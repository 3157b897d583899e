package dataswitch.streams;

import java.util.ArrayList;
import java.util.List;

/** Buffers arrivals between a channel and its stream. The channel stops reading while the buffer is full. */
public final class ArrivalBuffer extends BatchSource<Arrival> {
    private static final int FULL_COUNT = 1024;
    private static final int FULL_BYTES = 1 << 20;

    private final ReadBudget budget;
    private final Runnable onEmptied;
    private List<Arrival> waiting = List.of();
    private long bytes;

    /** {@code onEmptied} runs, on any thread, each time the buffer has been emptied. */
    public ArrivalBuffer(ReadBudget budget, Runnable onEmptied) {
        this.budget = budget;
        this.onEmptied = onEmptied;
    }

    public synchronized void add(List<? extends Arrival> arrivals) {
        long added = 0;
        if (waiting.isEmpty()) waiting = new ArrayList<>(arrivals.size());
        for (Arrival arrival : arrivals) {
            waiting.add(arrival);
            if (arrival instanceof Arrival.Received received) {
                added += received.telegram().size();
            }
        }
        budget.take(added);
        bytes += added;

        wakeStreams();
    }

    public synchronized boolean isFull() {
        return waiting.size() >= FULL_COUNT || bytes >= FULL_BYTES || (bytes > 0 && budget.isExhausted());
    }

    @Override
    protected synchronized List<Arrival> takeBatch() {
        if (waiting.isEmpty()) return List.of();
        List<Arrival> batch = waiting;
        waiting = List.of();
        budget.release(bytes);
        bytes = 0;
        onEmptied.run();
        return batch;
    }
}
