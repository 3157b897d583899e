package dataswitch.actors.subscriber;

import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.DropReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Orders telegrams for radios by their turn, and sends to each cell no faster than its downlink allows. */
final class CellPacedSendOrder implements SendOrder {
    private static final Comparator<QueueEntry> BY_TURN = (a, b) -> Long.signum(a.turnNs() - b.turnNs());

    /** About how many bytes one message of a long text holds. */
    private static final int BYTES_PER_MESSAGE = 140;

    private final DownlinkPacing pacing;
    private final Runnable wake;
    private final DownlinkRateLimiter unpaced = new DownlinkRateLimiter(() -> 0);
    private final Map<DownlinkRateLimiter, Queue<QueueEntry>> byLimiter = new HashMap<>();
    private long lastQueuedNs;
    private long wakeNs;

    CellPacedSendOrder(DownlinkPacing pacing, Runnable wake) {
        this.pacing = pacing;
        this.wake = wake;
        this.lastQueuedNs = pacing.nowNs();
        this.wakeNs = lastQueuedNs;
    }

    @Override
    public void add(QueueEntry entry) {
        // Each entry gets a different time, so that entries of equal priority keep their order.
        lastQueuedNs += Math.max(1, pacing.nowNs() - lastQueuedNs);
        entry.assignTurn(lastQueuedNs, pacing.isInEmergency(entry.destination()));
        addFirst(entry);
    }

    @Override
    public void addFirst(QueueEntry entry) {
        DownlinkRateLimiter limiter = requireNonNullElse(pacing.limiterOf(entry.destination()), unpaced);
        byLimiter.computeIfAbsent(limiter, key -> new PriorityQueue<>(BY_TURN)).add(entry);
    }

    @Override
    public @Nullable QueueEntry take() {
        long nowNs = pacing.nowNs();
        long soonestNs = Long.MAX_VALUE;
        byLimiter.values().forEach(CellPacedSendOrder::dropSupersededHead);
        byLimiter.values().removeIf(Queue::isEmpty);
        List<Map.Entry<DownlinkRateLimiter, Queue<QueueEntry>>> cells = new ArrayList<>(byLimiter.entrySet());
        cells.sort(Comparator.comparing(cell -> cell.getValue().element(), BY_TURN));
        for (Map.Entry<DownlinkRateLimiter, Queue<QueueEntry>> cell : cells) {
            QueueEntry head = cell.getValue().element();
            long waitNs =
                    cell.getKey().tryAcquire(this, head.turnNs(), 1 + (head.size() - 1) / BYTES_PER_MESSAGE, nowNs);
            if (waitNs == 0) return cell.getValue().remove();
            soonestNs = Math.min(soonestNs, waitNs);
        }
        if (!cells.isEmpty() && (wakeNs - nowNs <= 0 || wakeNs - nowNs > soonestNs)) {
            wakeNs = nowNs + soonestNs;
            pacing.after(soonestNs, wake);
        }
        return null;
    }

    private static void dropSupersededHead(Queue<QueueEntry> waiting) {
        while (!waiting.isEmpty() && waiting.element().isSuperseded()) {
            waiting.remove().dropped(DropReason.SUPERSEDED);
        }
    }

    @Override
    public void remove(Predicate<QueueEntry> chosen, Consumer<QueueEntry> onRemoved) {
        List<QueueEntry> removed = new ArrayList<>();
        byLimiter.values().forEach(waiting -> waiting.removeIf(entry -> chosen.test(entry) && removed.add(entry)));
        removed.forEach(onRemoved);
    }

    @Override
    public boolean isEmpty() {
        return byLimiter.values().stream().allMatch(Queue::isEmpty);
    }
}
