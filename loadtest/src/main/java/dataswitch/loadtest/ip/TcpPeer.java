package dataswitch.loadtest.ip;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A peer that uses one TCP connection for each telegram. It reads connections one at a time, in the order of arrival.
 */
final class TcpPeer implements IpPeer {
    private static final int TIMEOUT_MS = 10_000;
    private static final int QUIET_MS = 500;
    private static final int MAX_BYTES = 16 << 20;

    private final ServerSocket server;

    TcpPeer(Endpoint local) throws IOException {
        server = new ServerSocket(local.port(), 4096, local.host().toInetAddress());
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.of((InetSocketAddress) server.getLocalSocketAddress());
    }

    /** Returns once the other side has closed too, so that successive telegrams arrive in order. */
    @Override
    public void send(Endpoint to, Bytes telegram) throws IOException {
        try (Socket socket = new Socket()) {
            socket.bind(new InetSocketAddress(server.getInetAddress(), 0));
            socket.connect(to.toSocketAddress(), TIMEOUT_MS);
            // A write has no timeout of its own.
            CompletableFuture<Void> done = new CompletableFuture<>();
            closeUnless(done, socket);
            try {
                socket.getOutputStream().write(telegram.toArray());
                socket.shutdownOutput();
                socket.getInputStream().transferTo(OutputStream.nullOutputStream());
            } catch (SocketException e) {
                throw socket.isClosed() ? new SocketTimeoutException("no answer in " + TIMEOUT_MS + " ms") : e;
            } finally {
                done.complete(null);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The blocked caller reports the timeout.
    private static void closeUnless(CompletableFuture<Void> done, Socket socket) {
        done.orTimeout(TIMEOUT_MS, MILLISECONDS).exceptionally(timeout -> {
            try {
                socket.close();
                return null;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    @Override
    public Optional<Received> receive(Duration timeout) throws IOException {
        long deadlineNs = System.nanoTime() + timeout.toNanos();
        do {
            server.setSoTimeout(timeoutMs(Duration.ofNanos(deadlineNs - System.nanoTime())));
            try (Socket socket = server.accept()) {
                Bytes telegram = read(socket);
                Endpoint from = Endpoint.of((InetSocketAddress) socket.getRemoteSocketAddress());
                if (!telegram.isEmpty()) return Optional.of(new Received(from, telegram));
            } catch (SocketTimeoutException e) {
                break;
            }
        } while (System.nanoTime() - deadlineNs < 0);
        return Optional.empty();
    }

    /** Returns no bytes if the connection sent nothing or was reset. */
    private static Bytes read(Socket socket) throws IOException {
        ByteArrayOutputStream telegram = new ByteArrayOutputStream();
        byte[] chunk = new byte[8192];
        socket.setSoTimeout(TIMEOUT_MS);
        try {
            int count;
            while (telegram.size() < MAX_BYTES
                    && (count = socket.getInputStream().read(chunk)) >= 0) {
                telegram.write(chunk, 0, count);
                socket.setSoTimeout(QUIET_MS);
            }
        } catch (SocketTimeoutException quiet) {
            return Bytes.wrap(telegram.toByteArray());
        } catch (SocketException reset) {
            return Bytes.EMPTY;
        }
        return Bytes.wrap(telegram.toByteArray());
    }

    /** Returns at least 1, because a socket takes a timeout of 0 as no timeout. */
    static int timeoutMs(Duration timeout) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, timeout.toMillis()));
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
