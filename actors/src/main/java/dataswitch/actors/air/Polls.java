package dataswitch.actors.air;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.Address;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The single reports that clients have asked of a cell's radios, and the rounds of those that are polled regularly. */
final class Polls {
    private static final int MAX_WAITING = 10_000;
    private static final long PATIENCE_MS = MINUTES.toMillis(1);

    /** The shortest time between two reports that the standard allows. */
    private static final long FLOOR_MS = SECONDS.toMillis(10);

    private static final double BURST = 5;

    private record Asked(long askedMs, long floorMs) {}

    private final Consumer<Order> orders;
    private final Map<Address, Asked> emergencies = new LinkedHashMap<>();
    private final Map<Address, Asked> ordinary = new LinkedHashMap<>();
    private final Map<Address, Long> polledMs = new HashMap<>();
    private final Map<Steered, Long> roundsDueMs = new LinkedHashMap<>();
    private double allowance = BURST;
    private long advancedMs;

    Polls(Consumer<Order> orders) {
        this.orders = orders;
    }

    /** False if too many wait. Requests for one radio share a poll. */
    boolean ask(Address radio, boolean emergency, boolean fast, long nowMs) {
        Map<Address, Asked> waiting = emergency ? emergencies : ordinary;
        if (waiting.size() >= MAX_WAITING) return false;
        waiting.put(radio, new Asked(nowMs, fast ? SECONDS.toMillis(1) : FLOOR_MS));
        return true;
    }

    /** Starts, changes or ends a radio's rounds. */
    void follow(Steered radio, long nowMs) {
        if (Steered.isPolledAt(radio.toldS())) {
            roundsDueMs.put(radio, nowMs + Math.floorMod(radio.lot(), 1000L * radio.toldS()));
        } else {
            roundsDueMs.remove(radio);
        }
    }

    void forget(Steered radio) {
        roundsDueMs.remove(radio);
    }

    /** Sends what is due. {@code spareRate} limits the single polls that are no emergency. */
    void advance(double spareRate, long nowMs) {
        allowance = Math.min(BURST, allowance + spareRate * Math.max(0, nowMs - advancedMs) / 1000);
        advancedMs = nowMs;
        polledMs.values().removeIf(timeMs -> nowMs - timeMs >= FLOOR_MS);
        emergencies.entrySet().removeIf(entry -> tryPoll(entry, Order.Kind.EMERGENCY_POLL, nowMs));
        ordinary.entrySet()
                .removeIf(entry -> nowMs - entry.getValue().askedMs > PATIENCE_MS
                        || (allowance >= 1 && tryPoll(entry, Order.Kind.POLL, nowMs)));
        roundsDueMs.replaceAll((radio, dueMs) -> {
            if (dueMs > nowMs) return dueMs;
            orders.accept(new Order(radio.address(), Order.Kind.POLL, 0));
            long intervalMs = 1000L * radio.toldS();
            return dueMs + ((nowMs - dueMs) / intervalMs + 1) * intervalMs;
        });
    }

    private boolean tryPoll(Map.Entry<Address, Asked> entry, Order.Kind kind, long nowMs) {
        Long lastMs = polledMs.get(entry.getKey());
        if (lastMs != null && nowMs - lastMs < entry.getValue().floorMs) return false;
        polledMs.put(entry.getKey(), nowMs);
        if (kind == Order.Kind.POLL) allowance--;
        orders.accept(new Order(entry.getKey(), kind, 0));
        return true;
    }

    long nextDueMs(long nowMs) {
        long singles = emergencies.isEmpty() && ordinary.isEmpty() ? Long.MAX_VALUE : nowMs + 100;
        return roundsDueMs.values().stream().reduce(singles, Math::min);
    }
}
