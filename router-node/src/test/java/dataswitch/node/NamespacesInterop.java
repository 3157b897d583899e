package dataswitch.node;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Namespaces;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.NumberedTraffic;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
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
        assumeTrue(Namespaces.areAllowed(), "this user may not make namespaces");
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
        try (LaunchedProcess inside = Namespaces.run(folder, scenario.getName())) {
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

    /**
     * Each destination's rows lie on other pages, so deleting the first of each takes much room in SQLite's journal.
     */
    @Test
    void aFullDiskStillDrainsAndWhatDidNotFitFollows() throws Exception {
        int admin = FreePorts.free();
        int in = FreePorts.free();
        int out = FreePorts.free();
        Files.writeString(
                folder.resolve("switch.conf"), StoreIT.settings(admin, in, out).replace("tcp", "udp"));
        String script = "mkdir data && mount -t tmpfs -o size=2m none data && exec \"$0\" run --config switch.conf";
        Operator operator = new Operator(admin, "", path -> path);
        try (LaunchedProcess node = new LaunchedProcess(
                        folder,
                        LaunchedProcess.QUICK_START,
                        "unshare",
                        "-rm",
                        "sh",
                        "-c",
                        script,
                        LaunchedProcess.LAUNCHER.toString());
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", in))) {
            node.awaitOutput("ready:");
            operator.post("/gateways/" + out + "/pause");
            Endpoint gateway = Rig.endpoint("127.0.0.1", in);
            for (int burst = 1; burst <= 100; burst++) {
                for (int i = 0; i < 40; i++) {
                    int destination = 4 * burst + i / 10;
                    String header = "<127.1.%s.%s %s>".formatted(destination / 100, destination % 100, out);
                    sender.send(gateway, Bytes.utf8(header + "x".repeat(600)));
                }
                long sent = 40L * burst;
                Rig.eventually(
                        () -> assertThat(Metrics.scrape(admin).received(in)).isEqualTo(sent));
            }
            node.awaitOutput("the store cannot be used");
            assertThat(Metrics.scrape(admin).sum("dataswitch_telegrams_stored")).isBetween(1000L, 3500L);
            sender.send(gateway, Bytes.utf8("<127.0.0.2 " + in + ">not stored"));
            assertThat(sender.receive(Rig.TIMEOUT)).isPresent();

            operator.post("/gateways/" + out + "/resume");

            Rig.eventually(
                    NodeProcesses.TIMEOUT,
                    () -> assertThat(Metrics.scrape(admin).delivered(out)).isEqualTo(4000));
            Rig.eventually(() -> Metrics.scrape(admin).assertLedgerBalances());
        }
    }
}
