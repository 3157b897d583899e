package dataswitch.streams.sbd;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.sbd.DirectIp;
import dataswitch.protocol.sbd.DirectIpCodec;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;

/** Reads exactly one message, however it is split, within one deadline. It does not wait for the close. */
final class DirectIpReader {
    private final Socket socket;
    private final long deadlineNs;
    private boolean begun;

    DirectIpReader(Socket socket, Duration timeout) {
        this.socket = socket;
        this.deadlineNs = System.nanoTime() + timeout.toNanos();
    }

    DirectIp read() throws IOException {
        Bytes head = read(DirectIpCodec.HEAD_BYTES);
        return DirectIpCodec.decode(head.concat(read(DirectIpCodec.lengthAfter(head))));
    }

    boolean hasBegun() {
        return begun;
    }

    private Bytes read(int size) throws IOException {
        byte[] bytes = new byte[size];
        for (int at = 0; at < size; ) {
            long leftMs = NANOSECONDS.toMillis(deadlineNs - System.nanoTime());
            if (leftMs <= 0) throw new IOException("the message took too long");
            socket.setSoTimeout((int) Math.min(leftMs, Integer.MAX_VALUE));
            int count = socket.getInputStream().read(bytes, at, size - at);
            if (count < 0) throw new IOException("the other end closed the connection");
            begun = true;
            at += count;
        }
        return Bytes.wrap(bytes);
    }
}
