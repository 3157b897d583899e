package dataswitch.actors.subscriber;

import dataswitch.protocol.DropReason;
import dataswitch.streams.BatchSource;
import dataswitch.streams.Departure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The telegrams that are next to be sent, waiting for a channel to pull them. Each destination has at most
 * {@code window} telegrams here. That bounds the outbox, and makes the destinations take turns.
 */
public final class Outbox extends BatchSource<Departure> {
    private static final int BATCH_COUNT = 512;
    private static final int BATCH_BYTES = 256 << 10;

    private record Spacing(DownlinkRateLimiter limiter, DownlinkPacing pacing) {}

    private final SendOrder waiting;
    private final Consumer<QueueEntry> addWaiting;
    private final int window;
    private final boolean slides;
    private IntSupplier batchCount;
    private @Nullable Spacing spacing;
    private boolean wakePlanned;
    private volatile BooleanSupplier mayDeliver = () -> true;

    private Outbox(int window, boolean slides, int batchCount, Function<Runnable, SendOrder> order) {
        this.slides = slides;
        this.waiting = order.apply(this::wake);
        this.addWaiting = waiting::add;
        this.window = window;
        this.batchCount = () -> batchCount;
    }

    public static Outbox batching(int window) {
        return new Outbox(window, false, BATCH_COUNT, wake -> new SendOrder.InOrder());
    }

    /** For shared links. A link takes only one telegram, because another link may be able to send the next sooner. */
    public static Outbox oneAtATime() {
        return new Outbox(1, false, 1, wake -> new SendOrder.InOrder());
    }

    /** As {@link #oneAtATime}, for radios. */
    public static Outbox paced(DownlinkPacing pacing) {
        return new Outbox(1, false, 1, wake -> new CellPacedSendOrder(pacing, wake));
    }

    /**
     * For an order that itself keeps each destination's telegrams in sequence. A destination then gets a new telegram
     * for each that is settled.
     */
    static Outbox sliding(int window, SendOrder order) {
        return new Outbox(window, true, 0, wake -> order);
    }

    /** Whether a queue that has this many telegrams here, or with a link, may move more. */
    boolean hasRoomAfter(int unsettled) {
        return unsettled == 0 || (slides && unsettled < window);
    }

    /**
     * Asks {@code count} for the size of each batch. It is called with the outbox's lock held, so it must take no lock.
     */
    public synchronized void sizeBatchesBy(IntSupplier count) {
        batchCount = count;
    }

    /** Unless the gap is zero, telegrams leave one by one and this far apart, and their destinations take turns. */
    public synchronized void setMinGap(Duration gap, DownlinkPacing pacing) {
        spacing = gap.isZero() ? null : new Spacing(new DownlinkRateLimiter(gap::toNanos), pacing);
        wake();
    }

    private boolean isDue(Spacing paced) {
        long waitNs = paced.limiter.tryAcquire(waiting, DownlinkRateLimiter.Request.ONE_SLOT, paced.pacing.nowNs());
        if (waitNs > 0 && !wakePlanned) {
            wakePlanned = true;
            paced.pacing.after(waitNs, this::wake);
        }
        return waitNs == 0;
    }

    private synchronized void wake() {
        wakePlanned = false;
        wakeStreams();
    }

    /** Returns false once the outbox is finished. */
    synchronized boolean putBack(QueueEntry entry, boolean first) {
        if (isFinished()) return false;
        if (entry.isBlocked()) entry.dropped(DropReason.BLOCKED);
        else if (first) {
            waiting.addFirst(entry);
        } else waiting.add(entry);
        wakeStreams();
        return true;
    }

    /**
     * No channel gets a telegram while {@code lease} is false. Call this again when the lease is back, to wake the
     * channels.
     */
    synchronized void guardBy(BooleanSupplier lease) {
        mayDeliver = lease;
        waiting.onResumed();
        wakeStreams();
    }

    /** Returns telegrams to their queues, if those queues are being drained for a hand-off. */
    void returnDraining() {
        remove(entry -> entry.queue().isDraining(), QueueEntry::returned);
    }

    public synchronized boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Returns false once the outbox is finished. */
    synchronized boolean takeFrom(SubscriberQueue queue) {
        if (isFinished()) return false;
        queue.moveTo(addWaiting, spacing == null ? window : 1);
        if (!slides) wakeStreams();
        return true;
    }

    @Override
    protected synchronized List<Departure> takeBatch() {
        if (waiting.isEmpty() || !mayDeliver.getAsBoolean() || (spacing != null && !isDue(spacing))) return List.of();
        List<Departure> batch = new ArrayList<>();
        int bytes = 0;
        int most = spacing == null ? batchCount.getAsInt() : 1;
        while (batch.size() < most && bytes < BATCH_BYTES) {
            QueueEntry entry = waiting.take();
            if (entry == null) break;
            batch.add(entry);
            bytes += entry.size();
        }
        return batch;
    }

    /** Drops expired and superseded telegrams. A link that is down or busy does not pull, so it would not drop them. */
    public void dropExpired(long nowNs) {
        remove(entry -> entry.isExpired(nowNs), entry -> entry.dropped(DropReason.EXPIRED));
        remove(QueueEntry::isSuperseded, entry -> entry.dropped(DropReason.SUPERSEDED));
    }

    public void dropAll(DropReason reason) {
        drop(entry -> true, reason);
    }

    /** Returns how many telegrams were dropped. */
    int drop(Predicate<QueueEntry> chosen, DropReason reason) {
        AtomicInteger count = new AtomicInteger();
        remove(chosen, entry -> {
            entry.dropped(reason);
            count.incrementAndGet();
        });
        return count.get();
    }

    private synchronized void remove(Predicate<QueueEntry> chosen, Consumer<QueueEntry> onRemoved) {
        waiting.remove(chosen, onRemoved);
    }
}
