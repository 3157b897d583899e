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

/** Telegrams for radios: by their turn, and each cell's no faster than its downlink allows. */
final class PacedLineup implements Lineup {
    private static final Comparator<Telegram> BY_TURN = (a, b) -> Long.signum(a.turnNs() - b.turnNs());

    /** About what one message of a long text holds. */
    private static final int BYTES_PER_MESSAGE = 140;

    private final Pacer pacer;
    private final Runnable wake;
    private final Lane unpaced = new Lane(() -> 0);
    private final Map<Lane, Queue<Telegram>> byLane = new HashMap<>();
    private long lastQueuedNs;
    private long wakeNs;

    PacedLineup(Pacer pacer, Runnable wake) {
        this.pacer = pacer;
        this.wake = wake;
        this.lastQueuedNs = pacer.nowNs();
        this.wakeNs = lastQueuedNs;
    }

    @Override
    public void add(Telegram telegram) {
        // No two alike, so that equals keep their order.
        lastQueuedNs += Math.max(1, pacer.nowNs() - lastQueuedNs);
        telegram.lineUp(lastQueuedNs, pacer.isInEmergency(telegram.destination()));
        addFirst(telegram);
    }

    @Override
    public void addFirst(Telegram telegram) {
        Lane lane = requireNonNullElse(pacer.laneOf(telegram.destination()), unpaced);
        byLane.computeIfAbsent(lane, key -> new PriorityQueue<>(BY_TURN)).add(telegram);
    }

    @Override
    public @Nullable Telegram take() {
        long nowNs = pacer.nowNs();
        long soonestNs = Long.MAX_VALUE;
        byLane.values().forEach(PacedLineup::dropSupersededHead);
        byLane.values().removeIf(Queue::isEmpty);
        List<Map.Entry<Lane, Queue<Telegram>>> lanes = new ArrayList<>(byLane.entrySet());
        lanes.sort(Comparator.comparing(lane -> lane.getValue().element(), BY_TURN));
        for (Map.Entry<Lane, Queue<Telegram>> lane : lanes) {
            Telegram head = lane.getValue().element();
            long waitNs = lane.getKey().ask(this, head.turnNs(), 1 + (head.size() - 1) / BYTES_PER_MESSAGE, nowNs);
            if (waitNs == 0) return lane.getValue().remove();
            soonestNs = Math.min(soonestNs, waitNs);
        }
        if (!lanes.isEmpty() && (wakeNs - nowNs <= 0 || wakeNs - nowNs > soonestNs)) {
            wakeNs = nowNs + soonestNs;
            pacer.after(soonestNs, wake);
        }
        return null;
    }

    private static void dropSupersededHead(Queue<Telegram> waiting) {
        while (!waiting.isEmpty() && waiting.element().isSuperseded()) {
            waiting.remove().dropped(DropReason.SUPERSEDED);
        }
    }

    @Override
    public void remove(Predicate<Telegram> chosen, Consumer<Telegram> settle) {
        List<Telegram> removed = new ArrayList<>();
        byLane.values()
                .forEach(waiting -> waiting.removeIf(telegram -> chosen.test(telegram) && removed.add(telegram)));
        removed.forEach(settle);
    }

    @Override
    public boolean isEmpty() {
        return byLane.values().stream().allMatch(Queue::isEmpty);
    }
}
