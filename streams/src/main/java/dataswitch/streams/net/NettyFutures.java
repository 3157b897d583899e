package dataswitch.streams.net;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.apache.pekko.Done;

/** Bridges between Netty's futures and the JDK's. */
public final class NettyFutures {
    private NettyFutures() {}

    /** Waits for a bind, and gives the system's own refusal if it failed. */
    public static Channel bound(ChannelFuture binding) throws IOException {
        if (!binding.awaitUninterruptibly(10, SECONDS)) throw new IOException("the node is too busy to open a socket");
        if (binding.isSuccess()) return binding.channel();
        Throwable cause = binding.cause();
        while (cause.getCause() != null) cause = cause.getCause();
        throw new IOException(cause.getMessage(), cause);
    }

    /** Runs {@code task} on the loop: at once if the caller is already there. */
    public static void onLoop(EventLoop loop, Runnable task) {
        if (loop.inEventLoop()) task.run();
        else loop.execute(task);
    }

    /** Runs {@code task} on the loop after a delay. The result cancels it. */
    public static Runnable after(EventLoop loop, long delayNs, Runnable task) {
        Future<?> timer = loop.schedule(task, delayNs, NANOSECONDS);
        return () -> timer.cancel(false);
    }

    /** Starts to close a channel, for a caller that has no use for the outcome. */
    @SuppressWarnings("FutureReturnValueIgnored") // A close that fails has still released the socket.
    public static void close(Channel channel) {
        channel.close();
    }

    public static CompletionStage<Done> closed(Channel channel) {
        CompletableFuture<Done> closed = new CompletableFuture<>();
        whenDone(channel.close(), () -> closed.complete(Done.done()));
        return closed;
    }

    public static void whenDone(ChannelFuture future, Runnable task) {
        future.addListener(done -> task.run());
    }
}
