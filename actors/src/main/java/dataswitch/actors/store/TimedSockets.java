package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.streams.connection.Connections;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import javax.net.SocketFactory;

/**
 * Sockets for the PostgreSQL driver on which the read timeout holds for writes too. The driver has no write timeout, so
 * a large batch would wait for ever on a server that has stopped reading.
 */
public final class TimedSockets extends SocketFactory {
    /** The timeout is for each piece, so that a slow network is not taken for a dead one. */
    private static final int PIECE_BYTES = 64 << 10;

    /** The driver calls only this overload. */
    @Override
    public Socket createSocket() {
        return new Socket() {
            @Override
            public OutputStream getOutputStream() throws IOException {
                return new TimedOutput(this, super.getOutputStream());
            }
        };
    }

    @Override
    public Socket createSocket(String host, int port) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localHost, int localPort) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) {
        throw new UnsupportedOperationException();
    }

    /** Closes the plain socket after a timeout. Closing a TLS socket above it would wait for the blocked write. */
    private static final class TimedOutput extends FilterOutputStream {
        private final Socket socket;

        TimedOutput(Socket socket, OutputStream out) {
            super(out);
            this.socket = socket;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += PIECE_BYTES) {
                CompletableFuture<Boolean> inTime = new CompletableFuture<>();
                inTime.minimalCompletionStage().thenAccept(met -> {
                    if (!met) Connections.close(socket);
                });
                int timeoutMs = socket.getSoTimeout();
                CompletableFuture<Boolean> watch =
                        timeoutMs == 0 ? inTime : inTime.completeOnTimeout(false, timeoutMs, MILLISECONDS);
                try {
                    out.write(bytes, offset + done, Math.min(PIECE_BYTES, length - done));
                } finally {
                    watch.complete(true);
                }
            }
        }
    }
}
