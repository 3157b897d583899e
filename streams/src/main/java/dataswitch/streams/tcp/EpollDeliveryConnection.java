package dataswitch.streams.tcp;

import static java.util.Objects.requireNonNull;

import dataswitch.config.value.Listener;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.net.EpollRegistrations;
import io.netty.channel.ChannelException;
import io.netty.channel.EventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.epoll.LinuxSocket;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NotYetConnectedException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An outgoing connection on a bare Linux socket. It makes half of the system calls that a Netty channel would. */
final class EpollDeliveryConnection implements DeliveryConnection {
    private static final int IPPROTO_IP = 0;
    private static final int IP_BIND_ADDRESS_NO_PORT = 24;
    private static final int IPPROTO_TCP = 6;
    private static final int TCP_CORK = 3;
    private static final int TCP_INFO = 11;
    private static final int TCP_QUICKACK = 12;

    /** Linux's states FIN_WAIT1, LAST_ACK and CLOSING, in which the end of our data is not yet acknowledged. */
    private static final Set<Integer> UNACKNOWLEDGED = Set.of(4, 9, 11);

    /** A receiver that keeps sending must not hold the event loop. */
    private static final int READS_PER_TURN = 16;

    private static final EpollIoOps READING = EpollIoOps.EPOLLIN.with(EpollIoOps.EPOLLET);
    private static final EpollIoOps READING_AND_WRITING = READING.with(EpollIoOps.EPOLLOUT);

    private final EventLoop loop;
    private final ByteBuffer scratch;
    private @Nullable Transfer transfer;

    /** {@code scratch} is a direct buffer, which all connections of the loop may share. */
    EpollDeliveryConnection(EventLoop loop, ByteBuffer scratch) {
        this.loop = loop;
        this.scratch = scratch;
    }

    @Override
    public void start(Endpoint local, Endpoint remote, Bytes telegram, Listener listener) {
        try {
            Transfer started =
                    new Transfer(LinuxSocket.newSocketStream(!remote.host().isV4()), telegram, listener);
            transfer = started;
            started.connect(local, remote);
        } catch (IOException | ChannelException e) {
            listener.onError(causeOf(e));
        }
    }

    /** Netty puts the system call before the operating system's words, which would only mislead an operator. */
    private static String causeOf(Exception e) {
        return String.valueOf(e.getMessage()).replaceFirst("^\\w+\\(\\.\\.\\) failed.*?: ", "");
    }

    @Override
    public boolean isAcknowledged() {
        try {
            // The state is the first byte of tcp_info.
            requireNonNull(transfer)
                    .socket
                    .getRawOpt(IPPROTO_TCP, TCP_INFO, scratch.clear().limit(1));
            return !UNACKNOWLEDGED.contains((int) scratch.get(0));
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close(boolean reset) {
        if (transfer != null) transfer.close(reset);
    }

    private final class Transfer {
        private final Socket socket;
        private final Bytes telegram;
        private final Listener listener;
        private @Nullable IoRegistration registration;
        private int writtenBytes;
        private boolean receiverClosed;

        Transfer(Socket socket, Bytes telegram, Listener listener) {
            this.socket = socket;
            this.telegram = telegram;
            this.listener = listener;
        }

        void connect(Endpoint local, Endpoint remote) throws IOException {
            // The last packet of the handshake, a short telegram and our close then travel as one packet, not three.
            socket.setIntOpt(IPPROTO_TCP, TCP_QUICKACK, 0);
            socket.setIntOpt(IPPROTO_TCP, TCP_CORK, 1);
            bind(local, remote);
            socket.connect(remote.toSocketAddress());
            // If nothing listens there, the kernel may pick the destination's port as ours, and connect us to
            // ourselves.
            boolean mayBeSelf = local.host().isWildcard() || local.host().equals(remote.host());
            if (mayBeSelf && remote.toSocketAddress().equals(socket.localAddress())) {
                throw new IOException("nothing listens there");
            }
            // A connection within the machine is made at once. Any other takes no bytes yet.
            write();
            if (!socket.isOpen()) return;
            registration = EpollRegistrations.register(loop, socket, this::onReady, () -> close(true));
            registration.submit(interest());
        }

        private void bind(Endpoint local, Endpoint remote) throws IOException {
            if (local.port() != 0) {
                socket.setReuseAddress(true);
            } else if (local.host().isWildcard()) {
                return;
            } else {
                // Otherwise each bind would reserve a port for one connection alone, and the ports would run out.
                socket.setIntOpt(IPPROTO_IP, IP_BIND_ADDRESS_NO_PORT, 1);
            }
            IpAddress any = remote.host().isV4() ? IpAddress.v4(0) : new IpAddress(0, 0);
            socket.bind(new Endpoint(local.host().isWildcard() ? any : local.host(), local.port()).toSocketAddress());
        }

        private EpollIoOps interest() {
            return writtenBytes < telegram.size() ? READING_AND_WRITING : READING;
        }

        private void onReady(EpollIoOps ready) {
            try {
                if (ready.contains(EpollIoOps.EPOLLERR)) throwPendingError();
                if (ready.contains(EpollIoOps.EPOLLOUT)) write();
                if (ready.contains(EpollIoOps.EPOLLIN)) discardInput();
            } catch (IOException e) {
                listener.onError(causeOf(e));
            } catch (RuntimeException | Error fault) {
                listener.onFailure(fault);
            }
        }

        private void throwPendingError() throws IOException {
            if (writtenBytes == 0) socket.finishConnect(); // It throws with the operating system's own words.
            throw new IOException("the connection was reset");
        }

        private void write() throws IOException {
            while (writtenBytes < telegram.size() && socket.isOpen()) {
                int end = Math.min(telegram.size(), writtenBytes + scratch.capacity());
                telegram.slice(writtenBytes, end).copyTo(scratch.clear());
                int sent = socket.send(scratch, 0, scratch.position());
                if (sent == 0) return;
                if (writtenBytes == 0) listener.onConnected();
                writtenBytes += sent;
                if (writtenBytes == telegram.size()) closeOurSide();
            }
        }

        private void closeOurSide() throws IOException {
            try {
                socket.shutdown(false, true);
            } catch (NotYetConnectedException reset) {
                throw new IOException("the connection was reset", reset);
            }
            listener.onWritten();
        }

        /** Bytes from the receiver are not part of the protocol. */
        private void discardInput() throws IOException {
            for (int reads = 0; !receiverClosed && socket.isOpen(); reads++) {
                if (reads == READS_PER_TURN) {
                    requireNonNull(registration).submit(interest()); // Epoll then reports the socket again.
                    return;
                }
                int count = socket.read(scratch.clear(), 0, scratch.capacity());
                if (count == 0) return;
                receiverClosed = count < 0;
                if (receiverClosed) listener.onReceiverClosed();
            }
        }

        void close(boolean reset) {
            if (!socket.isOpen()) return;
            try {
                if (reset) socket.setSoLinger(0);
            } catch (IOException e) {
                // The connection is gone already.
            }
            // In this order Netty spares the call that removes the socket from epoll, which closing has done.
            EpollRegistrations.close(socket);
            if (registration != null) registration.cancel();
        }
    }
}
