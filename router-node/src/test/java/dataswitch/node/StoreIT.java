package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreIT {
    private final int admin = FreePorts.free();
    private final int in = FreePorts.free();
    private final int out = FreePorts.free();

    @TempDir
    Path folder;

    static String settings(int admin, int in, int out) {
        return """
                dataswitch.admin.listen = "127.0.0.1:%s"
                dataswitch.applications.fleet.gateways {
                  %s { service = udp, listen = localhost, subscribers = "*" }
                  %s { service = tcp, listen = localhost, subscribers = "*"
                       source-header = off, store-and-forward = 1h }
                }""".formatted(admin, in, out);
    }

    /** Reads until the telegram {@code last} has arrived. */
    static void receiveUpTo(IpPeer receiver, int last, List<Integer> received) throws IOException {
        while (!received.contains(last)) {
            received.add(Integer.valueOf(receiver.receive(NodeProcesses.TIMEOUT)
                    .orElseThrow()
                    .telegram()
                    .text(UTF_8)));
        }
    }

    static void assertAllInOrder(List<Integer> received, int count, int crashes) {
        assertThat(received)
                .isSorted()
                .hasSizeLessThanOrEqualTo(count + crashes)
                .containsAll(IntStream.range(0, count).boxed().toList());
    }

    @Test
    void aLowerBoundDeletesNothingThatIsStored() throws Exception {
        Files.writeString(folder.resolve("switch.conf"), settings(admin, in, out));
        try (IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
            try (LaunchedProcess node = LaunchedProcess.node(folder)) {
                node.awaitOutput("ready:");
                for (int i = 0; i < 50; i++) {
                    sender.send(Rig.endpoint("127.0.0.1", in), Bytes.utf8("<127.0.0.3 " + out + ">" + i));
                }
                Rig.eventually(() -> assertThat(Metrics.scrape(admin).sum("dataswitch_telegrams_stored"))
                        .isEqualTo(50));
            }
            Files.writeString(
                    folder.resolve("switch.conf"), settings(admin, in, out).replace("1h", "1h, queue.max-count = 5"));
            try (LaunchedProcess node = LaunchedProcess.node(folder)) {
                node.awaitOutput("ready:");
                sender.send(Rig.endpoint("127.0.0.1", in), Bytes.utf8("<127.0.0.3 " + out + ">50"));
                Rig.eventually(() -> assertThat(Metrics.scrape(admin).dropped(out, "queue-full"))
                        .isOne());
                List<Integer> received = new ArrayList<>();
                try (IpPeer receiver = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", out))) {
                    receiveUpTo(receiver, 49, received);
                }
                assertAllInOrder(received, 50, 0);
            }
        }
    }

    @Test
    void storedTelegramsSurviveAKillAndAStop() throws Exception {
        Files.writeString(folder.resolve("switch.conf"), settings(admin, in, out));
        List<Integer> received = new ArrayList<>();
        try (LaunchedProcess node = LaunchedProcess.node(folder);
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
            node.awaitOutput("ready:");
            for (int i = 0; i < 100; i++) {
                sender.send(Rig.endpoint("127.0.0.1", in), Bytes.utf8("<127.0.0.3 " + out + ">" + i));
            }
            Rig.eventually(() -> assertThat(Metrics.scrape(admin).sum("dataswitch_telegrams_stored"))
                    .isEqualTo(100));
            node.signal("TERM");
            assertThat(node.exit()).isZero();
            assertThat(node.output()).contains("received 100 + copied 0 = delivered 0 + dropped 0 + queued 100");
        }
        try (IpPeer receiver = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", out))) {
            LaunchedProcess killed = LaunchedProcess.node(folder);
            try (killed) {
                receiveUpTo(receiver, 40, received);
            }
            try (LaunchedProcess node = LaunchedProcess.node(folder)) {
                receiveUpTo(receiver, 99, received);
                Rig.eventually(
                        () -> assertThat(Metrics.scrape(admin).queued(out)).isZero());
                Metrics.scrape(admin).assertLedgerBalances();
                assertThat(node.output()).doesNotContain("WARN", "ERROR");
            }
        }
        assertAllInOrder(received, 100, 1);
    }
}
