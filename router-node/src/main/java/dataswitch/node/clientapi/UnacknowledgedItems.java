package dataswitch.node.clientapi;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.streams.app.ClientExchange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The items that one WebSocket was sent and has not acknowledged, and when they are due again. Not thread-safe. */
final class UnacknowledgedItems {
    private static final long ACK_TIME_NS = SECONDS.toNanos(30);

    /** When each item was written, the oldest first. */
    private final Map<String, Long> writtenNs = new LinkedHashMap<>(2);

    private long advancedNs;

    UnacknowledgedItems(long nowNs) {
        this.advancedNs = nowNs;
    }

    /** {@code nowNs} is boxed, so that the items of one page share it. */
    void onWritten(String id, Long nowNs) {
        // Beyond the window, the older items have left the inbox in another way.
        if (writtenNs.size() >= 2 * ClientExchange.WINDOW) {
            writtenNs.remove(writtenNs.keySet().iterator().next());
        }
        writtenNs.putIfAbsent(id, nowNs);
    }

    void onAcknowledged(List<String> ids, long nowNs) {
        if (!writtenNs.isEmpty() && ids.contains(writtenNs.keySet().iterator().next())) advancedNs = nowNs;
        ids.forEach(writtenNs::remove);
    }

    /** Whether the oldest item has waited too long since it became the oldest. */
    boolean areDue(long nowNs) {
        return nowNs - advancedNs >= ACK_TIME_NS
                && !writtenNs.isEmpty()
                && nowNs - writtenNs.values().iterator().next() >= ACK_TIME_NS;
    }

    void clear() {
        writtenNs.clear();
    }
}
