package dataswitch.actors.ledger;

import java.util.List;
import java.util.Map;

/**
 * One account at one moment.
 *
 * @param gateway as in the metrics: a port, or {@code link:NAME}
 * @param dropped by reason, leaving out those with none
 * @param handedOn what went to other nodes or the store, less what came from them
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
