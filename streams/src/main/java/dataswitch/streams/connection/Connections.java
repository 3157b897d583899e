package dataswitch.streams.connection;

import dataswitch.config.transport.carrier.RemoteServerSettings;
import dataswitch.protocol.Endpoint;
import dataswitch.streams.FailureListener;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import jdk.net.ExtendedSocketOptions;

/** Blocking connections to and from the servers of outside networks. */
public final class Connections {
    private static final int BACKLOG = 256;
    private static final int KEEP_ALIVE_S = 10;
    private static final int KEEP_ALIVE_PROBES = 3;

    private Connections() {}

    /** With TLS, the server's certificate must name the host. Each read waits for at most {@code timeout}. */
    public static Socket dial(RemoteServerSettings remote, Duration timeout) throws IOException {
        int timeoutMs = (int) Math.min(timeout.toMillis(), Integer.MAX_VALUE);
        // The socket of a SocketChannel, unlike a plain socket, stops waiting when its thread is interrupted.
        Socket plain = SocketChannel.open().socket();
        try {
            plain.setTcpNoDelay(true);
            keepAlive(plain);
            plain.setSoTimeout(timeoutMs);
            plain.connect(new InetSocketAddress(remote.host(), remote.port()), timeoutMs);
            if (remote.security() != RemoteServerSettings.Security.ON) return plain;
            SSLSocket secure = (SSLSocket)
                    remote.tlsContext().getSocketFactory().createSocket(plain, remote.host(), remote.port(), true);
            SSLParameters checks = secure.getSSLParameters();
            checks.setEndpointIdentificationAlgorithm("HTTPS");
            secure.setSSLParameters(checks);
            secure.startHandshake();
            return secure;
        } catch (IOException e) {
            plain.close();
            throw new IOException(
                    "cannot connect to " + remote + ": "
                            + (e instanceof java.net.UnknownHostException ? "no such host" : e.getMessage()),
                    e);
        }
    }

    /** Turns on TCP keep-alive, to detect a dead peer for protocols that have no keep-alive of their own. */
    private static void keepAlive(Socket socket) throws IOException {
        socket.setKeepAlive(true);
        if (!socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) return;
        socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEP_ALIVE_S);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEP_ALIVE_S);
        socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, KEEP_ALIVE_PROBES);
    }

    /** Opens a long-lived outgoing connection. */
    public static TimedConnection open(
            String name, RemoteServerSettings remote, Duration timeout, WakeSignal wakeSignal, FailureListener failures)
            throws IOException {
        Socket socket = dial(remote, timeout);
        socket.setSoTimeout(0);
        return new TimedConnection(name, new SocketDevice(socket), wakeSignal, failures);
    }

    public static ServerSocket listen(Endpoint endpoint) throws IOException {
        ServerSocket server = new ServerSocket();
        try {
            server.bind(endpoint.toSocketAddress(), BACKLOG);
            return server;
        } catch (IOException e) {
            server.close();
            throw new IOException("cannot listen on " + endpoint + ": " + e.getMessage(), e);
        }
    }

    public static void close(java.io.Closeable socket) {
        try {
            socket.close();
        } catch (IOException released) {
            // A close that fails has still released the socket.
        }
    }

    private record SocketDevice(Socket socket) implements TimedConnection.Device {
        @Override
        public int read(byte[] buffer) throws IOException {
            int count = socket.getInputStream().read(buffer);
            if (count < 0) throw new IOException("the other end closed the connection");
            return count;
        }

        @Override
        public void write(byte[] bytes) throws IOException {
            socket.getOutputStream().write(bytes);
        }

        @Override
        public void close() {
            Connections.close(socket);
        }
    }
}
