package dataswitch.streams.tcp;

import dataswitch.protocol.Endpoint;
import dataswitch.streams.net.EpollListeningSocket;
import dataswitch.streams.net.EpollRegistrations;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.ListeningSocket;
import dataswitch.streams.net.NettyFutures;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannelRecvByteBufAllocator;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.NativeInetAddress;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Function;

/** Opens a TCP listener, and brings its connections to an {@link Acceptor}. */
final class TcpListeners {
    /** Other sockets of the loop get their turn after so many. */
    private static final int ACCEPTS_PER_TURN = 16;

    /** Netty writes a length, an IPv6 address, its scope and a port. */
    private static final int ADDRESS_BYTES = 26;

    private TcpListeners() {}

    static Acceptor bind(Endpoint endpoint, EventLoops loops, Function<ListeningSocket, Acceptor> newAcceptor)
            throws IOException {
        return loops.isEpoll()
                ? bindBare(endpoint, loops.next(), newAcceptor)
                : bindPortable(endpoint, loops, newAcceptor);
    }

    private static Acceptor bindBare(Endpoint endpoint, EventLoop loop, Function<ListeningSocket, Acceptor> newAcceptor)
            throws IOException {
        Socket server = open(endpoint);
        EpollListeningSocket listening = new EpollListeningSocket(server, loop);
        Acceptor acceptor = newAcceptor.apply(listening);
        byte[] address = new byte[ADDRESS_BYTES];
        listening.register(new EpollListeningSocket.Owner() {
            @Override
            public void onReadable() {
                try {
                    for (int i = 0; i < ACCEPTS_PER_TURN && listening.isReading(); i++) {
                        int fd = server.accept(address);
                        if (fd < 0) return;
                        acceptor.onAccepted(
                                new AcceptedSocket.Bare(new FileDescriptor(fd)),
                                NativeInetAddress.address(address, 1, address[0]));
                    }
                } catch (IOException e) {
                    acceptor.onAcceptFailed(e);
                }
            }

            @Override
            public void onFailure(Throwable fault) {
                acceptor.fail(fault);
            }
        });
        return acceptor;
    }

    private static Socket open(Endpoint endpoint) throws IOException {
        Socket server;
        try {
            server = LinuxSocket.newSocketStream(!endpoint.host().isV4());
        } catch (ChannelException e) {
            throw new IOException(e.getMessage(), e);
        }
        try {
            server.setReuseAddress(true);
            server.bind(endpoint.toSocketAddress());
            server.listen(TcpChannel.BACKLOG);
            return server;
        } catch (IOException e) {
            EpollRegistrations.close(server);
            throw e;
        }
    }

    private static Acceptor bindPortable(
            Endpoint endpoint, EventLoops loops, Function<ListeningSocket, Acceptor> newAcceptor) throws IOException {
        Channel server = NettyFutures.bound(new Bootstrap()
                .group(loops.next())
                .channelFactory(loops.serverChannels(endpoint.host()))
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.SO_BACKLOG, TcpChannel.BACKLOG)
                // NIO accepts a whole batch before we can stop it at the limit.
                .option(ChannelOption.RECVBUF_ALLOCATOR, new ServerChannelRecvByteBufAllocator().maxMessagesPerRead(1))
                .handler(new ChannelInboundHandlerAdapter())
                .bind(endpoint.toSocketAddress()));
        Acceptor acceptor = newAcceptor.apply(new ListeningSocket.OfNetty(server));
        server.pipeline().addLast(new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object accepted) {
                Channel connection = (Channel) accepted;
                acceptor.onAccepted(
                        new AcceptedSocket.Portable(connection), (InetSocketAddress) connection.remoteAddress());
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                acceptor.onAcceptFailed(cause);
            }
        });
        return acceptor;
    }
}
