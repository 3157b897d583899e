package dataswitch.streams.udp;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.Arrival;
import dataswitch.streams.Departure;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.ChannelReadControl;
import dataswitch.streams.net.EventLoops;
import dataswitch.streams.net.ListeningChannel;
import dataswitch.streams.net.ListeningSocket;
import dataswitch.streams.net.NettyFutures;
import dataswitch.streams.net.SocketResources;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;

/** A gateway's UDP socket through Netty, where {@link UdpChannel} cannot be used. Deliveries leave through it too. */
final class PortableUdpChannel implements ListeningChannel {
    private static final int MAX_DATAGRAM_BYTES = 65_536;
    /** Datagrams for a neighbour that does not answer ARP fill this buffer until the kernel gives up. */
    private static final int SEND_BUFFER_BYTES = 4 << 20;

    private final Channel socket;
    private final ChannelReadControl readControl;
    private final DatagramReader reader;
    private final DatagramWriter writer;

    private PortableUdpChannel(Channel socket, SocketResources resources) {
        RateLimitedLog log = new RateLimitedLog(PortableUdpChannel.class, resources.clockNs());
        this.socket = socket;
        this.readControl = new ChannelReadControl(new ListeningSocket.OfNetty(socket), resources, () -> true);
        this.writer = new DatagramWriter(socket, resources, log);
        this.reader = new DatagramReader(readControl, resources, log);
        socket.pipeline().addLast(reader);
    }

    static PortableUdpChannel bind(Endpoint endpoint, SocketResources resources) throws IOException {
        EventLoops loops = resources.loops();
        Bootstrap bootstrap = new Bootstrap()
                .group(loops.next())
                .channelFactory(loops.datagramChannels(endpoint.host()))
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.SO_SNDBUF, SEND_BUFFER_BYTES)
                .handler(new ChannelInboundHandlerAdapter());
        bootstrap.option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(MAX_DATAGRAM_BYTES).maxMessagesPerRead(16));
        return new PortableUdpChannel(NettyFutures.bound(bootstrap.bind(endpoint.toSocketAddress())), resources);
    }

    @Override
    public void configure(GatewaySettings gateway, IpSettings ip) {
        socket.config().setOption(ChannelOption.SO_RCVBUF, ip.receiveBufferBytes());
    }

    @Override
    public Source<List<Arrival>, NotUsed> arrivals() {
        return readControl.source();
    }

    @Override
    public Sink<List<Departure>, CompletionStage<Done>> departures() {
        return Flow.<List<Departure>>create().mapAsync(1, writer::write).toMat(Sink.ignore(), Keep.right());
    }

    @Override
    public int window() {
        return UdpChannels.WINDOW;
    }

    @Override
    public void stopListening(Duration timeout, Consumer<Subscriber> tooLate) {
        readControl.stop(timeout, () -> {
            readControl.finish();
            // The socket stays open for deliveries, so datagrams still arrive. Read them, and count them as dropped.
            reader.dropFromNowOn(tooLate);
            socket.config().setAutoRead(true);
        });
    }

    @Override
    public CompletionStage<Done> close() {
        return readControl.close();
    }
}
