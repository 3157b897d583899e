package dataswitch.streams.tcp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import dataswitch.streams.Arrival;
import dataswitch.streams.net.LoopTasks;
import dataswitch.streams.net.NettyFutures;
import dataswitch.streams.net.SocketResources;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads one connection until the sender closes it or the quiet time passes. If the connection ends in any other way,
 * the telegram is dropped.
 */
final class IncomingTelegram extends ChannelInboundHandlerAdapter {
    private static final long RECHECK_NS = MILLISECONDS.toNanos(1);

    private final AcceptedSocket socket;
    private final Endpoint sender;
    private final int maxSize;
    private final IpSettings.Tcp limits;
    private final SocketResources resources;
    private final Acceptor acceptor;
    private final LoopTasks tasks;
    private final long deadlineNs;
    private @Nullable Channel connection;
    private byte[] bytes = new byte[0];
    private int size;
    private long lastReadNs;
    private Runnable cancelTimer = () -> {};
    private boolean ended;

    IncomingTelegram(
            AcceptedSocket socket,
            Endpoint sender,
            int maxSize,
            IpSettings.Tcp limits,
            SocketResources resources,
            Acceptor acceptor) {
        this.socket = socket;
        this.sender = sender;
        this.maxSize = maxSize;
        this.limits = limits;
        this.resources = resources;
        this.acceptor = acceptor;
        this.tasks = new LoopTasks(acceptor.loop(), this::onFailure);
        this.deadlineNs = nowNs() + limits.readTimeout().toNanos();
    }

    /** Starts to read. Returns false if the connection has already ended. {@code scratch} is a direct buffer. */
    boolean start(ByteBuffer scratch) {
        try {
            if (readBeforeRegistration(scratch)) return false;
            connection = socket.toChannel();
            if (!connection.isActive()) {
                dropAfterReset(scratch);
                return false;
            }
            connection.pipeline().addLast(this);
            ChannelFuture registered = acceptor.loop().register(connection);
            tasks.whenDone(registered, () -> {
                if (!registered.isSuccess()) drop(DropReason.INCOMPLETE);
            });
        } catch (RuntimeException fault) {
            onFailure(fault);
        }
        return !ended;
    }

    /**
     * Reads a connection that is not yet registered with an event loop, and returns true if the connection has ended.
     * On a busy node the whole telegram and its close have usually come before the accept. Reading them here saves a
     * third of the system calls.
     */
    private boolean readBeforeRegistration(ByteBuffer scratch) {
        try {
            for (int reads = 0; reads < 2 && !ended; reads++) {
                int count = socket.read(scratch);
                if (count == 0) break;
                if (count < 0) complete();
                else append(Unpooled.wrappedBuffer(scratch.limit(count)));
            }
        } catch (IOException reset) {
            drop(DropReason.INCOMPLETE);
        }
        return ended;
    }

    /**
     * For a reset that has come between the first read and the channel's creation. Netty has then taken the error off
     * the socket, and would report nothing. Bytes that came with the reset make it a telegram that must be counted.
     */
    private void dropAfterReset(ByteBuffer scratch) {
        boolean hasBytes;
        try {
            hasBytes = size > 0 || socket.read(scratch) > 0;
        } catch (IOException e) {
            hasBytes = false;
        }
        finish(hasBytes ? new Arrival.Lost(sender.host(), DropReason.INCOMPLETE) : null);
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        scheduleTimeoutCheck();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf chunk = (ByteBuf) message;
        try {
            if (!ended) append(chunk);
        } finally {
            chunk.release();
        }
    }

    private void append(ByteBuf chunk) {
        int needed = size + chunk.readableBytes();
        if (needed > maxSize) {
            finish(new Arrival.Lost(sender.host(), DropReason.TOO_LONG));
            return;
        }
        if (needed > bytes.length) {
            int capacity = Math.min(maxSize, Math.max(needed, 2 * bytes.length));
            if (!resources.readBudget().tryTake(capacity - bytes.length, bytes.length)) {
                finish(new Arrival.Lost(sender.host(), DropReason.QUEUE_FULL));
                return;
            }
            bytes = Arrays.copyOf(bytes, capacity);
        }
        chunk.readBytes(bytes, size, needed - size);
        size = needed;
        lastReadNs = nowNs();
    }

    /** The quiet time starts with the first byte, which on a radio network may come long after the handshake. */
    private void scheduleTimeoutCheck() {
        long nowNs = nowNs();
        long quietNs = limits.quietTime().toNanos() - (size == 0 ? 0 : nowNs - lastReadNs);
        cancelTimer = tasks.after(Math.min(quietNs, deadlineNs - nowNs), this::checkTimeouts);
    }

    private void checkTimeouts() {
        long nowNs = nowNs();
        if (size > 0 && nowNs - lastReadNs >= limits.quietTime().toNanos()) {
            // This process may have paused while more bytes came. The loop reads those before it runs the next timer.
            int seen = size;
            cancelTimer = tasks.after(RECHECK_NS, () -> {
                if (size == seen) complete();
                else checkTimeouts();
            });
        } else if (nowNs - deadlineNs >= 0) {
            drop(DropReason.INCOMPLETE);
        } else if (size == 0 && acceptor.isCrowded(nowNs)) {
            cancelTimer = tasks.after(RECHECK_NS, () -> {
                if (size == 0) finish(new Arrival.Lost(sender.host(), DropReason.TOO_MANY_CONNECTIONS));
                else checkTimeouts();
            });
        } else {
            scheduleTimeoutCheck();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        complete();
    }

    /** After a reset we cannot know whether the sender had finished, so the telegram is dropped. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) drop(DropReason.INCOMPLETE);
        else onFailure(cause);
    }

    /** A fault of our own costs only this connection. */
    private void onFailure(Throwable fault) {
        resources.failures().onFailure(fault);
        finish(new Arrival.Lost(sender.host(), DropReason.INTERNAL_ERROR));
    }

    private void complete() {
        if (ended) return;
        Bytes telegram = Bytes.wrap(size == bytes.length ? bytes : Arrays.copyOf(bytes, size));
        finish(size == 0 ? null : new Arrival.Received(Service.TCP, sender.host(), sender.port(), telegram, nowNs()));
    }

    /** Closes the connection, and drops whatever has come so far. */
    void drop(DropReason reason) {
        finish(size == 0 ? null : new Arrival.Lost(sender.host(), reason));
    }

    private void finish(@Nullable Arrival arrival) {
        if (ended) return;
        ended = true;
        cancelTimer.run();
        resources.readBudget().release(bytes.length);
        if (connection == null) {
            socket.close();
        } else if (connection.isRegistered()) {
            NettyFutures.close(connection);
        } else if (connection.isOpen()) {
            connection.unsafe().closeForcibly();
        }
        acceptor.onEnded(this, sender.host(), arrival);
    }

    private long nowNs() {
        return resources.clockNs().getAsLong();
    }
}
