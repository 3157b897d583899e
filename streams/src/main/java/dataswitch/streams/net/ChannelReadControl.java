package dataswitch.streams.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.streams.Arrival;
import dataswitch.streams.ArrivalBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Source;

/**
 * Lets a listening socket read only while its buffer of arrivals has room, so that overload backs up into the kernel.
 * The socket's event loop owns this state.
 */
public final class ChannelReadControl {
    private static final long QUIET_NS = MILLISECONDS.toNanos(20);
    /** Continuous traffic must not delay a stop. No socket buffer takes this long to drain. */
    private static final long LONGEST_DRAIN_NS = SECONDS.toNanos(1);

    private final ListeningSocket socket;
    private final LongSupplier clockNs;
    private final ArrivalBuffer buffer;
    private final BooleanSupplier hasCapacity;
    private final LoopTasks tasks;
    private volatile boolean closeExpected;
    private boolean listening;
    private boolean active;
    private boolean finished;

    /** {@code hasCapacity} is the transport's own limit. Call {@link #update} when its result may have changed. */
    public ChannelReadControl(ListeningSocket socket, SocketResources resources, BooleanSupplier hasCapacity) {
        this.socket = socket;
        this.clockNs = resources.clockNs();
        this.hasCapacity = hasCapacity;
        this.buffer = new ArrivalBuffer(resources.readBudget(), this::resumeIfPaused);
        this.tasks = new LoopTasks(socket.loop(), this::fail);
        if (socket instanceof ListeningSocket.OfNetty netty) {
            tasks.whenDone(netty.channel().closeFuture(), this::onClosed);
        }
    }

    public Source<List<Arrival>, NotUsed> source() {
        return buffer.source().mapMaterializedValue(unused -> {
            tasks.execute(() -> {
                listening = true;
                update();
            });
            return unused;
        });
    }

    public void add(List<? extends Arrival> arrivals) {
        buffer.add(arrivals);
        update();
    }

    /** Notes that the socket has just read or accepted something. */
    public void markActive() {
        active = true;
    }

    public void update() {
        if (finished) return;
        try {
            pauseOrResume();
        } catch (RuntimeException fault) {
            fail(fault);
        }
    }

    private void pauseOrResume() {
        socket.setReading(listening && hasCapacity.getAsBoolean() && !buffer.isFull());
        // Another thread may have emptied the buffer between the check and the pause.
        if (!socket.isReading() && listening && hasCapacity.getAsBoolean() && !buffer.isFull()) update();
    }

    private void resumeIfPaused() {
        if (!socket.isReading()) tasks.execute(this::update);
    }

    /** Reads what the kernel already holds, stops reading for good, and runs {@code onStopped} on the event loop. */
    public void stop(Duration timeout, Runnable onStopped) {
        long deadlineNs = clockNs.getAsLong() + Math.min(timeout.toNanos(), LONGEST_DRAIN_NS);
        tasks.execute(() -> drain(deadlineNs, onStopped));
    }

    private void drain(long deadlineNs, Runnable onStopped) {
        active = !socket.isReading();
        tasks.after(QUIET_NS, () -> {
            if (active && clockNs.getAsLong() - deadlineNs < 0) {
                drain(deadlineNs, onStopped);
            } else {
                listening = false;
                update();
                onStopped.run();
            }
        });
    }

    /** Ends the stream of arrivals. */
    public void finish() {
        finished = true;
        buffer.finish();
    }

    /**
     * For a fault after which the socket cannot be trusted. Stops reading and fails the stream of arrivals, which fails
     * {@code /alive}.
     */
    public void fail(Throwable cause) {
        finished = true;
        buffer.fail(cause);
        socket.setReading(false);
    }

    /** Closes the socket. Any thread may call. */
    public CompletionStage<Done> close() {
        closeExpected = true;
        return socket.close();
    }

    /** Netty closes a socket by itself after some read errors. */
    private void onClosed() {
        if (!closeExpected && !socket.loop().isShuttingDown()) {
            fail(new IllegalStateException("a listening socket has closed by itself: " + socket));
        }
    }
}
