package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.admin.StepView;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.NumberedTraffic;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Release010;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Nodes of release 0.1.0 and of this one in one cluster, on one PostgreSQL store. */
@Timeout(900)
class UpgradeInterop {
    private final int stored = FreePorts.free();
    private int storedCount;

    @TempDir
    Path folder;

    @Test
    void aClusterIsUpgradedAndDowngradedNodeByNodeWithoutLosingATelegram() throws Exception {
        Path released = Release010.launcher();
        try (PostgresServer database = new PostgresServer(folder);
                NodeProcesses nodes = new NodeProcesses(folder);
                NumberedTraffic traffic = new NumberedTraffic(nodes);
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", nodes.port()))) {
            for (int node = 1; node <= 3; node++) {
                nodes.write(node, nodes.seeds() + database.storeSettings() + """
                        applications.fleet.gateways.%s {
                          service = tcp, listen = "$HOST", subscribers = "*"
                          source-header = off, store-and-forward = 1h
                        }
                        """.formatted(stored));
            }
            nodes.launch(released, 1).awaitOutput("ready:");
            nodes.launch(released, 2).awaitOutput("ready:");
            store(nodes, sender, 1);
            long startNs = System.nanoTime();
            traffic.enterAt(1, 2);

            nodes.start(3); // It migrates the store under the two others.
            nodes.awaitSettled();
            traffic.enterAt(1, 2, 3);
            store(nodes, sender, 2);
            store(nodes, sender, 3);
            awaitEachWay(traffic);
            assertThatBlocksWaitForTheUpgrade(nodes);
            assertThatTracesCrossReleases(nodes, sender);

            traffic.assertExactSince(startNs);
            traffic.enterAt(1, 3);
            nodes.terminate(2);
            nodes.start(2);
            nodes.awaitSettled();
            traffic.assertExactSince(startNs);
            traffic.enterAt(1, 2);
            nodes.terminate(3);
            nodes.launch(released, 3).awaitOutput("ready:");
            nodes.awaitSettled();
            store(nodes, sender, 3);

            traffic.assertExactSince(startNs);
            List<Integer> received = new ArrayList<>();
            try (IpPeer receiver = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", stored))) {
                StoreIT.receiveUpTo(receiver, storedCount - 1, received);
            }
            StoreIT.assertAllInOrder(received, storedCount, 0);
            nodes.awaitLedgerBalanced();
        }
    }

    private static void assertThatBlocksWaitForTheUpgrade(NodeProcesses nodes) {
        Operator upgraded = new Operator(nodes.adminPort(3), "", path -> path);
        Http refused = upgraded.call(
                "POST", "/blocks", "{\"service\": \"sds\", \"subscriber\": \"7034\", \"reason\": \"lost\"}");
        assertThat(refused.status()).isEqualTo(409);
        assertThat(refused.body()).contains("older release", NodeProcesses.host(1), NodeProcesses.host(2));
        // Pauses still cross the releases, though the old nodes do not save them.
        JsonNode resumed = upgraded.post("/gateways/" + nodes.port() + "/resume");
        assertThat(resumed.get("silent_nodes")).isEmpty();
        assertThat(resumed.get("unsaved_nodes")).hasSize(2);
    }

    /** Nobody listens for these yet, so they stay in the store. */
    private void store(NodeProcesses nodes, IpPeer sender, int node) throws IOException {
        Rig.eventually(
                () -> assertThat(nodes.metrics(node).sum("dataswitch_store_up")).isOne());
        for (int i = 0; i < 5; i++) {
            sender.send(nodes.gateway(node), Bytes.utf8("<127.0.0.3 " + stored + ">" + storedCount++));
        }
        Rig.eventually(
                () -> assertThat(nodes.sum("dataswitch_telegrams_stored")).isEqualTo(storedCount));
    }

    private static void awaitEachWay(NumberedTraffic traffic) {
        Rig.eventually(() -> assertThat(traffic.arrived().stream()
                        .map(it -> it.sent().entry() + " to " + it.exit())
                        .distinct())
                .contains("1 to 3", "2 to 3", "3 to 1", "3 to 2"));
    }

    /** Enough destinations are tried that some belong to each node. */
    private static void assertThatTracesCrossReleases(NodeProcesses nodes, IpPeer sender) throws IOException {
        try (Operator.OpenTrace trace =
                new Operator(nodes.adminPort(3), "", path -> path).trace("127.0.2.0/24", "", "")) {
            for (int entry : List.of(1, 3)) {
                Set<String> exits = new HashSet<>();
                for (int host = 1; host <= 30; host++) {
                    sender.send(nodes.gateway(entry), Bytes.utf8("<127.0.2." + host + " " + nodes.port() + ">x"));
                    List<StepView> steps = new ArrayList<>();
                    while (steps.size() < 4) steps.addAll(trace.until(any -> true));
                    assertThat(steps)
                            .extracting(StepView::step)
                            .containsExactlyInAnyOrder("arrived", "routed", "queued", "delivered");
                    assertThat(steps)
                            .extracting(StepView::journey)
                            .doesNotContainNull()
                            .containsOnly(steps.get(0).journey());
                    steps.forEach(step -> exits.add(step.node()));
                }
                assertThat(exits).hasSize(3);
            }
        }
    }
}
