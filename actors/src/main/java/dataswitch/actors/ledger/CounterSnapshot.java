package dataswitch.actors.ledger;

import java.util.List;
import java.util.Map;

/**
 * The counters of one gateway or link at one moment.
 *
 * @param gateway as in the metrics: a gateway's id, or {@code link:NAME}
 * @param dropped by reason, without the reasons that have no drops
 * @param handedOn what went to other nodes or the store, minus what came from them
 * @param latency deliveries in each of the ledger's buckets, and then those beyond the last
 */
public record CounterSnapshot(
        String gateway,
        long received,
        long copied,
        long delivered,
        Map<String, Long> dropped,
        long queued,
        long stored,
        long handedOn,
        List<Long> latency) {}
