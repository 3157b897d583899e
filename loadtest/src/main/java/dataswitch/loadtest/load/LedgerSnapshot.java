package dataswitch.loadtest.load;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.TreeMap;

/**
 * The switch's ledger, or its change during a trial.
 *
 * @param deliveredOwn those of the delivered that the switch itself has made: reports, receipts and orders to radios
 * @param waiting telegrams that are queued, stored, or between nodes
 * @param kernelDropped datagrams that the kernel discarded before the ledger could count them, only on the node that
 *     was asked
 */
public record LedgerSnapshot(
        long received,
        long copied,
        long delivered,
        long deliveredOwn,
        Map<String, Long> dropped,
        long waiting,
        long kernelDropped) {
    public LedgerSnapshot since(LedgerSnapshot before) {
        Map<String, Long> reasons = new TreeMap<>(dropped);
        before.dropped.forEach((reason, count) -> reasons.merge(reason, -count, Long::sum));
        reasons.values().removeIf(count -> count == 0);
        return new LedgerSnapshot(
                received - before.received,
                copied - before.copied,
                delivered - before.delivered,
                deliveredOwn - before.deliveredOwn,
                reasons,
                waiting - before.waiting,
                kernelDropped - before.kernelDropped);
    }

    long allDropped() {
        return dropped.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Returns the drops by reason as text, which is empty if nothing was dropped. */
    String reasons() {
        return dropped.entrySet().stream()
                .map(reason -> FigureFormat.count(reason.getValue()) + " " + reason.getKey())
                .collect(joining(", "));
    }
}
