package dataswitch.streams.tcp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.DropReason;
import dataswitch.streams.Departure;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.NettyFutures;
import dataswitch.streams.net.SocketResources;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.channel.unix.Socket;
import io.netty.channel.unix.UnixChannel;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.nio.channels.NotYetConnectedException;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Delivers one telegram on a connection of its own. The steps are: connect, write, close our side, wait up to the quiet
 * time for the receiver to close its side, and check that the receiver's machine has acknowledged every byte. The wait
 * keeps telegrams in order at the receiver, and lets us see a reset.
 */
final class OutgoingTelegram extends ChannelInboundHandlerAdapter {
    private static final long ACK_POLL_NS = MILLISECONDS.toNanos(20);
    /** Linux's states FIN_WAIT1, LAST_ACK and CLOSING, in which the end of our data is not yet acknowledged. */
    private static final Set<Integer> UNACKNOWLEDGED = Set.of(4, 9, 11);

    private final Departure departure;
    private final IpSettings.Tcp limits;
    private final LongSupplier clockNs;
    private final FailureListener failures;
    private final LoopTasks tasks;
    private final RateLimitedLog log;
    private final Consumer<OutgoingTelegram> onEnd;
    private @Nullable Channel connection;
    private Runnable cancelTimer = () -> {};
    private long writeDeadlineNs;
    private boolean written;
    private boolean peerClosed;
    private boolean ended;

    OutgoingTelegram(
            Departure departure,
            IpSettings.Tcp limits,
            EventLoop loop,
            SocketResources resources,
            RateLimitedLog log,
            Consumer<OutgoingTelegram> onEnd) {
        this.departure = departure;
        this.limits = limits;
        this.clockNs = resources.clockNs();
        this.failures = resources.failures();
        this.tasks = new LoopTasks(loop, this::onFailure);
        this.log = log;
        this.onEnd = onEnd;
    }

    void start(ChannelFuture connecting) {
        Channel channel = connecting.channel();
        // If the process has no file handle left, there is no socket, and the future belongs to another thread.
        if (connecting.cause() != null) {
            fail(connecting.cause().getMessage());
            return;
        }
        connection = channel;
        // A receiver that sends nothing may close its own side first.
        channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        onSuccess(connecting, () -> write(channel));
    }

    private void write(Channel channel) {
        // If nothing listens there, the kernel may pick the destination's port as ours, and connect us to ourselves.
        if (Objects.equals(channel.localAddress(), channel.remoteAddress())) {
            fail("nothing listens there");
            return;
        }
        writeDeadlineNs = clockNs.getAsLong() + limits.writeTimeout().toNanos();
        cancelTimer = tasks.after(limits.writeTimeout().toNanos(), () -> fail("write timed out"));
        ByteBuf bytes = Unpooled.wrappedBuffer(
                departure.header().concat(departure.body()).toArray());
        onSuccess(channel.writeAndFlush(bytes), () -> closeOurSide(channel));
    }

    private void closeOurSide(Channel channel) {
        if (channel instanceof UnixChannel unix && unix.fd() instanceof Socket socket) {
            // Netty's shutdownOutput builds an exception, with a stack trace, for pending writes. We have none.
            try {
                socket.shutdown(false, true);
                awaitReceiverClose();
            } catch (IOException | NotYetConnectedException reset) {
                fail("the connection was reset");
            }
        } else {
            onSuccess(((DuplexChannel) channel).shutdownOutput(), this::awaitReceiverClose);
        }
    }

    private void awaitReceiverClose() {
        written = true;
        cancelTimer.run();
        if (peerClosed) {
            checkAcknowledged();
        } else {
            awaitQuiet(limits.quietTime().toNanos());
        }
    }

    /** A long quiet time applies only to a receiver that has all bytes. It does not extend the write timeout. */
    private void awaitQuiet(long quietNs) {
        long leftNs = Math.max(0, writeDeadlineNs - clockNs.getAsLong());
        if (quietNs <= leftNs) {
            cancelTimer = tasks.after(quietNs, this::checkAcknowledged);
            return;
        }
        cancelTimer = tasks.after(leftNs, () -> {
            if (isAcknowledged()) cancelTimer = tasks.after(quietNs - leftNs, this::checkAcknowledged);
            else fail("write timed out");
        });
    }

    private void checkAcknowledged() {
        cancelTimer.run();
        if (ended) return;
        if (isAcknowledged()) {
            succeed();
        } else if (clockNs.getAsLong() - writeDeadlineNs >= 0) {
            fail("write timed out");
        } else {
            cancelTimer = tasks.after(ACK_POLL_NS, this::checkAcknowledged);
        }
    }

    /** Without epoll we cannot read the TCP state, so bytes that the kernel has accepted count as acknowledged. */
    private boolean isAcknowledged() {
        return !(connection instanceof EpollSocketChannel socket
                && socket.isOpen()
                && UNACKNOWLEDGED.contains(socket.tcpInfo().state()));
    }

    private void onSuccess(ChannelFuture step, Runnable next) {
        tasks.whenDone(step, () -> {
            if (!step.isSuccess()) {
                fail(step.cause().getMessage());
            } else if (!ended) {
                next.run();
            }
        });
    }

    /** Bytes from the receiver are not part of the protocol, and are discarded. */
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ReferenceCountUtil.release(message);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) channelInactive(context);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        peerClosed = true;
        if (written) checkAcknowledged();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) fail(cause.getMessage());
        else onFailure(cause);
    }

    /** A fault of our own costs only this telegram. It counts as a failed send, so the store tries again. */
    void onFailure(Throwable fault) {
        failures.onFailure(fault);
        end(() -> reset(DropReason.SEND_FAILED));
    }

    void abort() {
        if (written && isAcknowledged()) succeed();
        else end(() -> reset(DropReason.SHUTDOWN));
    }

    private void succeed() {
        long nowNs = clockNs.getAsLong();
        end(() -> departure.delivered(nowNs));
    }

    private void fail(@Nullable String cause) {
        end(() -> {
            log.warn(() -> "sending to tcp " + departure.destination() + " " + departure.port() + " failed: " + cause);
            reset(DropReason.SEND_FAILED);
        });
    }

    /** Resets the connection. After a normal close, the receiver would take a partial telegram for a whole telegram. */
    private void reset(DropReason reason) {
        if (connection != null && connection.isActive()) connection.config().setOption(ChannelOption.SO_LINGER, 0);
        departure.dropped(reason);
    }

    private void end(Runnable settle) {
        if (ended) return;
        ended = true;
        cancelTimer.run();
        try {
            settle.run();
        } finally {
            if (connection != null) NettyFutures.close(connection);
            onEnd.accept(this);
        }
    }
}
