package dataswitch.streams.udp;

import dataswitch.protocol.Endpoint;
import dataswitch.streams.net.ListeningChannel;
import dataswitch.streams.net.SenderPartitions;
import dataswitch.streams.net.SocketResources;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Opens the UDP sockets of one gateway. */
public final class UdpChannels {
    /** How many telegrams for one destination a channel may hold at once. */
    static final int WINDOW = 256;

    private UdpChannels() {}

    /**
     * On Linux, returns one channel for each event loop, which share the address and divide the senders between them.
     * Elsewhere it returns one channel.
     */
    public static List<ListeningChannel> bind(Endpoint endpoint, SocketResources resources) throws IOException {
        if (!resources.loops().isEpoll() || !Libc.IS_AVAILABLE) {
            return List.of(PortableUdpChannel.bind(endpoint, resources));
        }
        List<EventLoop> loops = resources.loops().all();
        List<UdpSocket> sockets = new ArrayList<>();
        try {
            for (EventLoop loop : loops) {
                UdpSocket socket = new UdpSocket(!endpoint.host().isV4(), loop, resources.clockNs());
                sockets.add(socket);
                // The first binds without the option, so that it fails if anything else has the address.
                if (sockets.size() > 1) socket.descriptor.setReusePort(true);
                socket.bind(endpoint);
                if (loops.size() > 1) socket.descriptor.setReusePort(true);
            }
            if (loops.size() > 1) SenderPartitions.attach(sockets.get(0).descriptor, loops.size());
        } catch (IOException e) {
            sockets.forEach(UdpSocket::close);
            throw e;
        }
        return sockets.stream()
                .<ListeningChannel>map(socket -> new UdpChannel(socket, resources))
                .toList();
    }
}
