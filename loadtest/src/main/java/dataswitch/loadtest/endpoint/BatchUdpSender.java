package dataswitch.loadtest.endpoint;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Subscriber;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketException;
import java.nio.ByteBuffer;

/** Sends UDP from any number of local addresses through one socket. */
final class BatchUdpSender implements TelegramSender, Closeable {
    private static final int MAX_SEGMENTS = 64;
    private static final int MAX_SEGMENT_BYTES = 1400;

    private final BatchSocket socket = new BatchSocket(256 << 10);
    private final ByteBuffer data = socket.data();
    private final Endpoint target;
    private final boolean segments;
    private final IpAddress[] sources = new IpAddress[BatchSocket.SLOTS];
    private int filled;
    private int sent;
    private int lastSize;
    private int lastCount;
    private long failed;

    BatchUdpSender(Endpoint target) throws IOException {
        this.target = target;
        // Outside loopback, segmentation would need a known MTU and an interface that computes checksums.
        this.segments = target.host().isLoopback() && socket.canSegment();
        socket.setTarget(target);
    }

    @Override
    public boolean offer(Subscriber sender, Bytes telegram) throws IOException {
        int size = telegram.size();
        if (size > UdpSender.MAX_BYTES || !(sender instanceof IpAddress source) || !source.isV4()) {
            failed++;
            return true;
        }
        if (filled == BatchSocket.SLOTS || size > data.remaining()) {
            flush();
            if (!isIdle()) return false;
        }
        if (joinsLast(source, size)) {
            socket.segment(filled - 1, size);
        } else {
            socket.sendFrom(filled, source);
            sources[filled++] = source;
            lastSize = size;
            lastCount = 0;
        }
        telegram.copyTo(data);
        lastCount++;
        socket.point(filled - 1, data.position() - lastCount * size, lastCount * size);
        return true;
    }

    private boolean joinsLast(IpAddress source, int size) {
        return segments
                && filled > sent
                && size == lastSize
                && size > 0
                && size <= MAX_SEGMENT_BYTES
                && lastCount < MAX_SEGMENTS
                && (lastCount + 1) * size <= UdpSender.MAX_BYTES
                && source.equals(sources[filled - 1]);
    }

    @Override
    public void flush() throws IOException {
        while (sent < filled) {
            try {
                int count = socket.send(sent, filled);
                if (count == 0) return;
                sent += count;
            } catch (SocketException e) {
                throw UdpSender.cannotSend(sources[sent], target, e);
            }
        }
        sent = 0;
        filled = 0;
        data.clear();
    }

    @Override
    public boolean isIdle() {
        return filled == 0;
    }

    @Override
    public long failed() {
        return failed;
    }

    @Override
    public void close() {
        socket.close();
    }
}
