package dataswitch.node.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * One node with a heap of 1 GB tracks 100,000 units at 10,000 reports a second, with history. It is compared with the
 * same node routing the same records without a handler.
 */
class LocationBenchmark {
    private static final int UNITS = 100_000;
    private static final int RATE = 10_000;
    private static final int BURST = 50;
    private static final int WARM_UP_S = 30;
    private static final int ROUND_S = 30;
    private static final int ROUNDS = 3;

    private final int admin = FreePorts.free();
    private final int plain = FreePorts.free();
    private final int handled = FreePorts.free();
    private final int out = FreePorts.free();
    private int sent;

    @Test
    @Timeout(600)
    void aHundredThousandUnitsWithHistory(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("a.conf"), """
                udp { service = udp, listen = "127.0.0.1", subscribers = "*" }
                dataswitch {
                  admin.listen = "127.0.0.1:%s"
                  applications.fleet {
                    gateways { %s = ${udp}, %s = ${udp} { handler = tracking }, %s = ${udp} }
                    routes = [{ from = ["* %2$s", "* %3$s"], to = "127.0.0.2 %4$s" }]
                    locations.history = 1d
                  }
                }""".formatted(admin, plain, handled, out));
        try (LaunchedProcess node = new LaunchedProcess(
                        folder,
                        Map.of("JAVA_OPTS", "-Xmx1g"),
                        LaunchedProcess.LAUNCHER.toString(),
                        "run",
                        "--config",
                        "a.conf");
                DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET)) {
            socket.setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20)
                    .bind(new InetSocketAddress("127.0.0.2", out))
                    .configureBlocking(false);
            node.awaitOutput("ready:");
            run(socket, plain, WARM_UP_S / 3);
            run(socket, handled, WARM_UP_S);
            Rounds rounds = new Rounds("location");
            for (int i = 0; i < 2 * ROUNDS; i++) {
                Duration before = node.cpuTime();
                run(socket, i % 2 == 0 ? plain : handled, ROUND_S);
                rounds.add(
                        i % 2 == 0 ? "routed only" : "tracked, with history",
                        1e9 * RATE * ROUND_S / node.cpuTime().minus(before).toNanos());
            }
            rounds.print("reports per CPU-second");
            Metrics metrics = Metrics.scrape(admin);
            assertThat(metrics.delivered(out)).isEqualTo(sent);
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

    /** Sends at a fixed rate, however fast the node is. Returns when all reports are in the store. */
    private void run(DatagramChannel socket, int gateway, int seconds) throws IOException {
        InetSocketAddress to = new InetSocketAddress("127.0.0.1", gateway);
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
        Rig.eventually(() -> {
            Metrics metrics = Metrics.scrape(admin);
            assertThat(metrics.sum("dataswitch_location_history_total", "result=stored"))
                    .isEqualTo(metrics.received(handled));
        });
    }
}
