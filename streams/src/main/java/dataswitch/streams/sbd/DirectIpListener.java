package dataswitch.streams.sbd;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dataswitch.config.transport.carrier.CarrierListenerSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.protocol.sbd.DirectIpCodec;
import dataswitch.streams.carrier.AttachedGateways;
import dataswitch.streams.connection.Connections;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/** Accepts connections from Iridium's server. Each connection brings one session of a satellite unit. */
final class DirectIpListener implements AutoCloseable {
    private final CarrierListenerSettings settings;
    private final AttachedGateways gateways;
    private final SbdSessions sessions;
    private final ServerSocket server;
    private final Semaphore connectionPermits;
    private final ExecutorService threads;

    DirectIpListener(CarrierListenerSettings settings, AttachedGateways gateways, SbdSessions sessions)
            throws IOException {
        this.settings = settings;
        this.gateways = gateways;
        this.sessions = sessions;
        this.server = Connections.listen(settings.listen());
        this.connectionPermits = new Semaphore(settings.maxConnections());
        this.threads = Executors.newCachedThreadPool(new DefaultThreadFactory(
                "dataswitch-listen-" + gateways.context().name(), true));
        threads.execute(this::accept);
    }

    /** At max-connections, further connections wait in the kernel's backlog. */
    private void accept() {
        while (!server.isClosed()) {
            try {
                connectionPermits.acquire();
                serveIfAllowed(server.accept());
            } catch (IOException | RejectedExecutionException e) {
                connectionPermits.release();
                LockSupport.parkNanos(MILLISECONDS.toNanos(100)); // The process may be out of file handles.
            } catch (RuntimeException fault) {
                connectionPermits.release();
                gateways.context().onFailure("failed to accept a connection", fault);
            } catch (InterruptedException closing) {
                return;
            }
        }
    }

    private void serveIfAllowed(Socket socket) {
        if (settings.allows(socket.getInetAddress())) {
            threads.execute(() -> serve(socket));
            return;
        }
        gateways.context().observer().dropped(DropReason.UNKNOWN_SOURCE, IpAddress.of(socket.getInetAddress()));
        Connections.close(socket);
        connectionPermits.release();
    }

    private void serve(Socket socket) {
        try {
            Optional<DirectIp> message = read(socket);
            if (message.isEmpty()) return;
            if (message.get() instanceof DirectIp.Mo session) {
                // A session whose commit is still open gets no answer, since either answer could prove false.
                AttachedGateways.awaitAnswer(sessions.accept(session, gateways))
                        .ifPresent(accepted -> confirm(socket, accepted));
            } else {
                throw new IllegalArgumentException("it is not a unit's session");
            }
        } catch (IllegalArgumentException e) {
            gateways.malformed(e.getMessage());
            confirm(socket, false);
        } catch (RuntimeException fault) {
            gateways.context().onFailure("failed on a session", fault);
            gateways.context().observer().dropped(DropReason.INTERNAL_ERROR, null);
            confirm(socket, false);
        } finally {
            Connections.close(socket);
            connectionPermits.release();
        }
    }

    /** A connection that sends nothing, such as a load balancer's health check, is not counted as a drop. */
    private Optional<DirectIp> read(Socket socket) {
        DirectIpReader reader = new DirectIpReader(socket, settings.timeout());
        try {
            return Optional.of(reader.read());
        } catch (IOException e) {
            if (reader.hasBegun()) {
                gateways.context().observer().dropped(DropReason.INCOMPLETE, IpAddress.of(socket.getInetAddress()));
            }
            return Optional.empty();
        }
    }

    private static void confirm(Socket socket, boolean accepted) {
        try {
            socket.getOutputStream()
                    .write(DirectIpCodec.encode(new DirectIp.MoConfirmation(accepted))
                            .toArray());
        } catch (IOException closed) {
            // Iridium closes the connection early if it is not set up to expect a confirmation.
        }
    }

    @Override
    public void close() {
        Connections.close(server);
        threads.shutdownNow();
    }
}
