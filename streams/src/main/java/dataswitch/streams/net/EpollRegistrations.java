package dataswitch.streams.net;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoEvent;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.util.function.Consumer;

/** Lets an event loop watch a socket that is no Netty channel. */
public final class EpollRegistrations {
    private EpollRegistrations() {}

    /**
     * Call it on the loop, and then submit the events to wait for. Netty cannot resume a registration that was left
     * without any event. {@code onLoopClosed} must close the socket.
     */
    public static IoRegistration register(
            EventLoop loop, FileDescriptor socket, Consumer<EpollIoOps> onReady, Runnable onLoopClosed) {
        EpollIoHandle handle = new EpollIoHandle() {
            @Override
            public FileDescriptor fd() {
                return socket;
            }

            @Override
            public void handle(IoRegistration unused, IoEvent event) {
                onReady.accept(((EpollIoEvent) event).ops());
            }

            @Override
            public void close() {
                onLoopClosed.run();
            }
        };
        // On the loop itself, Netty registers at once.
        return ((IoEventLoop) loop).register(handle).syncUninterruptibly().getNow();
    }

    public static void close(FileDescriptor socket) {
        try {
            socket.close();
        } catch (IOException e) {
            // Linux releases the descriptor even so.
        }
    }
}
