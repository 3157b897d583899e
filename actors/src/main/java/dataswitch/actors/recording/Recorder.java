package dataswitch.actors.recording;

import dataswitch.config.RecordingSettings;
import dataswitch.streams.Arrival;
import dataswitch.streams.FailureListener;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's recording: a tap for each recorded gateway, the thread that writes, and the metrics. */
public final class Recorder {
    private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);
    private static final long QUEUE_BYTES = 16 << 20;

    /** The writer polls the queue, because waking it would cost a gateway a system call. */
    private static final long PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long PAUSE_WHEN_OFF_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long WARNING_GAP_NS = TimeUnit.MINUTES.toNanos(1);

    private final Map<Integer, RecordingQueue.Counts> counts = new ConcurrentHashMap<>();
    private final RecordingQueue queue;
    private final LongSupplier clockNs;
    private final Thread writer = new Thread(this::writeUntilClosed, "recorder");
    private volatile RecordingSettings settings;
    private volatile boolean closed;
    private boolean started;
    private long missedBefore;
    private long mayWarnFromNs;

    /** Creates no thread and no file until a gateway is recorded. */
    public Recorder(
            PrometheusRegistry registry, RecordingSettings initial, LongSupplier clockNs, FailureListener failures) {
        this(
                registry,
                initial,
                new RecordingQueue(QUEUE_BYTES, new RotatingFiles(), InstantSource.system(), clockNs, failures),
                clockNs);
    }

    Recorder(PrometheusRegistry registry, RecordingSettings initial, RecordingQueue queue, LongSupplier clockNs) {
        this.settings = initial;
        this.queue = queue;
        this.clockNs = clockNs;
        this.mayWarnFromNs = clockNs.getAsLong();
        CounterWithCallback.builder()
                .name("dataswitch_recording_written_total")
                .help("Arrivals that were written to a recording.")
                .labelNames("gateway")
                .callback(out ->
                        counts.forEach((gatewayId, it) -> out.call(it.written().doubleValue(), gatewayId.toString())))
                .register(registry);
        CounterWithCallback.builder()
                .name("dataswitch_recording_missed_total")
                .help("Arrivals that were routed as usual, but could not be recorded.")
                .labelNames("gateway", "reason")
                .callback(out -> counts.forEach((gatewayId, it) -> {
                    out.call(it.queueFull().doubleValue(), gatewayId.toString(), "queue-full");
                    out.call(it.writeFailed().doubleValue(), gatewayId.toString(), "write-failed");
                }))
                .register(registry);
    }

    /** Only one thread at a time may call this method or {@link #close}. */
    public void configure(RecordingSettings wanted) {
        boolean isNew = !started || !wanted.equals(settings);
        settings = wanted;
        if (wanted.gatewayIds().isEmpty()) return;
        if (isNew) {
            LOG.info(
                    "recording gateways {} to {}",
                    new TreeSet<>(wanted.gatewayIds()),
                    wanted.folder().toAbsolutePath());
        }
        if (!started) {
            writer.setDaemon(true);
            writer.start();
            started = true;
        }
        LockSupport.unpark(writer);
    }

    /** Null for a gateway that is not recorded. */
    public @Nullable Consumer<Arrival.Received> tap(int gateway) {
        if (!settings.gatewayIds().contains(gateway)) return null;
        RecordingQueue.Counts own = counts.computeIfAbsent(gateway, RecordingQueue.Counts::new);
        return arrival -> {
            if (!arrival.isTest()) queue.offer(own, arrival);
        };
    }

    private void writeUntilClosed() {
        while (!closed || !queue.isEmpty()) {
            if (queue.write(settings)) continue;
            LockSupport.parkNanos(settings.gatewayIds().isEmpty() ? PAUSE_WHEN_OFF_NS : PAUSE_NS);
        }
    }

    /**
     * Returns a warning when the recording starts to miss telegrams. There is no further warning until no telegram has
     * been missed for a minute. The caller logs it, because the writer may hang on the disk, and a gateway must not
     * wait for the log.
     */
    public Optional<String> warning() {
        long missed = counts.values().stream()
                .mapToLong(it -> it.queueFull().sum() + it.writeFailed().sum())
                .sum();
        if (missed == missedBefore) return Optional.empty();
        long nowNs = clockNs.getAsLong();
        boolean isNew = nowNs - mayWarnFromNs >= 0;
        missedBefore = missed;
        mayWarnFromNs = nowNs + WARNING_GAP_NS;
        if (!isNew) return Optional.empty();
        return Optional.of("the recording in " + settings.folder() + " misses telegrams ("
                + Objects.requireNonNullElse(queue.failure(), "the disk does not keep up")
                + "). They are routed as usual, and counted in dataswitch_recording_missed_total.");
    }

    /** Waits at most this long for the queued telegrams to be written. */
    public void close(Duration timeout) {
        closed = true;
        LockSupport.unpark(writer);
        try {
            writer.join(timeout.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (!queue.isEmpty()) LOG.warn("the recording lacks its last telegrams: the disk did not take them in time");
    }
}
