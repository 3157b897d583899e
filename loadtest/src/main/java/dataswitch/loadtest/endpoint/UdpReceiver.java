package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.HashSet;
import java.util.Set;

/** Receives UDP deliveries with one socket for each destination. */
final class UdpReceiver implements DeliveryReceiver {
    private static final int MAX_SOCKETS = 10_000;

    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(65_536);
    private final Set<Endpoint> bound = new HashSet<>();
    private final int port;

    UdpReceiver(int port) throws IOException {
        this.port = port;
    }

    @Override
    public void add(AddressRange destinations) throws IOException {
        if (destinations.count() > MAX_SOCKETS) {
            throw new IOException("More than " + MAX_SOCKETS + " destinations need UDP port " + port
                    + " to be free on all addresses, with IPv4 on Linux."
                    + " Let the gateway listen on another port than its identifier.");
        }
        for (int i = 0; i < destinations.count(); i++) {
            Endpoint local = new Endpoint((IpAddress) destinations.get(i), port);
            if (!bound.add(local)) continue;
            DatagramChannel socket = DatagramChannel.open(Selectors.familyOf(local));
            socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, local.host());
            socket.setOption(StandardSocketOptions.SO_RCVBUF, BatchUdpReceiver.BUFFER_BYTES);
            Selectors.bind(local, () -> socket.bind(local.toSocketAddress()));
        }
    }

    @Override
    public boolean poll(DeliveryListener deliveryListener) throws IOException {
        int count = 0;
        for (SelectionKey key : Selectors.ready(selector)) {
            DatagramChannel socket = (DatagramChannel) key.channel();
            for (int i = 0; i < BATCH && socket.receive(buffer.clear()) != null; i++, count++) {
                byte[] telegram = new byte[buffer.position()];
                buffer.get(0, telegram);
                deliveryListener.onDelivery((IpAddress) key.attachment(), Bytes.wrap(telegram), System.nanoTime());
            }
        }
        return count >= BATCH;
    }

    @Override
    public Set<Endpoint> datagramSockets() {
        return bound;
    }

    @Override
    public void close() throws IOException {
        Selectors.close(selector);
    }
}
