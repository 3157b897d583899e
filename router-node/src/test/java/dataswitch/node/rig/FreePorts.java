package dataswitch.node.rig;

import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Listener;
import dataswitch.node.PortProbe;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Hands out ports that are free now, from below the range that the kernel gives to outgoing connections.
 *
 * <p>A port stays unbound for a while after it is handed out. So each JVM reserves a block of ports for itself, and
 * neither the test JVMs of one build nor two builds on one machine get the same port.
 */
public final class FreePorts {
    private static final int FIRST = 20_000;
    private static final int BLOCKS = 16;
    private static final int BLOCK_SIZE = 750;

    /** Holds the first port of this JVM's block until the JVM ends, which tells other JVMs that the block is taken. */
    private static final ServerSocket RESERVATION = reserveBlock();

    private static final AtomicInteger NEXT = new AtomicInteger();

    private FreePorts() {}

    public static int free() {
        for (int tries = 0; tries < BLOCK_SIZE; tries++) {
            int port = RESERVATION.getLocalPort() + 1 + NEXT.getAndIncrement() % (BLOCK_SIZE - 1);
            Endpoint endpoint = Endpoint.parse("127.0.0.1", OptionalInt.of(port));
            List<Listener> both = Stream.of(Service.UDP, Service.TCP)
                    .map(service -> new Listener(service, endpoint, new SourceLocation("test", 0)))
                    .toList();
            if (PortProbe.refusals(both).isEmpty()) return port;
        }
        throw new IllegalStateException("no free port");
    }

    private static ServerSocket reserveBlock() {
        IllegalStateException allTaken = new IllegalStateException("other test JVMs hold every block of ports");
        // A random start seldom picks the block of the last run, whose connections may still be in TIME_WAIT.
        int start = new Random().nextInt(BLOCKS);
        for (int i = 0; i < BLOCKS; i++) {
            try {
                int port = FIRST + (start + i) % BLOCKS * BLOCK_SIZE;
                return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
            } catch (IOException taken) {
                allTaken.addSuppressed(taken);
            }
        }
        throw allTaken;
    }
}
