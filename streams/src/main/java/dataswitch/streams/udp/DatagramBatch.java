package dataswitch.streams.udp;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import io.netty.util.concurrent.FastThreadLocal;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Datagrams that one event loop sends together: one {@code sendmmsg} for each socket. Datagrams of one size for one
 * destination form a run, which leaves as one message by segmentation offload. Each destination's order is kept.
 */
public final class DatagramBatch {
    public static final int CAPACITY = 256;

    private static final int FULL_BYTES = 256 << 10;
    private static final int MAX_DATAGRAM_BYTES = 65_535;

    /** A segment must not be fragmented, so it must fit the smallest MTU that IPv6 allows. */
    private static final int MAX_SEGMENT_BYTES = 1232;

    private static final int MAX_SEGMENTS = 64;
    private static final int MAX_RUN_BYTES = 65_000;
    private static final int TABLE_BITS = 10;

    /** What became of one datagram. */
    public enum Result {
        SENT,
        FAILED,
        /** The socket's buffer is full, or the socket is closed. No later datagram for its destination was sent. */
        NOT_SENT
    }

    /** The memory that the kernel reads. It is filled and sent in one call, so all batches of a thread share it. */
    private static final class SendBuffer {
        final MessageHeaders headers = new MessageHeaders(CAPACITY);
        final ByteBuffer bytes = Libc.allocate(FULL_BYTES + MAX_DATAGRAM_BYTES);
        final long address = Libc.addressOf(bytes);

        /** For each message: its first datagram, and how many it holds. */
        final int[] first = new int[CAPACITY];

        final int[] count = new int[CAPACITY];
    }

    private static final FastThreadLocal<SendBuffer> SEND_BUFFER = new FastThreadLocal<>() {
        @Override
        protected SendBuffer initialValue() {
            return new SendBuffer();
        }
    };

    private final UdpSocket[] sockets = new UdpSocket[CAPACITY];
    private final IpAddress[] hosts = new IpAddress[CAPACITY];
    private final Bytes[] headers = new Bytes[CAPACITY];
    private final Bytes[] bodies = new Bytes[CAPACITY];
    private final Result[] results = new Result[CAPACITY];
    private final int[] ports = new int[CAPACITY];
    private final int[] sizes = new int[CAPACITY];

    /** The next datagram for the same host, or 0 if there is none. */
    private final int[] nextForHost = new int[CAPACITY];

    /** A hash table from a host to one more than the index of its last datagram. */
    private final short[] lastForHost = new short[1 << TABLE_BITS];

    private final boolean[] isPacked = new boolean[CAPACITY];
    private int size;
    private int bytes;

    public int size() {
        return size;
    }

    public boolean isFull() {
        return size == CAPACITY || bytes >= FULL_BYTES;
    }

    /** The batch must not be full. A datagram that is too long for UDP fails when the batch is sent. */
    public void add(UdpSocket socket, IpAddress host, int port, Bytes header, Bytes body) {
        int index = size++;
        sockets[index] = socket;
        hosts[index] = host;
        ports[index] = port;
        headers[index] = header;
        bodies[index] = body;
        sizes[index] = header.size() + body.size();
        boolean fits = sizes[index] <= MAX_DATAGRAM_BYTES;
        results[index] = fits ? Result.NOT_SENT : Result.FAILED;
        if (fits) bytes += sizes[index];
        nextForHost[index] = 0;
        int slot = slotOf(host);
        if (lastForHost[slot] != 0) nextForHost[lastForHost[slot] - 1] = index;
        lastForHost[slot] = (short) (index + 1);
    }

    public boolean holdsDatagramFor(IpAddress host) {
        return size > 0 && lastForHost[slotOf(host)] != 0;
    }

