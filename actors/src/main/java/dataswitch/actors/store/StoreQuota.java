package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * One application can fill at most 80 % of a shared store, so that others can still write: an application may hold at
 * most four times what is still free. That limit can apply only when the store is over 80 % full, so only then are the
 * bytes of each application counted.
 */
final class StoreQuota {
    private static final int FACTOR = 4;
    private static final long LEAST_COUNT_GAP_NS = SECONDS.toNanos(1);
    /** A count reads every row, so it may take only this fraction of the store's time. */
    private static final int COUNT_TIME_DIVISOR = 10;

    private final LongSupplier clockNs;
    /** The bytes at the last count, plus what this node has added since. */
    private final Map<String, Long> bytesByApplication = new HashMap<>();

    private long nextCountNs;

    StoreQuota(LongSupplier clockNs) {
        this.clockNs = clockNs;
        this.nextCountNs = clockNs.getAsLong();
    }

    /** Returns the rule that decides which telegrams of one commit fit. The store holds about {@code usedBytes}. */
    TelegramTable.Room roomFor(
            List<Telegram> batch, long usedBytes, long maxBytes, SwitchSettings settings, TelegramTable table)
            throws SQLException {
        long filledBytes =
                usedBytes + batch.stream().mapToLong(StoredRow::sizeOf).sum();
        if (batch.isEmpty() || filledBytes <= mostForOne(maxBytes - filledBytes) || !isShared(settings)) {
            return (telegram, used) -> used + StoredRow.sizeOf(telegram) <= maxBytes;
        }
        if (clockNs.getAsLong() - nextCountNs >= 0) count(settings, table);
        return (telegram, used) -> {
            String application = applicationOf(telegram.destination().port(), settings);
            long own = Math.min(used, bytesByApplication.getOrDefault(application, 0L)) + StoredRow.sizeOf(telegram);
            boolean fits = own <= mostForOne(maxBytes - used - StoredRow.sizeOf(telegram));
            if (fits) bytesByApplication.put(application, own);
            return fits;
        };
    }

    private static double mostForOne(long freeBytes) {
        return (double) FACTOR * (double) freeBytes;
    }

    private static boolean isShared(SwitchSettings settings) {
        return settings.gateways().values().stream()
                        .filter(gateway -> gateway.storeAndForward().isPresent())
                        .map(gateway -> gateway.application().name())
                        .distinct()
                        .count()
                > 1;
    }

    private void count(SwitchSettings settings, TelegramTable table) throws SQLException {
        long startedNs = clockNs.getAsLong();
        bytesByApplication.clear();
        table.bytesByGateway()
                .forEach((gatewayId, bytes) ->
                        bytesByApplication.merge(applicationOf(gatewayId, settings), bytes, Long::sum));
        nextCountNs = startedNs + Math.max(LEAST_COUNT_GAP_NS, COUNT_TIME_DIVISOR * (clockNs.getAsLong() - startedNs));
    }

    /** Empty for a gateway that a reload has removed. */
    private static String applicationOf(int gatewayId, SwitchSettings settings) {
        GatewaySettings gateway = settings.gateways().get(gatewayId);
        return gateway == null ? "" : gateway.application().name();
    }
}
