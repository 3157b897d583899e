package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.admin.StepView;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two real processes. The radio is on the first node, and the test uses the API of the second. */
@Timeout(300)
class ClusterApiInterop {
    @Test
    void anyNodeAnswersForTheWholeCluster(@TempDir Path folder) throws Exception {
        BlockingQueue<AirMessage> shown = new LinkedBlockingQueue<>();
        try (NodeProcesses nodes = new NodeProcesses(folder);
                Air air = new Air(shown::add, null, Set.of());
                SimulatedRadio radio = SimulatedRadio.start(
                        air, "1000", SimulatedRadio.Dialect.ETSI, folder.resolve("radio1.tty"), Duration.ZERO);
                IpPeer application = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.3", nodes.port()))) {
            for (int node = 1; node <= 2; node++) {
                nodes.write(node, nodes.seeds() + """
                        links.radio { type = pei, device = "radio$N.tty", min-gap = 0s }
                        applications.fleet.gateways.130 { service = sds, link = radio, subscribers = "*" }""");
            }
            nodes.start(1, 2);
            nodes.awaitSettled();
            Operator first = new Operator(nodes.adminPort(1), "", path -> path);
            Operator second = new Operator(nodes.adminPort(2), "", path -> path);
            Rig.eventually(() -> assertThat(Operator.each(second.get("/links").at("/links/0/nodes"), "/state"))
                    .containsExactly("up", "down"));
            assertThat(second.get("/links").at("/links/0/state").asText()).isEqualTo("up");

            try (Operator.OpenTrace trace = second.trace("7034", "", "")) {
                application.send(nodes.gateway(2), Bytes.utf8("<7034 130>across"));
                List<StepView> steps = new ArrayList<>();
                while (!steps.stream()
                        .map(Operator.OpenTrace::nameOf)
                        .toList()
                        .containsAll(List.of("arrived", "received"))) {
                    steps.addAll(trace.until(any -> true));
                }
                assertThat(steps)
                        .extracting(StepView::journey)
                        .doesNotContainNull()
                        .containsOnly(steps.get(0).journey());
                assertThat(steps)
                        .extracting(StepView::id)
                        .doesNotContainNull()
                        .containsOnly(steps.get(0).id());
                assertThat(steps)
                        .extracting(step -> Operator.OpenTrace.nameOf(step) + " "
                                + step.node().split(":")[0])
                        .contains("arrived 127.0.0.12", "received 127.0.0.11");
            }
            shown.clear();
            pauseAndPurge(nodes, application, first, second);
            assertThat(shown).isEmpty();

            assertThat(Operator.each(second.post("/reload").get("nodes"), "/applied"))
                    .containsExactly("true", "true");
            assertThat(Operator.each(first.get("/audit").get("entries"), "/action"))
                    .containsExactly("reload", "purge 7034 130", "pause gateway 130");
            nodes.process(1).signal("STOP");
            assertThat(second.get("/status").get("silent_nodes"))
                    .singleElement()
                    .asString()
                    .contains(NodeProcesses.host(1));
        }
    }

    private static void pauseAndPurge(NodeProcesses nodes, IpPeer application, Operator first, Operator second)
            throws Exception {
        second.post("/gateways/130/pause");
        nodes.terminate(1);
        nodes.start(1);
        nodes.awaitSettled();
        assertThat(nodes.metrics(1).sum("dataswitch_gateway_paused"))
                .as("the pause, after a restart")
                .isOne();

        for (int node = 1; node <= 2; node++) application.send(nodes.gateway(node), Bytes.utf8("<7034 130>held"));
        Rig.eventually(() ->
                assertThat(second.get("/queues").at("/queues/0/count").asInt()).isEqualTo(2));
        Rig.eventually(() ->
                assertThat(second.get("/queues").at("/queues/0/node").asText()).startsWith(NodeProcesses.host(1)));
        assertThat(second.call("DELETE", "/queues/130/7034", "")
                        .json()
                        .get("purged")
                        .asInt())
                .isEqualTo(2);
        for (Operator any : List.of(first, second)) {
            assertThat(Operator.each(any.get("/drops?subscriber=7034").get("drops"), "/drop/reason"))
                    .containsExactly("purged", "purged");
            assertThat(any.get("/status").at("/ledger/dropped").asInt()).isEqualTo(2);
        }
    }
}
