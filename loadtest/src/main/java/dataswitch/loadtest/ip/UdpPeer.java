package dataswitch.loadtest.ip;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** A peer that uses one datagram for each telegram. One thread may send while another receives. */
final class UdpPeer implements IpPeer {
    private final DatagramSocket socket;
    private final byte[] buffer = new byte[65_536];

    UdpPeer(Endpoint local) throws IOException {
        socket = new DatagramSocket(local.toSocketAddress());
        socket.setReceiveBufferSize(4 << 20);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.of((InetSocketAddress) socket.getLocalSocketAddress());
    }

    @Override
    public void send(Endpoint to, Bytes telegram) throws IOException {
        socket.send(new DatagramPacket(telegram.toArray(), telegram.size(), to.toSocketAddress()));
    }

    @Override
    public Optional<Received> receive(Duration timeout) throws IOException {
        DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
        socket.setSoTimeout(TcpPeer.timeoutMs(timeout));
        try {
            socket.receive(packet);
        } catch (SocketTimeoutException e) {
            return Optional.empty();
        }
        Endpoint from = Endpoint.of((InetSocketAddress) packet.getSocketAddress());
        return Optional.of(new Received(from, Bytes.wrap(Arrays.copyOf(buffer, packet.getLength()))));
    }

    @Override
    public void close() {
        socket.close();
    }
}
