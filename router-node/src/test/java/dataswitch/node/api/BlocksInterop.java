package dataswitch.node.api;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Blocks on three real processes, each with its own SQLite file, and on PostgreSQL. */
@Timeout(300)
class BlocksInterop {
    private static final int DESTINATIONS = 30;

    @TempDir
    Path folder;

    private static Operator api(NodeProcesses nodes, int node) {
        return new Operator(nodes.adminPort(node), "", path -> path);
    }

    private static void run(NodeProcesses nodes, int node, String line) {
        CommandRun run = CommandRun.of((line + " --admin " + nodes.adminPort(node)).split(" "));
        assertThat(run.exit()).as(run.err()).isZero();
    }

    /** Unlike the list of blocks, this does not make the node ask the others. */
    private static boolean isBlockedOn(NodeProcesses nodes, int node, String host) {
        return api(nodes, node)
                .call("POST", "/explain", "{\"from\": \"%s %s\", \"text\": \"x\"}".formatted(host, nodes.port()))
                .body()
                .contains("as blocked");
    }

    private static void awaitBlocked(NodeProcesses nodes, long count) {
        Rig.eventually(() -> assertThat(nodes.sum("dataswitch_telegrams_dropped_total", "reason=blocked"))
                .isEqualTo(count));
    }

    @Test
    void blocksReachEveryNodeAndOutliveARestartOfAll() throws Exception {
        try (NodeProcesses nodes = new NodeProcesses(folder);
                IpPeer stolen = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", nodes.port()))) {
            for (int node = 1; node <= 3; node++) nodes.write(node, nodes.seeds() + "data-dir = data$N");
            // Three nodes that start at once can found two clusters, of which one then stops.
            nodes.start(1, 2);
            nodes.start(3);
            nodes.awaitSettled();
            blockThroughEachNode(nodes, stolen);
            blockWhatIsInTransit(nodes, stolen);

            nodes.terminate(3);
            run(nodes, 1, "unblock udp 127.0.0.2");
            run(nodes, 2, "block udp 127.0.0.5 --reason away");
            nodes.start(3);
            assertThat(isBlockedOn(nodes, 3, "127.0.0.2")).isFalse();
            assertThat(isBlockedOn(nodes, 3, "127.0.0.5")).isTrue();

            nodes.kill(3);
            run(nodes, 1, "block udp 127.0.0.6 --reason crashed");
            nodes.kill(1);
            nodes.kill(2);
            nodes.start(2, 3);
            for (int node = 2; node <= 3; node++) {
                assertThat(isBlockedOn(nodes, node, "127.0.0.2")).isFalse();
                assertThat(isBlockedOn(nodes, node, "127.0.0.5")).isTrue();
                assertThat(isBlockedOn(nodes, node, "127.0.0.6")).isTrue();
                assertThat(nodes.metrics(node).sum("dataswitch_gateway_paused")).isOne();
            }
        }
    }

    private static void blockThroughEachNode(NodeProcesses nodes, IpPeer stolen) throws IOException {
        Bytes telegram = Bytes.utf8("<127.0.0.2 " + nodes.port() + ">x");
        for (int asked = 1; asked <= 3; asked++) {
            long startNs = System.nanoTime();
            run(nodes, asked, "block udp 127.0.0.2 --reason stolen");
            System.out.println("Blocked and saved in " + NANOSECONDS.toMillis(System.nanoTime() - startNs) + " ms");
            for (int node = 1; node <= 3; node++) stolen.send(nodes.gateway(node), telegram);
            awaitBlocked(nodes, 3L * asked);
            run(nodes, asked % 3 + 1, "unblock udp 127.0.0.2");
            for (int node = 1; node <= 3; node++) {
                stolen.send(nodes.gateway(node), telegram);
                assertThat(stolen.receive(Rig.TIMEOUT)).isPresent();
            }
        }
    }

    /** Node 3 is frozen, so the telegrams for its shards are still on their way when the block is given. */
    private static void blockWhatIsInTransit(NodeProcesses nodes, IpPeer stolen) throws Exception {
        api(nodes, 1).post("/gateways/" + nodes.port() + "/pause");
        long received = nodes.metrics(1).received(nodes.port());
        nodes.process(3).signal("STOP");
        for (int host = 1; host <= DESTINATIONS; host++) {
            stolen.send(nodes.gateway(1), Bytes.utf8("<127.0.2." + host + " " + nodes.port() + ">x"));
        }
        Rig.eventually(() -> assertThat(nodes.metrics(1).received(nodes.port())).isEqualTo(received + DESTINATIONS));
        long startNs = System.nanoTime();
        CompletableFuture<Void> blocking =
                CompletableFuture.runAsync(() -> run(nodes, 1, "block udp 127.0.0.2 --reason stolen"));
        Rig.eventually(() -> assertThat(isBlockedOn(nodes, 2, "127.0.0.2")).isTrue());
        System.out.println(
                "Blocked beside a frozen node in " + NANOSECONDS.toMillis(System.nanoTime() - startNs) + " ms");
        nodes.process(3).signal("CONT");
        blocking.join();
        awaitBlocked(nodes, 9 + DESTINATIONS);
        nodes.awaitLedgerBalanced();
    }

    @Test
    void postgresKeepsBlocksAndPauses() throws Exception {
        try (PostgresServer database = new PostgresServer(folder)) {
            BlockRestartTest.assertKeptBy(folder, database.storeSettings());
        }
    }
}
