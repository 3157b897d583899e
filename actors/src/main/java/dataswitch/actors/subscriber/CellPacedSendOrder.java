package dataswitch.actors.subscriber;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.transport.tetra.SdsSettings;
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
    private static final Comparator<Waiting> BY_TURN = (a, b) -> Long.signum(a.request.turnNs() - b.request.turnNs());

    private record Waiting(QueueEntry entry, DownlinkRateLimiter.Request request) {}

    private final DownlinkPacing pacing;
    private final Runnable wake;
    private final DownlinkRateLimiter unpaced = new DownlinkRateLimiter(() -> 0);
    private final Map<DownlinkRateLimiter, Queue<Waiting>> byLimiter = new HashMap<>();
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
        DownlinkRateLimiter limiter = pacing.limiterOf(entry.destination());
        var request =
                new DownlinkRateLimiter.Request(entry.turnNs(), limiter == null ? 1 : slotsOf(entry), entry.isUrgent());
        byLimiter
                .computeIfAbsent(requireNonNullElse(limiter, unpaced), key -> new PriorityQueue<>(BY_TURN))
                .add(new Waiting(entry, request));
    }

    private static int slotsOf(QueueEntry entry) {
        return entry.queue().gatewayQueues().gateway().transport() instanceof SdsSettings sds
                ? sds.downlinkSlots(entry.header().concat(entry.body()))
                : 1;
    }

    @Override
    public @Nullable QueueEntry take() {
        long nowNs = pacing.nowNs();
        long soonestNs = Long.MAX_VALUE;
        byLimiter.values().forEach(CellPacedSendOrder::dropSupersededHead);
        byLimiter.values().removeIf(Queue::isEmpty);
        List<Map.Entry<DownlinkRateLimiter, Queue<Waiting>>> cells = new ArrayList<>(byLimiter.entrySet());
        cells.sort(Comparator.comparing(cell -> cell.getValue().element(), BY_TURN));
        for (Map.Entry<DownlinkRateLimiter, Queue<Waiting>> cell : cells) {
            long waitNs = cell.getKey().tryAcquire(this, cell.getValue().element().request, nowNs);
            if (waitNs == 0) return cell.getValue().remove().entry;
            soonestNs = Math.min(soonestNs, waitNs);
        }
        if (!cells.isEmpty() && (wakeNs - nowNs <= 0 || wakeNs - nowNs > soonestNs)) {
            wakeNs = nowNs + soonestNs;
            pacing.after(soonestNs, wake);
        }
        return null;
    }

    private static void dropSupersededHead(Queue<Waiting> waiting) {
        while (!waiting.isEmpty() && waiting.element().entry.isSuperseded()) {
            waiting.remove().entry.dropped(DropReason.SUPERSEDED);
        }
    }

    @Override
    public void remove(Predicate<QueueEntry> chosen, Consumer<QueueEntry> onRemoved) {
        List<QueueEntry> removed = new ArrayList<>();
        byLimiter.values().forEach(waiting -> waiting.removeIf(it -> chosen.test(it.entry) && removed.add(it.entry)));
        removed.forEach(onRemoved);
    }

    @Override
    public boolean isEmpty() {
        return byLimiter.values().stream().allMatch(Queue::isEmpty);
    }
}
