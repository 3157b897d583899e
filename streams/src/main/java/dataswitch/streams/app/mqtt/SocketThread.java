package dataswitch.streams.app.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The thread on which the library serves one link's socket. The library's own threads would outlive a persistent
 * session. It also has no call that pauses reading, or that closes a connection to a broker that hangs.
 */
final class SocketThread {
    private final EventLoopGroup group;

    @SuppressWarnings("deprecation") // Only these groups list their channels.
    SocketThread(String link) {
        ThreadFactory threads = new DefaultThreadFactory("dataswitch-mqtt-" + link, true);
        // The library chooses its kind of channel by the same test.
        group = Epoll.isAvailable()
                ? new io.netty.channel.epoll.EpollEventLoopGroup(1, threads)
                : new io.netty.channel.nio.NioEventLoopGroup(1, threads);
    }

    Executor executor() {
        return group;
    }

    /** Takes effect before any later connect. */
    @SuppressWarnings("FutureReturnValueIgnored") // A close that fails leaves nothing to do.
    void closeSockets() {
        forEachSocket(channel -> channel.close());
    }

    /**
     * {@code mayRead} is asked on the thread, so that calls from several threads cannot leave an old answer in force.
     */
    void setReading(BooleanSupplier mayRead) {
        forEachSocket(channel -> channel.config().setAutoRead(mayRead.getAsBoolean()));
    }

    private void forEachSocket(Consumer<Channel> action) {
        SingleThreadEventLoop loop = (SingleThreadEventLoop) group.next();
        loop.execute(() -> {
            List<Channel> channels = new ArrayList<>();
            loop.registeredChannelsIterator().forEachRemaining(channels::add);
            channels.forEach(action);
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a daemon thread.
    void stop() {
        group.shutdownGracefully(0, 1, SECONDS);
    }
}
