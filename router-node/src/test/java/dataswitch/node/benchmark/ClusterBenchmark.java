package dataswitch.node.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.NodeProcesses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares the telegrams per CPU-second of three nodes and of one node, in alternating rounds. */
class ClusterBenchmark {
    private static final int DESTINATIONS = 10_000;
    private static final int IN_FLIGHT = 2048;
    private static final int BURST = 256;
    private static final Duration ROUND = Duration.ofSeconds(4);

    @Test
    void threeNodesBesideOne(@TempDir Path first, @TempDir Path second) throws Exception {
        try (NodeProcesses one = new NodeProcesses(first);
                NodeProcesses three = new NodeProcesses(second)) {
            start(one, 1);
            start(three, 3);
            // Three JVMs on two cores take this long to finish compiling.
            run(one, 1, Duration.ofSeconds(20));
            run(three, 3, Duration.ofSeconds(60));
            Rounds rounds = new Rounds("cluster");
            for (int i = 0; i < 7; i++) {
                rounds.add("one node", run(one, 1, ROUND));
                rounds.add("three nodes", run(three, 3, ROUND));
            }
            rounds.print("telegrams per CPU-second");
            pauseEachUnderFullLoad(three);
        }
    }

    private static void pauseEachUnderFullLoad(NodeProcesses nodes) throws Exception {
        for (int node = 1; node <= 3; node++) {
            String pause = "sleep 1; kill -STOP $0; sleep 2; kill -CONT $0";
            Process pausing = new ProcessBuilder(
                            "sh",
                            "-c",
                            pause,
                            String.valueOf(nodes.process(node).pid()))
                    .start();
            run(nodes, 3, Duration.ofSeconds(5));
            assertThat(pausing.waitFor()).isZero();
        }
        for (int node = 1; node <= 3; node++) {
            assertThat(nodes.process(node).output()).doesNotContain("UNREACHABLE", "lost touch");
        }
        Bench.result("no node counted as unreachable under full load, or in a pause of 2 s");
    }

    /** Deliveries go to a second gateway's identifier, on which no node listens. */
    private static void start(NodeProcesses nodes, int count) throws IOException {
        for (int node = 1; node <= count; node++) {
            nodes.write(
                    node,
                    nodes.seeds(count)
                            + ("applications.fleet.gateways.%s { service = udp, listen = \"$HOST:%s\","
                                            + " subscribers = \"*\" }")
                                    .formatted(nodes.port() - 10_000, FreePorts.free()));
            nodes.launchTuned(node);
        }
        for (int node = 1; node <= count; node++) nodes.process(node).awaitOutput("ready:");
        nodes.awaitSettled();
    }

    private static double run(NodeProcesses nodes, int count, Duration time) throws IOException {
        int out = nodes.port() - 10_000;
        List<ByteBuffer> telegrams = IntStream.range(0, DESTINATIONS)
                .mapToObj(i -> UTF_8.encode("<127.1.%s.%s %s>%s".formatted(i / 250, 1 + i % 250, out, "x".repeat(40))))
                .toList();
        try (DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET);
                Selector selector = Selector.open()) {
            socket.setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20).bind(new InetSocketAddress(out));
            socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            ByteBuffer buffer = ByteBuffer.allocateDirect(128);
            Duration cpuBefore = nodes.cpuTime();
            long endNs = System.nanoTime() + time.toNanos();
            int sent = 0;
            int received = 0;
            while (System.nanoTime() - endNs < 0 || received < sent) {
                if (System.nanoTime() - endNs < 0 && sent - received <= IN_FLIGHT - BURST) {
                    InetSocketAddress entry =
                            nodes.gateway(1 + sent / BURST % count).toSocketAddress();
                    for (int i = 0; i < BURST; i++) {
                        socket.send(telegrams.get(sent++ % DESTINATIONS).rewind(), entry);
                    }
                } else {
                    assertThat(selector.select(key -> {}, 10_000))
                            .as("telegrams were lost")
                            .isPositive();
                }
                while (socket.receive(buffer.clear()) != null) received++;
            }
            return received * 1e9 / nodes.cpuTime().minus(cpuBefore).toNanos();
        }
    }
}
