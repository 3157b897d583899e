package dataswitch.streams.wire;

import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;

/** A TCP connection that the switch dials and keeps. */
public final class SocketDevice implements Wire.Device {
    private static final int KEEP_ALIVE_S = 10;
    private static final int KEEP_ALIVE_PROBES = 3;

    private final SocketChannel socket;

    private SocketDevice(SocketChannel socket) {
        this.socket = socket;
    }

    public static Wire dial(String name, Endpoint remote, Duration patience, Doorbell doorbell) throws IOException {
        SocketChannel socket = SocketChannel.open();
        try {
            socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
            // Finds a peer that has vanished, for protocols with no keep-alive of their own.
            socket.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
            if (socket.supportedOptions().contains(jdk.net.ExtendedSocketOptions.TCP_KEEPIDLE)) {
                socket.setOption(jdk.net.ExtendedSocketOptions.TCP_KEEPIDLE, KEEP_ALIVE_S);
                socket.setOption(jdk.net.ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEP_ALIVE_S);
                socket.setOption(jdk.net.ExtendedSocketOptions.TCP_KEEPCOUNT, KEEP_ALIVE_PROBES);
            }
            socket.socket().connect(remote.toSocketAddress(), (int) Math.min(patience.toMillis(), Integer.MAX_VALUE));
            return new Wire(name, new SocketDevice(socket), doorbell);
        } catch (IOException e) {
            socket.close();
            throw new IOException("cannot connect to " + remote + ": " + e.getMessage(), e);
        }
    }

    @Override
    public int read(byte[] buffer) throws IOException {
        int count = socket.read(ByteBuffer.wrap(buffer));
        if (count < 0) throw new IOException("the other end closed the connection");
        return count;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        socket.write(ByteBuffer.wrap(bytes));
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException released) {
            // A close that fails has still released the socket.
        }
    }
}
