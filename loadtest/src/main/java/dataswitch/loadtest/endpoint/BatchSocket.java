package dataswitch.loadtest.endpoint;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;

/**
 * An IPv4 UDP socket that sends or receives many datagrams in one system call, each with its own local address. The JDK
 * supports neither feature. The memory layouts are those of 64-bit Linux.
 */
final class BatchSocket implements Closeable {
    static final int SLOTS = DeliveryReceiver.BATCH;

    // One slot: mmsghdr, iovec, a cmsghdr with in_pktinfo, and a cmsghdr with the segment size.
    private static final int HEADER_BYTES = 64;
    private static final int EXTRA_BYTES = 72;
    private static final int PKTINFO = 16;
    private static final int PKTINFO_SPACE = 32;
    private static final int SEGMENT = PKTINFO + PKTINFO_SPACE;
    private static final int SEGMENT_SPACE = 24;
    private static final int PEER = SLOTS * (HEADER_BYTES + EXTRA_BYTES);
    private static final int DATA = PEER + 16;

    private static final short AF_INET = 2;
    private static final int DGRAM_NONBLOCK_CLOEXEC = 2 | 0x800 | 0x80000;
    private static final int SOL_IP = 0;
    private static final int SOL_SOCKET = 1;
    private static final int SOL_UDP = 17;
    private static final int SO_RCVBUF = 8;
    private static final int IP_PKTINFO = 8;
    private static final int UDP_SEGMENT = 103;
    private static final Set<Integer> TRY_AGAIN = Set.of(4, 11, 105);

    private final ByteBuffer memory;
    private final long address;
    private final int descriptor;

    private static final class Libc {
        static {
            Native.register(Libc.class, Platform.C_LIBRARY_NAME);
        }

        static native int socket(int domain, int type, int protocol);

        static native int bind(int descriptor, long address, int length);

        static native int setsockopt(int descriptor, int level, int name, int[] value, int length);

        static native int sendmmsg(int descriptor, long messages, int count, int flags);

        static native int recvmmsg(int descriptor, long messages, int count, int flags, long timeout);

        static native int close(int descriptor);

        static native String strerror(int code);
    }

    static boolean supports(IpAddress host) {
        return host.isV4() && Platform.isLinux() && Platform.is64Bit() && (Platform.isIntel() || Platform.isARM());
    }

    BatchSocket(int dataBytes) throws IOException {
        memory = ByteBuffer.allocateDirect(DATA + dataBytes).order(ByteOrder.nativeOrder());
        address = Pointer.nativeValue(Native.getDirectBufferPointer(memory));
        descriptor = Libc.socket(AF_INET, DGRAM_NONBLOCK_CLOEXEC, 0);
        if (descriptor < 0) throw new IOException("Cannot open a socket: " + lastError() + ".");
        for (int slot = 0; slot < SLOTS; slot++) {
            int header = slot * HEADER_BYTES;
            int extra = extra(slot);
            memory.putLong(header + 16, address + extra).putLong(header + 24, 1);
            memory.putLong(header + 32, address + extra + PKTINFO).putLong(header + 40, PKTINFO_SPACE);
            memory.putLong(extra + PKTINFO, 28)
                    .putInt(extra + PKTINFO + 8, SOL_IP)
                    .putInt(extra + PKTINFO + 12, IP_PKTINFO);
            memory.putLong(extra + SEGMENT, 18)
                    .putInt(extra + SEGMENT + 8, SOL_UDP)
                    .putInt(extra + SEGMENT + 12, UDP_SEGMENT);
        }
    }

    /** Returns the buffer for the datagrams. The slots point into this buffer. */
    ByteBuffer data() {
        return memory.slice(DATA, memory.capacity() - DATA);
    }

    void setTarget(Endpoint target) {
        writePeer(target);
        for (int slot = 0; slot < SLOTS; slot++) {
            memory.putLong(slot * HEADER_BYTES, address + PEER).putInt(slot * HEADER_BYTES + 8, 16);
        }
    }

    void listen(Endpoint local, int bufferBytes) throws BindException {
        set(SOL_SOCKET, SO_RCVBUF, bufferBytes);
        set(SOL_IP, IP_PKTINFO, 1);
        writePeer(local);
        if (Libc.bind(descriptor, address + PEER, 16) < 0) throw new BindException(lastError());
    }

    boolean canSegment() {
        return set(SOL_UDP, UDP_SEGMENT, 0);
    }

    void point(int slot, int offset, int size) {
        memory.putLong(extra(slot), address + DATA + offset).putLong(extra(slot) + 8, size);
    }

    void sendFrom(int slot, IpAddress source) {
        memory.putLong(slot * HEADER_BYTES + 40, PKTINFO_SPACE);
        memory.putInt(extra(slot) + PKTINFO + 20, networkOrder((int) source.low()));
    }

    /** Makes the kernel cut the slot's bytes into datagrams of this size. */
    void segment(int slot, int size) {
        memory.putLong(slot * HEADER_BYTES + 40, PKTINFO_SPACE + SEGMENT_SPACE);
        memory.putShort(extra(slot) + SEGMENT + 16, (short) size);
    }

    /** Returns how many slots were sent. */
    int send(int from, int to) throws IOException {
        return checked(Libc.sendmmsg(descriptor, address + (long) from * HEADER_BYTES, to - from, 0));
    }

    /** Returns how many slots were filled. */
    int receive() throws IOException {
        return checked(Libc.recvmmsg(descriptor, address, SLOTS, 0, 0));
    }

    int receivedSize(int slot) {
        return memory.getInt(slot * HEADER_BYTES + 56);
    }

    IpAddress receivedAt(int slot) {
        return IpAddress.v4(networkOrder(memory.getInt(extra(slot) + PKTINFO + 24)));
    }

    private void writePeer(Endpoint peer) {
        memory.putShort(PEER, AF_INET).put(PEER + 2, (byte) (peer.port() >> 8)).put(PEER + 3, (byte) peer.port());
        memory.putInt(PEER + 4, networkOrder((int) peer.host().low()));
    }

    private boolean set(int level, int name, int value) {
        return Libc.setsockopt(descriptor, level, name, new int[] {value}, Integer.BYTES) == 0;
    }

    private static int extra(int slot) {
        return SLOTS * HEADER_BYTES + slot * EXTRA_BYTES;
    }

    private static int networkOrder(int bits) {
        return ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN ? bits : Integer.reverseBytes(bits);
    }

    private static int checked(int result) throws SocketException {
        if (result < 0 && !TRY_AGAIN.contains(Native.getLastError())) throw new SocketException(lastError());
        return Math.max(0, result);
    }

    private static String lastError() {
        return Libc.strerror(Native.getLastError());
    }

    @Override
    public void close() {
        Libc.close(descriptor);
    }
}
