package dataswitch.streams.udp;

import static java.util.concurrent.TimeUnit.MINUTES;

import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.net.EpollRegistrations;
import io.netty.channel.EventLoop;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.util.function.LongSupplier;

/** One of a gateway's UDP sockets on Linux. Only its event loop reads it, sends through it and closes it. */
public final class UdpSocket {
    /** Datagrams for a neighbour that does not answer ARP fill this buffer until the kernel gives up. */
    private static final int SEND_BUFFER_BYTES = 4 << 20;

    private static final int IPPROTO_IPV6 = 41;
    private static final int IPV6_V6ONLY = 26;
    private static final int SOL_UDP = 17;
    private static final int UDP_SEGMENT = 103;
    private static final long RETRY_OFFLOAD_NS = MINUTES.toNanos(1);

    final Socket descriptor;
    final boolean isV6;
    private final EventLoop loop;
    private final boolean supportsOffload;
    private final RateLimitedLog log;
    private long offloadFromNs;

    UdpSocket(boolean isV6, EventLoop loop, LongSupplier clockNs) throws IOException {
        int fd = Libc.Calls.socket(isV6 ? Libc.AF_INET6 : Libc.AF_INET, Libc.SOCK_DGRAM_NONBLOCK_CLOEXEC, 0);
        if (fd < 0) throw new IOException(Libc.Calls.strerror(Libc.errno()));
        this.descriptor = new Socket(fd);
        this.isV6 = isV6;
        this.loop = loop;
        this.log = new RateLimitedLog(UdpSocket.class, clockNs);
        this.offloadFromNs = clockNs.getAsLong();
        this.supportsOffload = knowsOffload(descriptor);
    }

    /** An older kernel would ignore the request to cut a buffer up, and send it as one datagram. */
    private static boolean knowsOffload(Socket socket) {
        try {
            return socket.getIntOpt(SOL_UDP, UDP_SEGMENT) == 0;
        } catch (IOException unknownOption) {
            return false;
        }
    }

    void bind(Endpoint endpoint) throws IOException {
        if (isV6) descriptor.setIntOpt(IPPROTO_IPV6, IPV6_V6ONLY, 0);
        descriptor.setSendBufferSize(SEND_BUFFER_BYTES);
        descriptor.bind(endpoint.toSocketAddress());
    }

    public EventLoop loop() {
        return loop;
    }

    boolean mayOffload(long nowNs) {
        return supportsOffload && nowNs - offloadFromNs >= 0;
    }

    /** Some network devices refuse segmentation offload. */
    void suspendOffload(long nowNs) {
        offloadFromNs = nowNs + RETRY_OFFLOAD_NS;
    }

    void warnOfFailedSend(IpAddress destination, int errno) {
        log.warn(() -> "sending to udp " + destination + " failed: " + Libc.Calls.strerror(errno));
    }

    void warnOfFailedRead(IOException cause) {
        log.warn(() -> "reading from udp " + descriptor.localAddress() + " failed: " + cause.getMessage());
    }

    void close() {
        EpollRegistrations.close(descriptor);
    }
}
