package dataswitch.actors.ledger;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** One gateway's part of the ledger. Every label is looked up once, here, so counting costs only an addition. */
final class GatewayCounters {
    final String label;

    /** Whether its series of drops and latency are shown while they are still zero. */
    final boolean showsZeros;

    final CounterDataPoint received;
    final CounterDataPoint copied;
    final CounterDataPoint delivered;
    final LongAdder deliveredOwn = new LongAdder();
    final LatencyHistogram latency = new LatencyHistogram();
    final QueueDepth depth = new QueueDepth();
    final LongAdder handedIn = new LongAdder();
    final LongAdder handedOut = new LongAdder();
    private final Map<DropReason, Drops> dropped = new EnumMap<>(DropReason.class);

    /** The drops of one reason. The log names the last subscriber. */
    static final class Drops {
        final LongAdder count = new LongAdder();
        volatile @Nullable Subscriber lastSubscriber;
    }

    GatewayCounters(String label, LedgerMetrics metrics, boolean showsZeros) {
        this.showsZeros = showsZeros;
        this.label = label;
        this.received = metrics.received.labelValues(label);
        this.copied = metrics.copied.labelValues(label);
        this.delivered = metrics.delivered.labelValues(label);

        for (DropReason reason : DropReason.values()) dropped.put(reason, new Drops());
    }

    Drops dropped(DropReason reason) {
        return requireNonNull(dropped.get(reason));
    }

    long droppedCount() {
        return dropped.values().stream().mapToLong(drops -> drops.count.sum()).sum();
    }

    /** What went to other nodes or the store, minus what came from them. */
    long handedOn() {
        return handedOut.sum() - handedIn.sum();
    }

    CounterSnapshot snapshot() {
        Map<String, Long> byReason = new TreeMap<>();
        dropped.forEach((reason, drops) -> {
            if (drops.count.sum() > 0) byReason.put(reason.toString(), drops.count.sum());
        });
        return new CounterSnapshot(
                label,
                received.getLongValue(),
                copied.getLongValue(),
                delivered.getLongValue(),
                deliveredOwn.sum(),
                byReason,
                depth.total(),
                depth.stored(),
                handedOn(),
                latency.counts());
    }
}
