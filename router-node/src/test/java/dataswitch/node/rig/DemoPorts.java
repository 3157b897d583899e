package dataswitch.node.rig;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;

/**
 * Lets one test JVM at a time run demos. A demo picks ports that are free and binds them a moment later, so two that
 * start together would pick the same ports.
 */
final class DemoPorts {
    /** Just below the blocks of {@link FreePorts}. The JVM that has bound this port may run demos. */
    private static final int LOCK_PORT = 19_999;

    private static ServerSocket lock;
    private static int demos;

    private DemoPorts() {}

    static synchronized void acquire() {
        if (demos == 0) {
            lock = await("another test JVM's demo to end")
                    .atMost(Duration.ofMinutes(10))
                    .pollInSameThread()
                    .ignoreException(BindException.class)
                    .until(
                            () -> new ServerSocket(LOCK_PORT, 1, InetAddress.getLoopbackAddress()),
                            ServerSocket::isBound);
        }
        demos++;
    }

    static synchronized void release() {
        try {
            if (--demos == 0) lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
