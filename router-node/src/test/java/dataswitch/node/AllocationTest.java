package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Rig;
import dataswitch.streams.net.EventLoopExecutor;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds a real node to a ceiling on the bytes that it allocates for a UDP telegram, since garbage causes a node's
 * pauses. The node reads in full batches, as under load. So the count does not depend on the machine's speed.
 */
class AllocationTest {
    private static final int CEILING_BYTES = 350;
    private static final int BURST = 250;
    private static final int BURSTS = 40;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final int in = FreePorts.free();
    private final int out = FreePorts.free();

    @Test
    void aTelegramAllocatesNoMoreThanTheCeiling(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("switch.conf"), """
                dataswitch {
                  admin.listen = "127.0.0.1:%s", data-dir = "%s", node.io-threads = 1
                  applications.a.gateways {
                    %s { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                    %s { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                  }
                }""".formatted(FreePorts.free(), folder, in, out));
        try (Node node = Node.start(file);
                DatagramChannel sender = DatagramChannel.open()) {
            // The first bursts also start the actors, and some meet the cluster's timers.
            long fewestBytes = Long.MAX_VALUE;
            for (int burst = 1; burst <= BURSTS; burst++) {
                fewestBytes = Math.min(fewestBytes, bytesForBurst(node, sender, (long) burst * BURST));
            }

            System.out.println(fewestBytes / BURST + " bytes allocated for each telegram");
            // The lower limit is the telegram's own bytes. It shows that the right thread was measured.
            assertThat(fewestBytes / BURST).isBetween(60L, (long) CEILING_BYTES);
        }
    }

    /** The node's thread is held up while the burst gathers in the socket. */
    private long bytesForBurst(Node node, DatagramChannel sender, long deliveredAfter) throws Exception {
        CompletableFuture<Thread> held = new CompletableFuture<>();
        CompletableFuture<Done> released = new CompletableFuture<>();
        node.system()
                .dispatchers()
                .lookup(DispatcherSelector.fromConfig(EventLoopExecutor.DISPATCHER))
                .execute(() -> {
                    held.complete(Thread.currentThread());
                    released.join();
                });
        long threadId;
        long before;
        try {
            threadId = held.get(30, SECONDS).getId();
            for (int i = 1; i <= BURST; i++) {
                sender.send(
                        UTF_8.encode("<127.1.20.%s %s>%s".formatted(i, out, "x".repeat(40))),
                        new InetSocketAddress("127.0.0.1", in));
            }
            before = THREADS.getThreadAllocatedBytes(threadId);
        } finally {
            released.complete(Done.done());
        }
        Rig.eventually(() -> assertThat(node.totals().delivered()).isEqualTo(deliveredAfter));
        return THREADS.getThreadAllocatedBytes(threadId) - before;
    }
}
