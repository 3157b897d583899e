package dataswitch.streams.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.protocol.IpAddress;
import dataswitch.streams.FailureListener;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.internal.ThreadExecutorMap;
import java.nio.channels.spi.SelectorProvider;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.setup.Setup;

/** The threads that serve sockets, and the matching kind of Netty channel: epoll if available, otherwise NIO. */
public final class EventLoops extends Setup implements Executor, AutoCloseable {
    private final boolean epoll;
    private final EventLoopGroup group;
    private volatile boolean closed;

    private EventLoops(int threads, boolean epoll) {
        this.epoll = epoll;
        this.group = new MultiThreadIoEventLoopGroup(
                threads,
                new DefaultThreadFactory("dataswitch-io", true),
                epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
        if (epoll) group.forEach(loop -> loop.execute(ShortTimeSlice::request));
    }

    public static EventLoops fastest(int threads) {
        return new EventLoops(threads, Epoll.isAvailable());
    }

    /**
     * Tells {@code listener} if a loop ends before {@link #close}. An {@link Error} in Netty's own code ends a loop.
     */
    public void watch(FailureListener listener) {
        for (EventExecutor loop : group) {
            loop.terminationFuture().addListener(ended -> {
                if (!closed) listener.onFailure(new IllegalStateException("an event loop has ended", ended.cause()));
            });
        }
    }

    public boolean isEpoll() {
        return epoll;
    }

    /** The loops, always in the same order. */
    public List<EventLoop> all() {
        return StreamSupport.stream(group.spliterator(), false)
                .map(EventLoop.class::cast)
                .toList();
    }

    public EventLoopGroup group() {
        return group;
    }

    public EventLoop next() {
        return group.next();
    }

    /** If the caller is a loop, the task stays on that loop, so that a telegram crosses the node on one thread. */
    @Override
    public void execute(Runnable task) {
        EventExecutor current = ThreadExecutorMap.currentExecutor();
        (current != null && current.parent() == group ? current : group).execute(task);
    }

    public ChannelFactory<DatagramChannel> datagramChannels(IpAddress local) {
        return () -> epoll ? new EpollDatagramChannel(family(local)) : new NioDatagramChannel(family(local));
    }

    /** With epoll, TCP gateways use bare sockets instead. */
    public ChannelFactory<ServerChannel> serverChannels(IpAddress local) {
        return () -> epoll
                ? new EpollServerSocketChannel(family(local))
                : new NioServerSocketChannel(SelectorProvider.provider(), family(local));
    }

    /** For loops without epoll. */
    public ChannelFactory<Channel> clientChannels(IpAddress remote) {
        return () -> new NioSocketChannel(SelectorProvider.provider(), family(remote));
    }

    /** By default Java opens IPv6 sockets, on which {@code 0.0.0.0} would receive IPv6 too. */
    private static SocketProtocolFamily family(IpAddress address) {
        return address.isV4() ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
    }

    @Override
    public void close() {
        closed = true;
        group.shutdownGracefully(0, 2, SECONDS).awaitUninterruptibly(3, SECONDS);
    }
}
