package dataswitch.node.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.location.TrackingRecord;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * One node with a heap of 1 GB tracks 100,000 units at 10,000 reports a second, with history. It is compared with a
 * second node that routes the same records without a handler. On one node, the tracked rounds' background work would
 * be charged to the other rounds.
 */
class LocationBenchmark {
    private static final int UNITS = 100_000;
    private static final int RATE = 10_000;
    private static final int BURST = 50;
    private static final int WARM_UP_S = 30;
    private static final int ROUND_S = 15;
    private static final int ROUNDS = 3;

    private final int out = FreePorts.free();
    private int sent;

    private record Switch(LaunchedProcess process, int admin, int gateway, boolean tracks) implements AutoCloseable {
        @Override
        public void close() {
            process.close();
        }
    }

    private Switch start(Path folder, boolean tracks) throws IOException {
        int admin = FreePorts.free();
        int gateway = FreePorts.free();
        Files.writeString(folder.resolve("a.conf"), """
                udp { service = udp, listen = "127.0.0.1", subscribers = "*" }
                dataswitch {
                  admin.listen = "127.0.0.1:%s"
                  applications.fleet {
                    gateways { %s = ${udp} { %s }, %s = ${udp} { listen = "127.0.0.1:%s" } }
                    routes = [{ from = "* %2$s", to = "127.0.0.2 %4$s" }]
                    locations.history = %s
                  }
                }""".formatted(
                admin, gateway, tracks ? "handler = tracking" : "", out, FreePorts.free(), tracks ? "1d" : "off"));
        LaunchedProcess process = new LaunchedProcess(
                folder,
                Map.of("JAVA_OPTS", "-Xmx1g"),
                LaunchedProcess.LAUNCHER.toString(),
                "run",
                "--config",
                "a.conf");
        return new Switch(process, admin, gateway, tracks);
    }

    @Test
    @Timeout(600)
    void aHundredThousandUnitsWithHistory(@TempDir Path plainFolder, @TempDir Path folder) throws Exception {
        try (Switch plain = start(plainFolder, false);
                Switch tracking = start(folder, true);
                DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET)) {
            socket.setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20)
                    .bind(new InetSocketAddress("127.0.0.2", out))
                    .configureBlocking(false);
            for (Switch node : List.of(plain, tracking)) {
                node.process.awaitOutput("ready:");
                run(socket, node, WARM_UP_S);
            }
            // A node that has not compiled yet can fall behind, and the kernel then drops what its socket cannot hold.
            long lostInWarmUp = sent - delivered(plain, tracking);
            Bench.result("%,d datagrams did not get through during the warm-up", lostInWarmUp);
            Rounds rounds = new Rounds("location");
            for (int i = 0; i < ROUNDS; i++) {
                rounds.add("routed only", run(socket, plain, ROUND_S));
                rounds.add("tracked, with history", run(socket, tracking, ROUND_S));
            }
            rounds.print("reports per CPU-second");
            int admin = tracking.admin;
            int handled = tracking.gateway;
            Metrics metrics = Metrics.scrape(admin);
            assertThat(delivered(plain, tracking)).isEqualTo(sent - lostInWarmUp);
            assertThat(metrics.sum("dataswitch_location_radios")).isEqualTo(UNITS);
            long askedNs = System.nanoTime();
            int points =
                    Http.get(admin, "/api/v1/radios/fleet/V7/history").json().size();
            System.out.printf(
                    Locale.ROOT,
                    "RESULT %,d stored, none lost, %d bytes each;"
                            + " one unit's %d points in %d ms; %d MiB in the old heap%n",
                    metrics.received(handled),
                    Files.size(folder.resolve("data/locations.db")) / metrics.received(handled),
                    points,
                    NANOSECONDS.toMillis(System.nanoTime() - askedNs),
                    metrics.sum("jvm_memory_pool_used_bytes", "pool=PS Old Gen") >> 20);
        }
    }

    private long delivered(Switch plain, Switch tracking) {
        return Metrics.scrape(plain.admin).delivered(out)
                + Metrics.scrape(tracking.admin).delivered(out);
    }

    /** Sends at a fixed rate, however fast the node is. Returns the reports for each CPU-second. */
    private double run(DatagramChannel socket, Switch node, int seconds) throws IOException {
        Duration cpuBefore = node.process.cpuTime();
        InetSocketAddress to = new InetSocketAddress("127.0.0.1", node.gateway);
        ByteBuffer buffer = ByteBuffer.allocateDirect(256);
        long startNs = System.nanoTime();
        for (int i = 0; i < RATE * seconds; i += BURST) {
            LockSupport.parkNanos(startNs + i * (1_000_000_000L / RATE) - System.nanoTime());
            String time = TrackingRecord.dateAndTime(Instant.now());
            for (int k = 0; k < BURST; k++) {
                // A prime step visits the units in an order that gives the index no locality.
                long unit = sent++ * 7919L % UNITS;
                socket.send(
                        UTF_8.encode(
                                "V" + unit + ",1," + time + ",-33." + (10_000 + sent % 80_000) + ",18.42500,49.0,T"),
                        to);
            }
            while (socket.receive(buffer.clear()) != null) buffer.flip();
        }
        if (node.tracks) awaitHistory(node);
        return 1e9 * RATE * seconds / node.process.cpuTime().minus(cpuBefore).toNanos();
    }

    private static void awaitHistory(Switch node) {
        // Each scrape costs the node CPU time, so do not poll until the last transaction is likely to have ended.
        await().pollDelay(Duration.ofMillis(1200)).atMost(Rig.TIMEOUT).untilAsserted(() -> {
            Metrics metrics = Metrics.scrape(node.admin);
            assertThat(metrics.sum("dataswitch_location_history_total", "result=stored"))
                    .isEqualTo(metrics.received(node.gateway));
        });
    }
}
