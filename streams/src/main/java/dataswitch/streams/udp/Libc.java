package dataswitch.streams.udp;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Linux system calls that move many datagrams at once. Netty wraps them too, but allocates several objects for
 * each datagram, and reads its fields through JNI. The constants are those of x86-64 and AArch64.
 */
final class Libc {
    static final int AF_INET = 2;
    static final int AF_INET6 = 10;
    static final int SOCK_DGRAM_NONBLOCK_CLOEXEC = 2 | 0x800 | 0x8_0000;
    static final int EINTR = 4;
    static final int EAGAIN = 11;

    private static final Logger LOG = LoggerFactory.getLogger(Libc.class);
    static final boolean IS_AVAILABLE = load();

    private Libc() {}

    private static boolean load() {
        try {
            if (!Platform.isLinux() || !Set.of("x86-64", "aarch64").contains(Platform.ARCH)) return false;
            Native.register(Calls.class, Platform.C_LIBRARY_NAME);
            return true;
        } catch (LinkageError e) {
            LOG.warn("UDP is slower, since JNA cannot be loaded: {}", e.getMessage());
            return false;
        }
    }

    /** Pointers are passed as numbers, which JNA does not have to convert. */
    static final class Calls {
        private Calls() {}

        static native int socket(int domain, int type, int protocol);

        static native int recvmmsg(int fd, long messages, int count, int flags, long timeout);

        static native int sendmmsg(int fd, long messages, int count, int flags);

        static native String strerror(int errno);
    }

    /** The error of this thread's last call. */
    static int errno() {
        return Native.getLastError();
    }

    static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    }

    static long addressOf(ByteBuffer direct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
    }
}
