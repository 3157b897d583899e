package dataswitch.node.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.node.rig.Rig;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A connection to a loopback port that does not block, with a buffer for each direction. */
final class Wire implements AutoCloseable {
    /** The bytes that have come and are not used yet. */
    final ByteBuffer in;

    /** What is put here goes out with the next {@link #flush}. */
    final ByteBuffer out;

    private final SocketChannel channel;

    Wire(int port, Selector selector, int bufferBytes) throws IOException {
        in = ByteBuffer.allocate(bufferBytes).flip();
        out = ByteBuffer.allocate(bufferBytes);
        channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        channel.register(selector, SelectionKey.OP_READ, this);
    }

    /** Waits a millisecond at most, and returns the connections that have read something. */
    static List<Wire> readReady(Selector selector) throws IOException {
        selector.select(1);
        List<Wire> ready = new ArrayList<>();
        for (SelectionKey key : selector.selectedKeys()) ready.add((Wire) key.attachment());
        selector.selectedKeys().clear();
        for (Wire wire : ready) wire.read();
        return ready;
    }

    private void read() throws IOException {
        int count = channel.read(in.compact());
        in.flip();
        if (count < 0) throw new EOFException("The relay has closed a connection after: " + text());
    }

    /** Sends an opening message, and reads until {@code isAnswered}. */
    void exchange(byte[] message, Selector selector, BooleanSupplier isAnswered) throws IOException {
        out.put(message);
        long deadlineNs = System.nanoTime() + Rig.TIMEOUT.toNanos();
        while (!isAnswered.getAsBoolean()) {
            if (System.nanoTime() - deadlineNs > 0) throw new IOException("The relay's answer is only: " + text());
            flush();
            readReady(selector);
        }
    }

    /** Returns the unused bytes, one character for each. */
    String text() {
        return new String(in.array(), in.position(), in.remaining(), ISO_8859_1);
    }

    void skip(int bytes) {
        in.position(in.position() + bytes);
    }

    /** Writes as much as the socket takes. */
    void flush() throws IOException {
        if (out.position() == 0) return;
        channel.write(out.flip());
        out.compact();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
