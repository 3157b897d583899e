package dataswitch.streams.tcp;

import static dataswitch.streams.link.DeliveryStage.FAILED;

import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.Departure;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.SocketResources;
import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

/**
 * Makes a gateway's outgoing connections, up to its limit. Destinations whose last telegram failed may use only half of
 * the connections, and together with untried destinations three quarters. So a fleet that is switched off cannot delay
 * the reachable destinations. The dialer holds at most one telegram for each destination.
 */
final class Dialer {
    private static final int SCRATCH_BYTES = 16 << 10;

    private final ByteBuffer scratch = ByteBuffer.allocateDirect(SCRATCH_BYTES);
    private final EventLoop loop;
    private final IpAddress localHost;
    private final SocketResources resources;
    private final FailureListener onBroken;
    private final LoopTasks tasks;
    private final RateLimitedLog log;
    private final ConnectionPool lastDelivered = new ConnectionPool();
    private final ConnectionPool untried = new ConnectionPool();
    private final ConnectionPool lastFailed = new ConnectionPool();
    private final Set<OutgoingTelegram> open = new HashSet<>();
    private final CompletableFuture<Done> idle = new CompletableFuture<>();
    private CompletableFuture<Done> batchStarted = new CompletableFuture<>();
    private IpSettings.Tcp limits;

    private OptionalInt localPort;
    private boolean dialling;
    private boolean finishing;
    private boolean aborted;

    /** The waiting telegrams and open connections of all destinations with the same {@link Departure.History}. */
    private static final class ConnectionPool {
        final Queue<Departure> waiting = new ArrayDeque<>();
        int open;
    }

    /** {@code onBroken} is told of a fault in the dialer's own state. The dialer may then have lost telegrams. */
    Dialer(
            EventLoop loop,
            IpAddress localHost,
            IpSettings settings,
            SocketResources resources,
            FailureListener onBroken) {
        this.onBroken = onBroken;
        this.tasks = new LoopTasks(loop, this::fail);
        this.loop = loop;
        this.localHost = localHost;
        this.limits = settings.tcp();
        this.localPort = settings.deliveryPort();
        this.resources = resources;
        this.log = new RateLimitedLog(TcpChannel.class, resources.clockNs());
    }

    void configure(IpSettings settings) {
        limits = settings.tcp();
        localPort = settings.deliveryPort();
        dialWhatFits();
    }

    /**
     * Completes when the dialer wants the next batch. Only telegrams for failed or untried destinations may still be
     * waiting then.
     */
    CompletionStage<Done> send(List<Departure> batch) {
        CompletableFuture<Done> started = new CompletableFuture<>();
        tasks.runOnLoop(() -> {
            batchStarted = started;
            for (Departure departure : batch) {
                ConnectionPool pool = switch (departure.history()) {
                    case DELIVERED -> lastDelivered;
                    case UNKNOWN -> untried;
                    case FAILED -> lastFailed;
                };
                pool.waiting.add(departure);
            }
            dialWhatFits();
        });
        return started;
    }

    /** Call this after the last batch. Completes when every connection has ended. */
    CompletionStage<Done> whenIdle() {
        tasks.execute(() -> {
            finishing = true;
            dialWhatFits();
        });
        return idle;
    }

    void abort() {
        aborted = true;
        List.copyOf(open).forEach(OutgoingTelegram::abort);
        dialWhatFits();
    }

    private void dialWhatFits() {
        if (dialling) return; // A connection that fails at once calls back in here.
        dialling = true;
        try {
            for (ConnectionPool pool = nextPool(); pool != null; pool = nextPool()) dial(pool.waiting.remove(), pool);
        } catch (RuntimeException | Error fault) {
            fail(fault);
            return;
        }
        dialling = false;
        if (lastDelivered.waiting.isEmpty()) batchStarted.complete(Done.done());
        if (finishing && open.isEmpty()) idle.complete(Done.done());
    }

    /** Failed and untried destinations go first within their share, or a busy gateway would never try them. */
    private @Nullable ConnectionPool nextPool() {
        int slots = limits.maxDeliveries();
        if (open.size() >= slots) return null;
        if (lastFailed.open + untried.open < Math.max(1, slots / 4 * 3)) {
            if (!lastFailed.waiting.isEmpty() && lastFailed.open < Math.max(1, slots / 2)) return lastFailed;
            if (!untried.waiting.isEmpty()) return untried;
        }
        return lastDelivered.waiting.isEmpty() ? null : lastDelivered;
    }

    private void dial(Departure departure, ConnectionPool pool) {
        if (aborted || departure.isExpired(resources.clockNs().getAsLong())) {
            departure.dropped(aborted ? DropReason.SHUTDOWN : DropReason.EXPIRED);
            return;
        }
        if (departure.isWithheld()) {
            departure.returned();
            return;
        }
        OutgoingTelegram telegram =
                new OutgoingTelegram(departure, newConnection(), limits, loop, resources, log, ended -> {
                    open.remove(ended);
                    pool.open--;
                    dialWhatFits();
                });
        open.add(telegram);
        pool.open++;
        try {
            // Not the gateway's own port, because each closed connection would block that port for a while.
            telegram.start(new Endpoint(localHost, localPort.orElse(0)));
        } catch (RuntimeException fault) {
            telegram.onFailure(fault);
        }
    }

    private void fail(Throwable fault) {
        onBroken.onFailure(fault);
        batchStarted.completeExceptionally(fault);
        idle.completeExceptionally(fault);
    }

    private DeliveryConnection newConnection() {
        return resources.loops().isEpoll()
                ? new EpollDeliveryConnection(loop, scratch)
                : new PortableDeliveryConnection(loop, resources.loops());
    }
}
