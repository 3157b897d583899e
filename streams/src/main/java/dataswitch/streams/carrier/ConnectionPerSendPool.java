package dataswitch.streams.carrier;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.streams.link.LinkDriver;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Sends each telegram on a connection of its own, a few at a time. When the carrier cannot be reached, the pool reports
 * an outage until a probe succeeds.
 */
public final class ConnectionPerSendPool implements AutoCloseable {
    public static final int AT_ONCE = 4;

    private static final long PROBE_INTERVAL_NS = SECONDS.toNanos(2);
    private static final long CLOSE_TIMEOUT_S = 10;

    /** Blocking work on one connection. */
    @FunctionalInterface
    public interface ConnectionTask {
        void run() throws IOException;
    }

    private final LinkDriver.Context context;
    private final ConnectionTask probe;
    private final ExecutorService threads;
    private final AtomicBoolean probing = new AtomicBoolean();
    private volatile @Nullable String outage;
    private volatile long nextProbeNs;

    public ConnectionPerSendPool(LinkDriver.Context context, ConnectionTask probe) {
        this.context = context;
        this.probe = probe;
        // The carrier's send window bounds the number of tasks, and so of threads.
        this.threads =
                Executors.newCachedThreadPool(new DefaultThreadFactory("dataswitch-send-" + context.name(), true));
    }

    public void send(CarrierSend send, ConnectionTask task) {
        threads.execute(() -> {
            try {
                task.run();
            } catch (IOException e) {
                context.log().warn(() -> "link " + context.name() + " could not send: " + e.getMessage());
                if (!send.isInDoubt()) markUnreachable(e);
                send.abandon();
            } catch (RuntimeException | Error fault) {
                context.onFailure("failed on a telegram", fault);
                send.failed("");
            }
        });
    }

    public @Nullable String outage() {
        if (outage != null && context.nowNs() - nextProbeNs >= 0 && !probing.getAndSet(true)) {
            threads.execute(this::probe);
        }
        return outage;
    }

    private void probe() {
        try {
            probe.run();
            outage = null;
            context.wakeSignal().signal();
        } catch (IOException e) {
            markUnreachable(e);
        } catch (RuntimeException | Error fault) {
            context.onFailure("failed to probe the carrier", fault);
            nextProbeNs = context.nowNs() + PROBE_INTERVAL_NS;
        } finally {
            probing.set(false);
        }
    }

    private void markUnreachable(IOException cause) {
        nextProbeNs = context.nowNs() + PROBE_INTERVAL_NS;
        outage = String.valueOf(cause.getMessage());
    }

    /** Waits for the answers to sends in progress, which would otherwise count as failed. */
    @Override
    public void close() {
        threads.shutdown();
        try {
            threads.awaitTermination(CLOSE_TIMEOUT_S, SECONDS);
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
        threads.shutdownNow();
    }
}
