package dataswitch.node;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.NumberedTraffic;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Faults that only the kernel can produce: a network partition and a full disk. Each fault is made in the test's own
 * namespaces.
 */
@Timeout(400)
class NamespacesInterop {
    @TempDir
    Path folder;

    @BeforeEach
    void needsNamespaces() throws Exception {
        assumeTrue(
                new ProcessBuilder("unshare", "-rnm", "true").start().waitFor() == 0,
                "this user may not make namespaces");
    }

    @Test
    void aNodeThatIsCutOffStopsDeliveringBeforeTheMajorityTakesOver() throws Exception {
        runInNamespace(Partition.class, "The partition is over");
    }

    @Test
    void aSlowNetworkFillsTheSocketsBufferAndLosesNothing() throws Exception {
        runInNamespace(SlowNetwork.class, "The slow network is over");
    }

    private void runInNamespace(Class<?> scenario, String lastWords) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        try (LaunchedProcess inside = new LaunchedProcess(
                folder,
                Map.of("PATH", System.getenv("PATH") + ":/usr/sbin"),
                "unshare",
                "-rn",
                java,
                "-Droot.dir=" + System.getProperty("root.dir"),
                "-cp",
                System.getProperty("java.class.path"),
                scenario.getName())) {
            Rig.eventually(
                    Duration.ofMinutes(5),
                    () -> assertThat(inside.output()).containsAnyOf(lastWords, "Exception in thread"));
            System.out.println(inside.output());
            assertThat(inside.exit()).as(inside.output()).isZero();
        }
    }

    /**
     * Runs inside the network namespace, where nftables cuts node 1 off from the other two nodes. All nodes can still
     * reach the subscribers.
     */
    static final class Partition {
        private Partition() {}

        public static void main(String[] args) throws Exception {
            run("ip", "link", "set", "lo", "up");
            try (NodeProcesses nodes = new NodeProcesses(Path.of("").toAbsolutePath());
                    NumberedTraffic traffic = new NumberedTraffic(nodes)) {
                for (int node = 1; node <= 3; node++) nodes.write(node, nodes.seeds());
                nodes.start(1, 2, 3);
                nodes.awaitSettled();
                traffic.enterAt(1, 2, 3);
                traffic.awaitAllServed(System.nanoTime());
                run(
                        "nft",
                        "add table ip cut; add chain ip cut in { type filter hook input priority 0; }; "
                                + "add rule ip cut in ip saddr 127.0.0.11 ip daddr 127.0.0.12-127.0.0.13 drop; "
                                + "add rule ip cut in ip daddr 127.0.0.11 ip saddr 127.0.0.12-127.0.0.13 drop");
                long cutNs = System.nanoTime();
                assertThat(nodes.process(1).exit()).isOne();
                nodes.kill(1);
                traffic.enterAt(2, 3);
                traffic.awaitAllServed(System.nanoTime());
                assertOneOwnerAtATime(
                        traffic.arrived().stream()
                                .filter(it -> it.sent().atNs() - cutNs > 0)
                                .toList(),
                        cutNs);
                traffic.forget(1);
                traffic.assertExactSince(cutNs);
            }
            System.out.println("The partition is over");
        }

        private static void assertOneOwnerAtATime(List<NumberedTraffic.Arrived> arrived, long cutNs) {
            List<NumberedTraffic.Arrived> byOld =
                    arrived.stream().filter(it -> it.exit() == 1).toList();
            Set<Integer> moved =
                    byOld.stream().map(it -> it.sent().number() % 24).collect(toSet());
            long lastOldMs = NANOSECONDS.toMillis(byOld.get(byOld.size() - 1).atNs() - cutNs);
            long firstNewMs = arrived.stream()
                    .filter(it -> it.exit() != 1 && moved.contains(it.sent().number() % 24))
                    .mapToLong(it -> NANOSECONDS.toMillis(it.atNs() - cutNs))
                    .min()
                    .orElseThrow();
            System.out.println("The old owner last delivered after " + lastOldMs + " ms, and a new one first after "
                    + firstNewMs + " ms");
            assertThat(lastOldMs).isLessThan(firstNewMs);
        }

        private static void run(String... command) throws Exception {
            assertThat(new ProcessBuilder(command).inheritIO().start().waitFor())
                    .isZero();
        }
    }

    @Test
    void aFullDiskIsCountedAndWhatWasStoredIsStillDelivered() throws Exception {
        int admin = FreePorts.free();
        int in = FreePorts.free();
        int out = FreePorts.free();
        Files.writeString(folder.resolve("switch.conf"), StoreIT.settings(admin, in, out));
        String script = "mkdir data && mount -t tmpfs -o size=1m none data && exec \"$0\" run --config switch.conf";
        try (LaunchedProcess node = new LaunchedProcess(
                        folder, Map.of(), "unshare", "-rm", "sh", "-c", script, LaunchedProcess.LAUNCHER.toString());
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", in))) {
            node.awaitOutput("ready:");
            Endpoint gateway = Rig.endpoint("127.0.0.1", in);
            Rig.eventually(() -> {
                sender.send(gateway, Bytes.utf8("<127.0.0.3 " + out + ">" + "x".repeat(30_000)));
                assertThat(Metrics.scrape(admin).dropped(out, "store-failed")).isPositive();
            });
            node.awaitOutput("disk is full");
            sender.send(gateway, Bytes.utf8("<127.0.0.2 " + in + ">not stored"));
            assertThat(sender.receive(Rig.TIMEOUT)).isPresent();
            try (IpPeer receiver = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", out))) {
                Rig.eventually(NodeProcesses.TIMEOUT, () -> {
                    receiver.receive(Duration.ofMillis(50));
                    assertThat(Metrics.scrape(admin).queued(out)).isZero();
                });
            }
            assertThat(Metrics.scrape(admin).delivered(out)).isPositive();
            Rig.eventually(() -> Metrics.scrape(admin).assertLedgerBalances());
        }
    }
}
