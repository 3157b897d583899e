package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import java.io.IOException;
import java.net.BindException;
import java.nio.ByteBuffer;
import java.util.Set;

/**
 * Receives on all IPv4 addresses of this machine with one UDP socket, so that a million destinations cost no more than
 * one.
 */
final class BatchUdpReceiver implements DeliveryReceiver {
    static final int BUFFER_BYTES = 16 << 20;
    /** Not a power of two, which would put the start of every slot in the same set of the CPU cache. */
    private static final int STRIDE = 65_536 + 192;

    private final BatchSocket socket = new BatchSocket(BatchSocket.SLOTS * STRIDE);
    private final ByteBuffer data = socket.data();
    private final Endpoint local;

    BatchUdpReceiver(int port) throws IOException {
        local = new Endpoint(IpAddress.v4(0), port);
        try {
            socket.listen(local, BUFFER_BYTES);
        } catch (BindException e) {
            socket.close();
            throw e;
        }
        for (int slot = 0; slot < BatchSocket.SLOTS; slot++) socket.point(slot, slot * STRIDE, STRIDE);
    }

    @Override
    public void add(AddressRange destinations) throws IOException {
        if (!BatchSocket.supports((IpAddress) destinations.first())) {
            throw new IOException("The destinations on UDP port " + local.port() + " must be all IPv4 or all IPv6.");
        }
    }

    @Override
    public boolean poll(DeliveryListener deliveryListener) throws IOException {
        int count = socket.receive();
        long nowNs = System.nanoTime();
        for (int slot = 0; slot < count; slot++) {
            byte[] telegram = new byte[socket.receivedSize(slot)];
            data.get(slot * STRIDE, telegram);
            deliveryListener.onDelivery(socket.receivedAt(slot), Bytes.wrap(telegram), nowNs);
        }
        return count == BatchSocket.SLOTS;
    }

    @Override
    public Set<Endpoint> datagramSockets() {
        return Set.of(local);
    }

    @Override
    public void close() {
        socket.close();
    }
}
