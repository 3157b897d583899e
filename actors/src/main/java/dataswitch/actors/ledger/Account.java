package dataswitch.actors.ledger;

import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One gateway's part of the ledger. Every label is looked up once, here, so counting costs only an addition. */
public final class Account {
    private final String gateway;
    private final CounterDataPoint received;
    private final CounterDataPoint copied;
    private final CounterDataPoint delivered;
    private final List<CounterDataPoint> dropped;
    private final DistributionDataPoint latency;
    private final AtomicLong queued = new AtomicLong();
    private final AtomicLong stored = new AtomicLong();
    private final LongAdder handedIn = new LongAdder();
    private final LongAdder handedOut = new LongAdder();
    private final AtomicReferenceArray<Subscriber> lastDropped = new AtomicReferenceArray<>(DropReason.values().length);

    Account(
            String gateway,
            CounterDataPoint received,
            CounterDataPoint copied,
            CounterDataPoint delivered,
            Function<DropReason, CounterDataPoint> dropped,
            DistributionDataPoint latency) {
        this.gateway = gateway;
        this.received = received;
        this.copied = copied;
        this.delivered = delivered;
        this.dropped = Arrays.stream(DropReason.values()).map(dropped).toList();
        this.latency = latency;
    }

    public void received(int count) {
        received.inc(count);
    }

    public void copied(int count) {
        copied.inc(count);
    }

    public void enqueued() {
        queued.incrementAndGet();
    }

    /** Call after counting the telegram's fate, so that an empty queue means that the ledger is complete. */
    public void dequeued() {
        queued.decrementAndGet();
    }

    /** The switch itself was the telegram's destination. */
    public void consumed() {
        delivered.inc();
    }

    public void delivered(long latencyNs) {
        delivered.inc();
        latency.observe((double) latencyNs / 1e9);
    }

    /** {@code subscriber} is the one on this gateway: the sender of an arrival, the destination of a delivery. */
    @SuppressWarnings("EnumOrdinal") // A private index, never stored.
    public void dropped(DropReason reason, @Nullable Subscriber subscriber) {
        lastDropped.lazySet(reason.ordinal(), subscriber);
        dropped.get(reason.ordinal()).inc();
    }

    /** For an arrival that never reached the gateway's actor. */
    public void refused(DropReason reason, @Nullable Subscriber sender) {
        received(1);
        dropped(reason, sender);
    }

    /** A telegram has come from another node or from the store. */
    public void handedIn() {
        handedIn.increment();
    }

    public void handedOut() {
        handedOut.increment();
    }

    /** As {@link #enqueued}, for a telegram that waits on disk. */
    public void stored() {
        stored.incrementAndGet();
    }

    public void unstored() {
        stored.decrementAndGet();
    }

    public long queuedInMemory() {
        return queued.get();
    }

    long queued() {
        return queued.get() + stored.get();
    }

    long storedCount() {
        return stored.get();
    }

    long handedInCount() {
        return handedIn.sum();
    }

    long handedOutCount() {
        return handedOut.sum();
    }

    String gateway() {
        return gateway;
    }

    long receivedCount() {
        return received.getLongValue();
    }

    long copiedCount() {
        return copied.getLongValue();
    }

    long deliveredCount() {
        return delivered.getLongValue();
    }

    long droppedCount() {
        return dropped.stream().mapToLong(CounterDataPoint::getLongValue).sum();
    }

    @SuppressWarnings("EnumOrdinal")
    long droppedCount(DropReason reason) {
        return dropped.get(reason.ordinal()).getLongValue();
    }

    @SuppressWarnings("EnumOrdinal")
    @Nullable
    Subscriber lastDropped(DropReason reason) {
        return lastDropped.get(reason.ordinal());
    }
}
