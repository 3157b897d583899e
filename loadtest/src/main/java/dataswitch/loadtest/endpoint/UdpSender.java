package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Sends UDP with one socket for each recent sender. It is used where {@link BatchUdpSender} is not supported. */
final class UdpSender implements TelegramSender, Closeable {
    static final int MAX_BYTES = 65_507;
    private static final int MAX_SOCKETS = 512;

    private final Map<IpAddress, DatagramChannel> sockets = new LinkedHashMap<>();
    private final Endpoint target;
    private long failed;

    UdpSender(Endpoint target) {
        this.target = target;
    }

    static IOException cannotSend(IpAddress source, Endpoint target, IOException cause) {
        return new IOException(
                "Cannot send from " + source + " to " + target + ": " + cause.getMessage()
                        + ". A sender must be an address of this machine from which the target can be reached.",
                cause);
    }

    @Override
    public boolean offer(Subscriber sender, Bytes telegram) throws IOException {
        if (telegram.size() > MAX_BYTES || !(sender instanceof IpAddress source)) {
            failed++;
            return true;
        }
        try {
            return socketOf(source).send(ByteBuffer.wrap(telegram.toArray()), target.toSocketAddress())
                    == telegram.size();
        } catch (IOException e) {
            throw cannotSend(source, target, e);
        }
    }

    private DatagramChannel socketOf(IpAddress source) throws IOException {
        DatagramChannel socket = sockets.get(source);
        if (socket != null) return socket;
        if (sockets.size() == MAX_SOCKETS) {
            Iterator<DatagramChannel> oldest = sockets.values().iterator();
            oldest.next().close();
            oldest.remove();
        }
        socket = DatagramChannel.open();
        sockets.put(source, socket);
        socket.configureBlocking(false);
        return socket.bind(new Endpoint(source, 0).toSocketAddress());
    }

    @Override
    public boolean isIdle() {
        return true;
    }

    @Override
    public long failed() {
        return failed;
    }

    @Override
    public void close() throws IOException {
        for (DatagramChannel socket : sockets.values()) socket.close();
    }
}
