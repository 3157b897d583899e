package dataswitch.loadtest.carrier;

import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A TCP server that serves each connection on a thread of its own. */
final class ThreadedServer implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 64;

    /** Serves one connection. The server closes the socket afterwards. */
    @FunctionalInterface
    interface ConnectionHandler {
        void serve(Socket socket) throws IOException;
    }

    private final ServerSocket listener = new ServerSocket();
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();

    ThreadedServer(Endpoint listen) throws IOException {
        try {
            listener.bind(listen.toSocketAddress());
        } catch (IOException e) {
            listener.close();
            throw new IOException("Cannot listen on " + listen + ": " + e.getMessage() + ".", e);
        }
    }

    void start(ConnectionHandler handler) {
        inBackground(() -> {
            try {
                while (!listener.isClosed()) startServing(listener.accept(), handler);
            } catch (IOException closed) {
                // The listener was closed, so the simulation is over.
            }
        });
    }

    private void startServing(Socket socket, ConnectionHandler handler) throws IOException {
        if (open.size() >= MAX_CONNECTIONS) {
            socket.close();
            return;
        }
        open.add(socket);
        inBackground(() -> {
            try (socket) {
                socket.setTcpNoDelay(true);
                handler.serve(socket);
            } catch (IOException | java.nio.BufferUnderflowException ended) {
                // The peer has disconnected or sent malformed data.
            } finally {
                open.remove(socket);
            }
        });
    }

    static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "simulated-carrier");
        thread.setDaemon(true);
        thread.start();
    }

    static Socket connect(Endpoint to) throws IOException {
        Socket socket = new Socket();
        try {
            socket.setSoTimeout(30_000);
            socket.setTcpNoDelay(true);
            socket.connect(to.toSocketAddress(), 5000);
            return socket;
        } catch (IOException e) {
            socket.close();
            throw new IOException("Cannot connect to " + to + ": " + e.getMessage() + ".", e);
        }
    }

    void disconnect() throws IOException {
        for (Socket socket : open) socket.close();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        disconnect();
    }
}
