package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.Subscriber;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Applies {@code queue.max-count} and {@code queue.max-bytes} to telegrams before they are stored. A destination's
 * backlog is counted in the store about once a second, and this node's own additions are added to that count. So in a
 * cluster a backlog can pass its bound by what the other nodes store in one second.
 */
final class BacklogBounds {
    private static final long COUNT_LIFE_NS = SECONDS.toNanos(1);

    /** A backlog near its bound is counted again sooner, but counting takes at most this fraction of the time. */
    private static final int COUNT_TIME_DIVISOR = 10;

    private static final TelegramTable.BacklogSize EMPTY = new TelegramTable.BacklogSize(0, 0);

    private final LongSupplier clockNs;
    private final Map<Address, TelegramTable.BacklogSize> sizes = new HashMap<>();
    private long clearedNs;
    private long nextRecountNs;

    BacklogBounds(LongSupplier clockNs) {
        this.clockNs = clockNs;
        this.clearedNs = clockNs.getAsLong();
        this.nextRecountNs = clearedNs;
    }

    /** Call it before each commit. */
    void count(List<Telegram> batch, SwitchSettings settings, TelegramTable table) throws SQLException {
        long startNs = clockNs.getAsLong();
        if (startNs - clearedNs > COUNT_LIFE_NS) {
            sizes.clear();
            clearedNs = startNs;
        }
        if (startNs - nextRecountNs >= 0) forgetThoseThatMayOverflow(batch, settings);
        Map<Integer, List<Subscriber>> unknown = new HashMap<>();
        for (Telegram telegram : batch) {
            if (sizes.putIfAbsent(telegram.destination(), EMPTY) != null) continue;
            unknown.computeIfAbsent(telegram.gatewayId(), first -> new ArrayList<>())
                    .add(telegram.destination().subscriber());
        }
        if (unknown.isEmpty()) return;
        for (Map.Entry<Integer, List<Subscriber>> gateway : unknown.entrySet()) {
            sizes.putAll(table.backlogSizes(gateway.getKey(), gateway.getValue()));
        }
        nextRecountNs = startNs + COUNT_TIME_DIVISOR * (clockNs.getAsLong() - startNs);
    }

    private void forgetThoseThatMayOverflow(List<Telegram> batch, SwitchSettings settings) {
        long batchBytes = batch.stream().mapToLong(Telegram::size).sum();
        for (Telegram telegram : batch) {
            if (!fits(telegram.destination(), batch.size(), batchBytes, settings)) sizes.remove(telegram.destination());
        }
    }

    /** For a transaction that has failed. */
    void forgetAll() {
        sizes.clear();
    }

    /** The first telegram of a backlog always fits. */
    boolean fits(Telegram telegram, SwitchSettings settings) {
        return sizeOf(telegram.destination()).count() == 0
                || fits(telegram.destination(), 1, telegram.size(), settings);
    }

    private boolean fits(Address destination, int count, long bytes, SwitchSettings settings) {
        GatewaySettings gateway = settings.gateways().get(destination.port());
        TelegramTable.BacklogSize size = sizeOf(destination);
        return gateway == null
                || (size.count() + count <= gateway.queue().maxCount()
                        && size.bytes() + bytes <= gateway.queue().maxBytes());
    }

    void add(Telegram telegram) {
        TelegramTable.BacklogSize size = sizeOf(telegram.destination());
        sizes.put(
                telegram.destination(),
                new TelegramTable.BacklogSize(size.count() + 1, size.bytes() + telegram.size()));
    }

    private TelegramTable.BacklogSize sizeOf(Address destination) {
        return sizes.getOrDefault(destination, EMPTY);
    }
}
