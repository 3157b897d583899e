package dataswitch.actors.ledger;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.protocol.DropReason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Turns the ledger's drops into log lines. The first drop for a gateway and reason is logged promptly. Later drops are
 * summed, and logged at most once a minute.
 */
public final class DropWarnings {
    private static final long GAP_NS = MINUTES.toNanos(1);
    private static final int MAX_LINES = 5;

    private record Kind(String gateway, DropReason reason) {}

    private record LastWarning(long count, long atNs) {}

    private final Ledger ledger;
    private final Map<Kind, LastWarning> lastWarnings = new HashMap<>();

    public DropWarnings(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Returns the lines that are due, up to a limit. The other lines wait for the next call. */
    public List<String> due(long nowNs) {
        List<String> lines = new ArrayList<>();
        for (GatewayCounters counters : ledger.all()) {
            for (DropReason reason : DropReason.values()) {
                GatewayCounters.Drops drops = counters.dropped(reason);
                long count = drops.count.sum();
                if (count == 0 || lines.size() == MAX_LINES) continue;
                Kind kind = new Kind(counters.label, reason);
                LastWarning last = lastWarnings.getOrDefault(kind, new LastWarning(0, nowNs - GAP_NS));
                if (count == last.count() || nowNs - last.atNs() < GAP_NS) continue;
                lastWarnings.put(kind, new LastWarning(count, nowNs));
                lines.add("gateway %s dropped %s as %s (last subscriber: %s)"
                        .formatted(
                                counters.label,
                                count - last.count(),
                                reason,
                                Objects.toString(drops.lastSubscriber, "unknown")));
            }
        }
        return lines;
    }
}
