package dataswitch.actors.recording;

import dataswitch.config.RecordingSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.recording.Recorded;
import dataswitch.protocol.recording.RecordingCodec;
import dataswitch.streams.Arrival;
import dataswitch.streams.FailureListener;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The bounded queue between the gateways and the disk. Any thread may offer, and only one thread writes. */
final class RecordingQueue {
    private static final int OVERHEAD_BYTES = 160;
    private static final int BATCH_BYTES = 256 << 10;

    /** One gateway's counters. Each telegram that is offered is counted in exactly one counter. */
    record Counts(int gateway, LongAdder written, LongAdder queueFull, LongAdder writeFailed) {
        Counts(int gateway) {
            this(gateway, new LongAdder(), new LongAdder(), new LongAdder());
        }
    }

    private record Entry(Counts counts, Arrival.Received arrival) {}

    private final Queue<Entry> queue = new ConcurrentLinkedQueue<>();
    private final AtomicLong queuedBytes = new AtomicLong();
    private final long limitBytes;
    private final RecordingSink sink;
    private final InstantSource wallClock;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private volatile @Nullable String failure;

    RecordingQueue(
            long limitBytes,
            RecordingSink sink,
            InstantSource wallClock,
            LongSupplier clockNs,
            FailureListener failures) {
        this.limitBytes = limitBytes;
        this.sink = sink;
        this.wallClock = wallClock;
        this.clockNs = clockNs;
        this.failures = failures;
    }

    /** Never blocks. The last telegram accepted may exceed the limit, so a telegram of any size can be recorded. */
    void offer(Counts counts, Arrival.Received arrival) {
        if (queuedBytes.get() >= limitBytes) {
            counts.queueFull.increment();
            return;
        }
        queuedBytes.addAndGet(charge(arrival));
        queue.add(new Entry(counts, arrival));
    }

    private static long charge(Arrival.Received arrival) {
        return (long) arrival.telegram().size() + OVERHEAD_BYTES;
    }

    boolean isEmpty() {
        return queuedBytes.get() == 0;
    }

    /** Why the last write failed, or null if it did not. */
    @Nullable
    String failure() {
        return failure;
    }

    /**
     * Writes one batch, and returns true if more entries wait. It never throws, so the recorder's thread cannot die: a
     * batch that fails is counted and dropped.
     */
    boolean write(RecordingSettings settings) {
        if (queue.isEmpty()) return false;
        List<Entry> batch = new ArrayList<>();
        boolean written = false;
        try {
            sink.append(settings, takeBatch(settings, batch));
            written = true;
            failure = null;
        } catch (IOException | UncheckedIOException e) {
            failure = e.toString();
        } catch (RuntimeException | Error e) {
            failure = e.toString();
            failures.onFailure(e);
            // The first entry may be the cause, and must not block the queue for ever.
            if (batch.isEmpty()) batch.add(queue.remove());
        }
        for (Entry done : batch) {
            (written ? done.counts.written : done.counts.writeFailed).increment();
            queuedBytes.addAndGet(-charge(done.arrival));
        }
        return !queue.isEmpty();
    }

    /** Moves at least one entry from the queue to {@code batch}, and more while they fit. Returns their bytes. */
    private ByteBuffer takeBatch(RecordingSettings settings, List<Entry> batch) {
        long epochAtZeroNs = Instant.EPOCH.until(wallClock.instant(), ChronoUnit.NANOS) - clockNs.getAsLong();
        long room = Math.min(BATCH_BYTES, sink.room(settings));
        List<Bytes> encoded = new ArrayList<>();
        int size = 0;
        for (Entry next = queue.peek(); next != null; next = queue.peek()) {
            Bytes bytes = encode(next, epochAtZeroNs);
            if (size > 0 && size + bytes.size() > room) break;
            batch.add(queue.remove());
            encoded.add(bytes);
            size += bytes.size();
        }
        ByteBuffer joined = ByteBuffer.allocate(size);
        encoded.forEach(bytes -> bytes.copyTo(joined));
        return joined.flip();
    }

    private static Bytes encode(Entry entry, long epochAtZeroNs) {
        Arrival.Received arrival = entry.arrival;
        return RecordingCodec.encode(new Recorded(
                epochAtZeroNs + arrival.arrivedNs(),
                arrival.service(),
                entry.counts.gateway,
                arrival.sender(),
                arrival.senderPort(),
                arrival.telegram()));
    }
}
