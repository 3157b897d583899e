package dataswitch.streams.udp;

import dataswitch.protocol.IpAddress;
import java.nio.ByteBuffer;

/**
 * The array of {@code struct mmsghdr} that {@code recvmmsg} and {@code sendmmsg} take. Each message has one buffer, one
 * address, and room for one control message.
 *
 * <pre>
 * mmsghdr   0 name   8 name length   16 iov   24 iov count   32 control   40 control length   56 bytes moved
 * extras    0 iovec: base, length    16 sockaddr_in or sockaddr_in6       48 cmsghdr: length, level, type, data
 * </pre>
 */
final class MessageHeaders {
    private static final int HEADER_BYTES = 64;
    private static final int NAME_LENGTH = 8;
    private static final int IOV = 16;
    private static final int IOV_COUNT = 24;
    private static final int CONTROL = 32;
    private static final int CONTROL_LENGTH = 40;
    private static final int BYTES_MOVED = 56;

    private static final int EXTRA_BYTES = 72;
    private static final int SOCKADDR = 16;
    private static final int CMSG = 48;

    private static final int SOCKADDR_IN_BYTES = 16;
    private static final int SOCKADDR_IN6_BYTES = 28;
    private static final int CMSG_BYTES = 24;
    private static final int SOL_UDP = 17;
    private static final int UDP_SEGMENT = 103;

    private final ByteBuffer memory;
    private final long address;
    private final int extrasStart;

    MessageHeaders(int count) {
        extrasStart = count * HEADER_BYTES;
        memory = Libc.allocate(count * (HEADER_BYTES + EXTRA_BYTES));
        address = Libc.addressOf(memory);
        for (int message = 0; message < count; message++) {
            int header = message * HEADER_BYTES;
            int extras = extras(message);
            memory.putLong(header, address + extras + SOCKADDR)
                    .putInt(header + NAME_LENGTH, SOCKADDR_IN6_BYTES)
                    .putLong(header + IOV, address + extras)
                    .putLong(header + IOV_COUNT, 1)
                    .putLong(header + CONTROL, address + extras + CMSG);
            memory.putLong(extras + CMSG, 2L * Long.BYTES + Short.BYTES)
                    .putInt(extras + CMSG + 8, SOL_UDP)
                    .putInt(extras + CMSG + 12, UDP_SEGMENT);
        }
    }

    private int extras(int message) {
        return extrasStart + message * EXTRA_BYTES;
    }

    long addressOf(int message) {
        return address + (long) message * HEADER_BYTES;
    }

    void setBuffer(int message, long bufferAddress, int bytes) {
        memory.putLong(extras(message), bufferAddress).putLong(extras(message) + Long.BYTES, bytes);
    }

    /** Has the kernel cut the buffer into datagrams of this size. With 0 the buffer is one datagram. */
    void setSegmentSize(int message, int bytes) {
        memory.putLong(message * HEADER_BYTES + CONTROL_LENGTH, bytes == 0 ? 0 : CMSG_BYTES);
        if (bytes != 0) memory.putShort(extras(message) + CMSG + 16, (short) bytes);
    }

    /** An IPv6 socket takes an IPv4 address in its mapped form. */
    void setPeer(int message, IpAddress host, int port, boolean isV6Socket) {
        int at = extras(message) + SOCKADDR;
        memory.putShort(at + 2, Short.reverseBytes((short) port));
        if (isV6Socket || !host.isV4()) {
            memory.putShort(at, (short) Libc.AF_INET6)
                    .putInt(at + 4, 0)
                    .putLong(at + 8, Long.reverseBytes(host.high()))
                    .putLong(at + 16, Long.reverseBytes(host.low()))
                    .putInt(message * HEADER_BYTES + NAME_LENGTH, SOCKADDR_IN6_BYTES);
        } else {
            memory.putShort(at, (short) Libc.AF_INET)
                    .putInt(at + 4, Integer.reverseBytes((int) host.low()))
                    .putInt(message * HEADER_BYTES + NAME_LENGTH, SOCKADDR_IN_BYTES);
        }
    }

    /** Call it before a read: the kernel writes the length of the last address over the room for the next. */
    void resetPeerLength(int message) {
        memory.putInt(message * HEADER_BYTES + NAME_LENGTH, SOCKADDR_IN6_BYTES);
    }

    /** Returns {@code likely} itself if that is the peer, since a sender's datagrams often come in a row. */
    IpAddress peerHost(int message, IpAddress likely) {
        int at = extras(message) + SOCKADDR;
        if (memory.getShort(at) == Libc.AF_INET) {
            int bits = Integer.reverseBytes(memory.getInt(at + 4));
            return likely.isV4() && (int) likely.low() == bits ? likely : IpAddress.v4(bits);
        }
        long high = Long.reverseBytes(memory.getLong(at + 8));
        long low = Long.reverseBytes(memory.getLong(at + 16));
        return likely.high() == high && likely.low() == low ? likely : new IpAddress(high, low);
    }

    int peerPort(int message) {
        return Short.toUnsignedInt(Short.reverseBytes(memory.getShort(extras(message) + SOCKADDR + 2)));
    }

    int bytesMoved(int message) {
        return memory.getInt(message * HEADER_BYTES + BYTES_MOVED);
    }
}
