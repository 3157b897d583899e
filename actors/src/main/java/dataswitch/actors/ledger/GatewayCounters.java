package dataswitch.actors.ledger;

import dataswitch.actors.trace.RecentDrops;
import dataswitch.actors.trace.TraceEvent;
import dataswitch.actors.trace.TraceStep;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.actors.trace.Tracer;
import dataswitch.config.Refusal;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One gateway's part of the ledger. Every label is looked up once, here, so counting costs only an addition. */
public final class GatewayCounters {
    /** Its series in the metrics. */
    record Series(
            CounterDataPoint received,
            CounterDataPoint copied,
            CounterDataPoint delivered,
            Function<DropReason, CounterDataPoint> dropped,
            DistributionDataPoint latency) {}

    private final TraceStep.Place place;
    private final Tracer tracer;
    private final RecentDrops recentDrops;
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

    GatewayCounters(TraceStep.Place place, Series series, Tracer tracer, RecentDrops recentDrops) {
        this.place = place;
        this.tracer = tracer;
        this.recentDrops = recentDrops;
        this.received = series.received;
        this.copied = series.copied;
        this.delivered = series.delivered;
        this.dropped = Arrays.stream(DropReason.values()).map(series.dropped).toList();
        this.latency = series.latency;
    }

    /** Ask before making a step, so that it costs nothing while nobody watches. */
    public boolean isTraced() {
        return tracer.isOn();
    }

    public void trace(TracedTelegram subject, TraceEvent event) {
        tracer.tell(tracer.step(place, subject, event));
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
    public void consumed(TracedTelegram subject) {
        delivered.inc();
        if (isTraced()) trace(subject, TraceEvent.Plain.LOCATED);
    }

    public void delivered(long latencyNs) {
        delivered.inc();
        latency.observe((double) latencyNs / 1e9);
    }

    /** For a telegram that was to leave through this gateway. */
    public void dropped(DropReason reason, TracedTelegram subject) {
        count(new TraceEvent.Dropped(reason, null), subject, subject.destination());
    }

    /** For one that arrived at it. */
    public void rejected(DropReason reason, @Nullable Refusal refusal, TracedTelegram subject) {
        count(new TraceEvent.Dropped(reason, refusal), subject, subject.source());
    }

    /** For an arrival that never reached the gateway's actor. */
    public void lostOnArrival(DropReason reason, @Nullable Subscriber sender) {
        received(1);
        rejected(
                reason,
                null,
                new TracedTelegram(
                        TracedTelegram.UNTRACED,
                        sender == null ? null : new Address(sender, place.gateway()),
                        null,
                        null));
    }

    @SuppressWarnings("EnumOrdinal") // A private index, never stored.
    private void count(TraceEvent.Dropped drop, TracedTelegram subject, @Nullable Address onThisGateway) {
        TraceStep step = tracer.step(place, subject, drop);
        recentDrops.add(drop.reason(), step);
        if (isTraced()) tracer.tell(step);
        lastDropped.lazySet(drop.reason().ordinal(), onThisGateway == null ? null : onThisGateway.subscriber());
        dropped.get(drop.reason().ordinal()).inc();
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
        return place.label();
    }

    public TraceStep.Place place() {
        return place;
    }

    RecentDrops recentDrops() {
        return recentDrops;
    }

    CounterSnapshot figures(List<Long> latencyBuckets) {
        Map<String, Long> drops = new TreeMap<>();
        for (DropReason reason : DropReason.values()) {
            if (droppedCount(reason) > 0) drops.put(reason.toString(), droppedCount(reason));
        }
        return new CounterSnapshot(
                gateway(),
                receivedCount(),
                copiedCount(),
                deliveredCount(),
                drops,
                queued(),
                storedCount(),
                handedOutCount() - handedInCount(),
                latencyBuckets);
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
