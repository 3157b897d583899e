package dataswitch.streams.net;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;

/**
 * Asks Linux for a short time slice. From Linux 6.12 on, such a thread interrupts a thread with the usual slice when it
 * wakes, so a telegram does not wait for the journal's writer or the compiler. The thread's share of the CPU stays the
 * same, and no privilege is needed. Older kernels ignore the request.
 */
final class ShortTimeSlice {
    private static final long SLICE_NS = 100_000;

    /** The number of sched_setattr. That of sched_getattr is one higher. */
    private static final Map<String, Long> SET_ATTRIBUTES = Map.of("x86-64", 314L, "aarch64", 274L);

    /** The layout of a struct sched_attr. */
    private static final int SIZE = 48;

    private static final int POLICY_AT = 4;
    private static final int FLAGS_AT = 8;
    private static final int RUNTIME_AT = 24;
    private static final long NOT_INHERITED = 1;
    private static final int SCHED_OTHER = 0;

    private ShortTimeSlice() {}

    /** For the calling thread. It keeps its nice value, and any other policy that the operator has chosen. */
    static void request() {
        try {
            Long setAttributes = SET_ATTRIBUTES.get(Platform.ARCH);
            if (!Platform.isLinux() || setAttributes == null) return;
            Function syscall = Function.getFunction(Platform.C_LIBRARY_NAME, "syscall");
            ByteBuffer attributes = ByteBuffer.allocateDirect(SIZE).order(ByteOrder.nativeOrder());
            long failure = syscall.invokeLong(new Object[] {setAttributes + 1, 0L, attributes, (long) SIZE, 0L});
            if (failure != 0 || attributes.getInt(POLICY_AT) != SCHED_OTHER) return;
            attributes.putLong(FLAGS_AT, NOT_INHERITED).putLong(RUNTIME_AT, SLICE_NS);
            syscall.invokeLong(new Object[] {setAttributes, 0L, attributes, 0L});
        } catch (LinkageError withoutJna) {
            // The thread keeps the usual slice.
        }
    }
}