    /** The slot that holds this host, or else the free slot where it belongs. */
    private int slotOf(IpAddress host) {
        int slot = (int) (((host.high() ^ host.low()) * 0x9E37_79B9_7F4A_7C15L) >>> (Long.SIZE - TABLE_BITS));
        while (lastForHost[slot] != 0 && !hosts[lastForHost[slot] - 1].equals(host)) {
            slot = (slot + 1) & (lastForHost.length - 1);
        }
        return slot;
    }

    /** Call it once, on the event loop of the sockets. */
    public void send(long nowNs) {
        SendBuffer buffer = SEND_BUFFER.get();
        Arrays.fill(isPacked, 0, size, false);
        for (int index = 0; index < size; index++) {
            if (isPacked[index] || results[index] != Result.NOT_SENT) continue;
            UdpSocket socket = sockets[index];
            boolean mayOffload = socket.mayOffload(nowNs);
            if (!sendMessages(buffer, socket, pack(buffer, socket, index, mayOffload))) {
                socket.suspendOffload(nowNs);
                for (int later = index; later < size; later++) isPacked[later] &= sockets[later] != socket;
                sendMessages(buffer, socket, pack(buffer, socket, index, false));
            }
        }
    }

    /** Writes the socket's unsent datagrams into the buffer, and returns how many messages they make. */
    private int pack(SendBuffer buffer, UdpSocket socket, int from, boolean mayOffload) {
        ByteBuffer target = buffer.bytes.clear();
        int messages = 0;
        for (int first = from; first < size; first++) {
            if (isPacked[first] || sockets[first] != socket || results[first] != Result.NOT_SENT) continue;
            int start = target.position();
            int count = 0;
            int index = first;
            do {
                headers[index].copyTo(target);
                bodies[index].copyTo(target);
                isPacked[index] = true;
                count++;
                index = nextForHost[index];
            } while (mayOffload && index != 0 && joinsRun(first, count, index));
            buffer.headers.setBuffer(messages, buffer.address + start, target.position() - start);
            buffer.headers.setPeer(messages, hosts[first], ports[first], socket.isV6);
            buffer.headers.setSegmentSize(messages, count > 1 ? sizes[first] : 0);
            buffer.first[messages] = first;
            buffer.count[messages++] = count;
        }
        return messages;
    }

    private boolean joinsRun(int first, int count, int next) {
        return sockets[next] == sockets[first]
                && ports[next] == ports[first]
                && sizes[next] == sizes[first]
                && sizes[first] > 0
                && sizes[first] <= MAX_SEGMENT_BYTES
                && count < MAX_SEGMENTS
                && (count + 1) * sizes[first] <= MAX_RUN_BYTES;
    }

    /** Returns false if the kernel refused a run. The run and what follows it must then be sent singly. */
    private boolean sendMessages(SendBuffer buffer, UdpSocket socket, int messages) {
        int next = 0;
        while (next < messages && socket.descriptor.isOpen()) {
            int sent = Libc.Calls.sendmmsg(
                    socket.descriptor.intValue(), buffer.headers.addressOf(next), messages - next, 0);
            for (int i = 0; i < sent; i++) setResult(buffer, next++, Result.SENT);
            if (sent >= 0) continue;
            int errno = Libc.errno();
            if (errno == Libc.EAGAIN) break;
            if (errno == Libc.EINTR) continue;
            if (buffer.count[next] > 1) return false;
            socket.warnOfFailedSend(hosts[buffer.first[next]], errno);
            setResult(buffer, next++, Result.FAILED);
        }
        return true;
    }

    private void setResult(SendBuffer buffer, int message, Result result) {
        int index = buffer.first[message];
        for (int left = buffer.count[message]; left > 0; left--) {
            results[index] = result;
            index = nextForHost[index];
        }
    }

    /** After {@link #send}: the result of a datagram, by the order in which they were added. */
    public Result result(int index) {
        return results[index];
    }

    /** Empties the batch, and lets go of its telegrams. */
    public void clear() {
        Arrays.fill(lastForHost, (short) 0);
        Arrays.fill(bodies, 0, size, Bytes.EMPTY);
        size = 0;
        bytes = 0;
    }
}
