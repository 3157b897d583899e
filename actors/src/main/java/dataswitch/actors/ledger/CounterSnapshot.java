package dataswitch.actors.ledger;

import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The counters of one gateway or link at one moment.
 *
 * @param gateway as in the metrics: a gateway's id, or {@code link:NAME}
 * @param deliveredOwn those of the delivered that the switch itself has made, such as delivery reports
 * @param dropped by reason, without the reasons that have no drops
 * @param handedOn what went to other nodes or the store, minus what came from them
 * @param latency deliveries in each of the ledger's buckets, and then those beyond the last
 */
public record CounterSnapshot(
        String gateway,
        long received,
        long copied,
        long delivered,
        long deliveredOwn,
        Map<String, Long> dropped,
        long queued,
        long stored,
        long handedOn,
        List<Long> latency) {
    /** Null for a link, and for a gateway that these settings no longer have. */
    public @Nullable GatewaySettings gatewayIn(SwitchSettings settings) {
        return gateway.startsWith("link:") ? null : settings.gateways().get(Integer.valueOf(gateway));
    }

    public long droppedInAll() {
        return dropped.values().stream().mapToLong(Long::longValue).sum();
    }

    /** What was counted after the earlier snapshot, if there is one. What is queued and stored stays as it is. */
    public CounterSnapshot since(@Nullable CounterSnapshot earlier) {
        if (earlier == null) return this;
        Map<String, Long> drops = new HashMap<>(dropped);
        earlier.dropped.forEach((reason, count) -> drops.merge(reason, -count, Long::sum));
        drops.values().removeIf(count -> count == 0);
        return new CounterSnapshot(
                gateway,
                received - earlier.received,
                copied - earlier.copied,
                delivered - earlier.delivered,
                deliveredOwn - earlier.deliveredOwn,
                drops,
                queued,
                stored,
                handedOn - earlier.handedOn,
                IntStream.range(0, latency.size())
                        .mapToObj(i -> latency.get(i) - (i < earlier.latency.size() ? earlier.latency.get(i) : 0))
                        .toList());
    }
}
