package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Receives TCP deliveries, one telegram for each connection. It listens on each destination's own address, or on the
 * wildcard address if there are many destinations.
 */
final class TcpReceiver implements DeliveryReceiver {
    private static final int MAX_OWN_LISTENERS = 1000;
    private static final int MAX_CONNECTIONS = 4096;
    private static final int MAX_BYTES = 16 << 20;

    private record Connection(
            SocketChannel socket, IpAddress destination, ByteArrayOutputStream read, long deadlineNs) {}

    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocate(65_536);
    private final Map<SocketChannel, Connection> connections = new LinkedHashMap<>();
    private final Map<IpAddress, ServerSocketChannel> listeners = new HashMap<>();
    private final int port;

    TcpReceiver(int port) throws IOException {
        this.port = port;
    }

    @Override
    public void add(AddressRange destinations) throws IOException {
        IpAddress all = ((IpAddress) destinations.first()).isV4() ? IpAddress.v4(0) : new IpAddress(0, 0);
        if (listeners.containsKey(all)) return;
        if (destinations.count() <= MAX_OWN_LISTENERS) {
            for (int i = 0; i < destinations.count(); i++) listen((IpAddress) destinations.get(i));
            return;
        }
        for (ServerSocketChannel listener : listeners.values()) listener.close();
        listeners.clear();
        selector.selectNow(); // A closed listener frees its port only at the next select.
        listen(all);
    }

    private void listen(IpAddress host) throws IOException {
        if (listeners.containsKey(host)) return;
        Endpoint local = new Endpoint(host, port);
        ServerSocketChannel listener = ServerSocketChannel.open(Selectors.familyOf(local));
        listeners.put(host, listener);
        listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        Selectors.bind(local, () -> listener.bind(local.toSocketAddress(), MAX_CONNECTIONS));
    }

    @Override
    public boolean poll(DeliveryListener deliveryListener) throws IOException {
        List<SelectionKey> ready = Selectors.ready(selector);
        boolean more = ready.size() >= BATCH;
        for (SelectionKey key : ready) {
            if (key.channel() instanceof ServerSocketChannel listener) more |= accept(listener, deliveryListener);
            else read((Connection) key.attachment(), deliveryListener);
        }
        while (!connections.isEmpty()) {
            Connection oldest = connections.values().iterator().next();
            if (System.nanoTime() - oldest.deadlineNs < 0) break;
            end(oldest);
        }
        return more;
    }

    private boolean accept(ServerSocketChannel listener, DeliveryListener deliveryListener) throws IOException {
        for (int i = 0; i < BATCH; i++) {
            SocketChannel socket = connections.size() < MAX_CONNECTIONS ? listener.accept() : null;
            if (socket == null) return false;
            IpAddress destination =
                    Endpoint.of((InetSocketAddress) socket.getLocalAddress()).host();
            Connection connection = new Connection(
                    socket,
                    destination,
                    new ByteArrayOutputStream(),
                    System.nanoTime() + Selectors.CONNECTION_TIMEOUT_NS);
            connections.put(socket, connection);
            socket.configureBlocking(false);
            read(connection, deliveryListener);
            if (socket.isOpen()) socket.register(selector, SelectionKey.OP_READ, connection);
        }
        return true;
    }

    private void read(Connection connection, DeliveryListener deliveryListener) throws IOException {
        int count;
        try {
            while ((count = connection.socket.read(buffer.clear())) > 0 && connection.read.size() <= MAX_BYTES) {
                connection.read.write(buffer.array(), 0, count);
            }
        } catch (IOException reset) {
            end(connection);
            return;
        }
        if (count < 0) {
            deliveryListener.onDelivery(
                    connection.destination, Bytes.wrap(connection.read.toByteArray()), System.nanoTime());
        }
        if (count != 0) end(connection);
    }

    private void end(Connection connection) throws IOException {
        connections.remove(connection.socket);
        connection.socket.close();
    }

    @Override
    public Set<Endpoint> datagramSockets() {
        return Set.of();
    }

    @Override
    public void close() throws IOException {
        Selectors.close(selector);
    }
}
