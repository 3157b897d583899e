package dataswitch.streams.tcp;

import dataswitch.streams.net.EpollRegistrations;
import io.netty.channel.Channel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.nio.ByteBuffer;

/** An incoming connection that is not yet registered with an event loop. */
interface AcceptedSocket {
    /** Reads what has come already. Returns 0 if nothing has or if that cannot be done, and -1 at the end. */
    int read(ByteBuffer direct) throws IOException;

    /** For a connection that must be waited for. The channel then owns the socket. */
    Channel toChannel();

    void close();

    /** On Linux. Most connections of a busy node end without the cost of a Netty channel. */
    final class Bare implements AcceptedSocket {
        private final FileDescriptor socket;
        private boolean hasChannel;

        Bare(FileDescriptor socket) {
            this.socket = socket;
        }

        @Override
        public int read(ByteBuffer direct) throws IOException {
            return socket.read(direct.clear(), 0, direct.capacity());
        }

        @Override
        public Channel toChannel() {
            Channel channel = new EpollSocketChannel(socket.intValue());
            hasChannel = true;
            return channel;
        }

        @Override
        public void close() {
            if (!hasChannel) EpollRegistrations.close(socket);
        }
    }

    /** Where there is no epoll. */
    record Portable(Channel channel) implements AcceptedSocket {
        @Override
        public int read(ByteBuffer direct) {
            return 0;
        }

        @Override
        public Channel toChannel() {
            return channel;
        }

        @Override
        public void close() {
            channel.unsafe().closeForcibly(); // The only close that works before registration.
        }
    }
}
