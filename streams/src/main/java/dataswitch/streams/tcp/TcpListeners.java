package dataswitch.streams.tcp;

import dataswitch.protocol.Endpoint;
import dataswitch.streams.net.EpollListeningSocket;
import dataswitch.streams.net.EpollRegistrations;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.ListeningSocket;
import dataswitch.streams.net.NettyFutures;
import dataswitch.streams.net.SenderPartitions;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Opens a TCP listener, and brings its connections to one {@link Acceptor} for each partition. */
final class TcpListeners {
    /** Other sockets of the loop get their turn after so many. */
    private static final int ACCEPTS_PER_TURN = 16;

    /** Netty writes a length, an IPv6 address, its scope and a port. */
    private static final int ADDRESS_BYTES = 26;

    private TcpListeners() {}

    /** With epoll there is a socket for each event loop, and they divide the senders between them. */
    static List<Acceptor> bind(Endpoint endpoint, EventLoops loops, Function<ListeningSocket, Acceptor> newAcceptor)
            throws IOException {
        if (!loops.isEpoll()) return List.of(bindPortable(endpoint, loops, newAcceptor));
        // The first partition also makes the deliveries, so each gateway starts with a different loop.
        List<EventLoop> all = new ArrayList<>(loops.all());
        Collections.rotate(all, -all.indexOf(loops.next()));
        List<Socket> servers = open(endpoint, all.size());
        return IntStream.range(0, all.size())
                .mapToObj(i -> serve(servers.get(i), all.get(i), newAcceptor))
                .toList();
    }

    private static Acceptor serve(Socket server, EventLoop loop, Function<ListeningSocket, Acceptor> newAcceptor) {
        EpollListeningSocket listening = new EpollListeningSocket(server, loop);
        Acceptor acceptor = newAcceptor.apply(listening);
        byte[] address = new byte[ADDRESS_BYTES];
        listening.register(new EpollListeningSocket.Owner() {
            @Override
            public void onReadable() {
                try {
                    for (int i = 0; i < ACCEPTS_PER_TURN && listening.isReading(); i++) {
                        if (!acceptOne(server, address, acceptor)) return;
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

    private static boolean acceptOne(Socket server, byte[] address, Acceptor acceptor) throws IOException {
        if (!acceptor.tryStartAccept()) return false;
        try {
            int fd = server.accept(address);
            if (fd < 0) return false;
            acceptor.onAccepted(
                    new AcceptedSocket.Bare(new FileDescriptor(fd)), NativeInetAddress.address(address, 1, address[0]));
            return true;
        } finally {
            acceptor.endAccept();
        }
    }

    private static List<Socket> open(Endpoint endpoint, int partitions) throws IOException {
        List<Socket> servers = new ArrayList<>();
        try {
            while (servers.size() < partitions) {
                Socket server = LinuxSocket.newSocketStream(!endpoint.host().isV4());
                servers.add(server);
                server.setReuseAddress(true);
                // The first binds without the option, so that it fails if anything else has the address.
                if (servers.size() > 1) server.setReusePort(true);
                server.bind(endpoint.toSocketAddress());
                if (partitions > 1) server.setReusePort(true);
                server.listen(TcpChannel.BACKLOG);
            }
            if (partitions > 1) SenderPartitions.attach(servers.get(0), partitions);
            return servers;
        } catch (IOException | ChannelException e) {
            servers.forEach(EpollRegistrations::close);
            throw e instanceof IOException refusal ? refusal : new IOException(e.getMessage(), e);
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
