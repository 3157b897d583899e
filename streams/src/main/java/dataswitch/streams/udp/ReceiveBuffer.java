package dataswitch.streams.udp;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.streams.Arrival;
import dataswitch.streams.net.SocketResources;
import io.netty.util.concurrent.FastThreadLocal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Reads datagrams with {@code recvmmsg}. Each slot holds the largest datagram there is, so none is ever cut short.
 * Datagrams are copied out at once, so one buffer serves all sockets of an event loop.
 */
final class ReceiveBuffer {
    static final int SLOTS = 64;

    /** A cache line over 64 KiB: slots a power of two apart would all compete for one set of the cache. */
    private static final int SLOT_BYTES = 65_536 + 64;

    private static final FastThreadLocal<ReceiveBuffer> OF_THREAD = new FastThreadLocal<>() {
        @Override
        protected ReceiveBuffer initialValue() {
            return new ReceiveBuffer();
        }
    };

    private final MessageHeaders headers = new MessageHeaders(SLOTS);
    private final ByteBuffer slots = Libc.allocate(SLOTS * SLOT_BYTES);
    private IpAddress lastSender = IpAddress.v4(0);

    private ReceiveBuffer() {
        long address = Libc.addressOf(slots);
        for (int slot = 0; slot < SLOTS; slot++) {
            headers.setBuffer(slot, address + (long) slot * SLOT_BYTES, SLOT_BYTES);
        }
    }

    static ReceiveBuffer ofThisThread() {
        return OF_THREAD.get();
    }

    /** Adds up to {@link #SLOTS} arrivals, and returns the bytes in them. */
    int read(int fd, SocketResources resources, List<Arrival> arrivals) throws IOException {
        int count = Libc.Calls.recvmmsg(fd, headers.addressOf(0), SLOTS, 0, 0);
        if (count < 0) {
            int errno = Libc.errno();
            if (errno != Libc.EAGAIN && errno != Libc.EINTR) throw new IOException(Libc.Calls.strerror(errno));
        }
        int bytes = 0;
        long nowNs = 0;
        for (int slot = 0; slot < count; slot++) {
            lastSender = headers.peerHost(slot, lastSender);
            try {
                if (bytes == 0) nowNs = resources.clockNs().getAsLong();
                byte[] telegram = new byte[headers.bytesMoved(slot)];
                slots.get(slot * SLOT_BYTES, telegram);
                arrivals.add(new Arrival.Received(
                        Service.UDP, lastSender, headers.peerPort(slot), Bytes.wrap(telegram), nowNs));
                bytes += telegram.length;
            } catch (RuntimeException fault) {
                resources.failures().onFailure(fault);
                arrivals.add(new Arrival.Lost(lastSender, DropReason.INTERNAL_ERROR));
            }
            headers.resetPeerLength(slot);
        }
        return bytes;
    }
}
