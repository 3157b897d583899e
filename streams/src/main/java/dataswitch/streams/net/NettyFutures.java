package dataswitch.streams.net;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;

/** Bridges between Netty's futures and the JDK's. */
public final class NettyFutures {
    private NettyFutures() {}

    /** Waits for a bind. If the bind fails, throws with the operating system's own message. */
    public static Channel bound(ChannelFuture binding) throws IOException {
        if (!binding.awaitUninterruptibly(10, SECONDS)) throw new IOException("the node is too busy to open a socket");
        if (binding.isSuccess()) return binding.channel();
        Throwable cause = binding.cause();
        while (cause.getCause() != null) cause = cause.getCause();
        throw new IOException(cause.getMessage(), cause);
    }

    /** Starts to close a socket, for a caller that does not need the result. */
    @SuppressWarnings("FutureReturnValueIgnored") // A close that fails has still released the socket.
    public static void close(Channel channel) {
        channel.close();
    }

    public static CompletionStage<Done> closed(Channel channel) {
        CompletableFuture<Done> closed = new CompletableFuture<>();
        channel.close().addListener(done -> closed.complete(Done.done()));
        return closed;
    }
}
