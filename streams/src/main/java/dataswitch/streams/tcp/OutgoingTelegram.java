package dataswitch.streams.tcp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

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
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Delivers one telegram on a connection of its own. The steps are: connect, write, close our side, wait up to the quiet
 * time for the receiver to close its side, and check that the receiver's machine has acknowledged every byte. The wait
 * keeps telegrams in order at the receiver, and lets us see a reset.
 */
final class OutgoingTelegram implements DeliveryConnection.Listener {
    private static final long ACK_POLL_NS = MILLISECONDS.toNanos(20);

    private final Departure departure;
    private final DeliveryConnection connection;
    private final IpSettings.Tcp limits;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private final LoopTasks tasks;
    private final RateLimitedLog log;
    private final Consumer<OutgoingTelegram> onEnd;
    private Runnable cancelTimer = () -> {};
    private long writeDeadlineNs;
    private boolean started;
    private boolean connected;
    private boolean written;
    private boolean receiverClosed;
    private boolean ended;

    OutgoingTelegram(
            Departure departure,
            DeliveryConnection connection,
            IpSettings.Tcp limits,
            EventLoop loop,
            SocketResources resources,
            RateLimitedLog log,
            Consumer<OutgoingTelegram> onEnd) {
        this.departure = departure;
        this.connection = connection;
        this.limits = limits;
        this.clockNs = resources.clockNs();
        this.failures = resources.failures();
        this.tasks = new LoopTasks(loop, this::onFailure);
        this.log = log;
        this.onEnd = onEnd;
    }

    void start(Endpoint local) {
        Endpoint remote = new Endpoint((IpAddress) departure.destination(), departure.port());
        connection.start(local, remote, departure.header().concat(departure.body()), this);
        started = true;
        if (!written) setStepTimer();
    }

    @Override
    public void onConnected() {
        connected = true;
        writeDeadlineNs = clockNs.getAsLong() + limits.writeTimeout().toNanos();
        if (started) setStepTimer();
    }

    private void setStepTimer() {
        if (connected) setTimer(limits.writeTimeout().toNanos(), () -> onError("write timed out"));
        else setTimer(limits.connectTimeout().toNanos(), () -> onError("connection timed out"));
    }

    @Override
    public void onWritten() {
        written = true;
        if (receiverClosed) checkAcknowledged();
        else awaitQuiet(limits.quietTime().toNanos());
    }

    @Override
    public void onReceiverClosed() {
        receiverClosed = true;
        if (written) checkAcknowledged();
    }

    /** A long quiet time applies only to a receiver that has all bytes. It does not extend the write timeout. */
    private void awaitQuiet(long quietNs) {
        long leftNs = Math.max(0, writeDeadlineNs - clockNs.getAsLong());
        if (quietNs <= leftNs) {
            setTimer(quietNs, this::checkAcknowledged);
            return;
        }
        setTimer(leftNs, () -> {
            if (connection.isAcknowledged()) setTimer(quietNs - leftNs, this::checkAcknowledged);
            else onError("write timed out");
        });
    }

    private void checkAcknowledged() {
        if (ended) return;
        if (connection.isAcknowledged()) {
            succeed();
        } else if (clockNs.getAsLong() - writeDeadlineNs >= 0) {
            onError("write timed out");
        } else {
            setTimer(ACK_POLL_NS, this::checkAcknowledged);
        }
    }

    private void setTimer(long delayNs, Runnable task) {
        cancelTimer.run();
        if (!ended) cancelTimer = tasks.after(delayNs, task);
    }

    @Override
    public void onError(@Nullable String cause) {
        end(true, () -> {
            log.warn(() -> "sending to tcp " + departure.destination() + " " + departure.port() + " failed: " + cause);
            departure.dropped(DropReason.SEND_FAILED);
        });
    }

    /** A fault of our own costs only this telegram. It counts as a failed send, so the store tries again. */
    @Override
    public void onFailure(Throwable fault) {
        failures.onFailure(fault);
        end(true, () -> departure.dropped(DropReason.SEND_FAILED));
    }

    void abort() {
        if (written && connection.isAcknowledged()) succeed();
        else end(true, () -> departure.dropped(DropReason.SHUTDOWN));
    }

    private void succeed() {
        long nowNs = clockNs.getAsLong();
        end(false, () -> departure.delivered(nowNs));
    }

    private void end(boolean reset, Runnable settle) {
        if (ended) return;
        ended = true;
        cancelTimer.run();
        try {
            settle.run();
        } finally {
            connection.close(reset);
            onEnd.accept(this);
        }
    }
}
