package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Sends one telegram for each TCP connection. A connection counts as open until the switch has closed its side too. */
final class TcpSender implements TelegramSender, Closeable {
    /**
     * Above Linux's range of ephemeral ports. Inside that range, every other program's connect would have to search
     * past the ports that this sender binds.
     */
    private static final int FIRST_PORT = 61_000;

    private static final int PORTS = 65_536 - FIRST_PORT;
    private static final int PORT_TRIES = 64;

    private record Connection(SocketChannel socket, ByteBuffer telegram, long deadlineNs) {}

    private final Selector selector = Selector.open();
    private final ByteBuffer discarded = ByteBuffer.allocateDirect(4096);
    private final Map<SocketChannel, Connection> open = new LinkedHashMap<>();
    private final Endpoint target;
    private final int maxConnections;
    private int port = ThreadLocalRandom.current().nextInt(PORTS);
    private long failed;

    TcpSender(Endpoint target, int maxConnections) throws IOException {
        this.target = target;
        this.maxConnections = maxConnections;
    }

    @Override
    public boolean offer(Subscriber sender, Bytes telegram) throws IOException {
        if (open.size() >= maxConnections) return false;
        SocketChannel socket = sender instanceof IpAddress source ? connect(source) : null;
        if (socket == null) {
            failed++;
            return true;
        }
        Connection connection = new Connection(
                socket, ByteBuffer.wrap(telegram.toArray()), System.nanoTime() + Selectors.CONNECTION_TIMEOUT_NS);
        open.put(socket, connection);
        advance(socket.register(selector, SelectionKey.OP_CONNECT, connection));
        return true;
    }

    /** Picks the source port itself. The kernel would not reuse a port for a minute, and would run out of ports. */
    private @Nullable SocketChannel connect(IpAddress source) throws IOException {
        for (int tries = 1; ; tries++) {
            SocketChannel socket = SocketChannel.open(Selectors.familyOf(target));
            try {
                socket.configureBlocking(false);
                if (!source.isWildcard()) {
                    port = (port + 1) % PORTS;
                    socket.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                            .bind(new Endpoint(source, FIRST_PORT + port).toSocketAddress());
                }
                socket.connect(target.toSocketAddress());
                return socket;
            } catch (BindException e) {
                socket.close();
                if (tries == PORT_TRIES) throw UdpSender.cannotSend(source, target, e);
            } catch (IOException | UnsupportedAddressTypeException e) {
                socket.close();
                return null;
            }
        }
    }

    @Override
    public void flush() throws IOException {
        if (open.isEmpty()) return;
        for (SelectionKey key : Selectors.ready(selector)) advance(key);
        while (!open.isEmpty()) {
            Connection oldest = open.values().iterator().next();
            if (System.nanoTime() - oldest.deadlineNs < 0) break;
            failed++;
            end(oldest);
        }
    }

    private void advance(SelectionKey key) throws IOException {
        Connection connection = (Connection) key.attachment();
        try {
            if (key.interestOps() == SelectionKey.OP_READ) {
                if (connection.socket.read(discarded.clear()) < 0) end(connection);
            } else if (connection.socket.finishConnect()) {
                connection.socket.write(connection.telegram);
                if (!connection.telegram.hasRemaining()) connection.socket.shutdownOutput();
                key.interestOps(connection.telegram.hasRemaining() ? SelectionKey.OP_WRITE : SelectionKey.OP_READ);
            }
        } catch (IOException refusedOrReset) {
            failed++;
            end(connection);
        }
    }

    private void end(Connection connection) throws IOException {
        open.remove(connection.socket);
        connection.socket.close();
    }

    @Override
    public boolean isIdle() {
        return open.isEmpty();
    }

    @Override
    public long failed() {
        return failed;
    }

    @Override
    public boolean usesConnections() {
        return true;
    }

    @Override
    public boolean keepsOrder() {
        return maxConnections == 1;
    }

    @Override
    public void close() throws IOException {
        Selectors.close(selector);
    }
}
