package dataswitch.node.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The journal and usage of three nodes, on their own files and on PostgreSQL, and of a node with a bad disk. */
@Timeout(400)
class JournalInterop {
    private static final int DESTINATIONS = 40;

    @TempDir
    Path folder;

    private static Operator at(NodeProcesses nodes, int node) {
        return new Operator(nodes.adminPort(node), "", UnaryOperator.identity());
    }

    private static void start(NodeProcesses nodes, String settings) throws IOException {
        for (int node = 1; node <= 3; node++) nodes.write(node, nodes.seeds() + settings);
        nodes.start(1, 2, 3);
        nodes.awaitSettled();
    }

    /** Sends one telegram to each destination. Their shards are spread over the nodes. */
    private static void send(NodeProcesses nodes, int node) throws IOException {
        long before = nodes.metrics(node).received(nodes.port());
        try (IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
            for (int i = 1; i <= DESTINATIONS; i++) {
                sender.send(nodes.gateway(node), Bytes.utf8("<127.0.1." + i + " " + nodes.port() + ">x"));
            }
        }
        Rig.eventually(
                () -> assertThat(nodes.metrics(node).received(nodes.port())).isEqualTo(before + DESTINATIONS));
    }

    private static List<JsonNode> entries(Operator operator, String query) {
        List<JsonNode> entries = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = operator.get("/journal?limit=17&" + query + "&cursor=" + cursor);
            page.get("entries").forEach(entries::add);
            cursor = page.get("next").asText(null);
        }
        return entries;
    }

    private static void assertEveryNodeKnowsAll(NodeProcesses nodes) throws IOException {
        for (int node = 1; node <= 3; node++) send(nodes, node);
        Rig.eventually(() ->
                assertThat(nodes.sum("dataswitch_telegrams_delivered_total")).isEqualTo(3 * DESTINATIONS));
        nodes.awaitLedgerBalanced();
        for (int node = 1; node <= 3; node++) {
            Operator operator = at(nodes, node);
            Rig.eventually(() -> {
                List<JsonNode> all = entries(operator, "state=sent");
                assertThat(all)
                        .extracting(entry -> entry.get("id").asText())
                        .hasSize(3 * DESTINATIONS)
                        .doesNotHaveDuplicates()
                        .isSortedAccordingTo(Comparator.reverseOrder());
                assertThat(all)
                        .filteredOn(entry -> Set.copyOf(Operator.each(entry.get("steps"), "/node"))
                                        .size()
                                == 2)
                        .hasSize(2 * DESTINATIONS);
                assertThat(entries(operator, "subscriber=127.0.1.7")).hasSize(3);
                assertThat(entries(operator, "state=unknown")).isEmpty();
                UsageSums.assertEqualToLedger(operator.get("/usage"), 3 * DESTINATIONS, 3 * DESTINATIONS, 0);
            });
        }
    }

    private static void assertTheQuotaIsShared(NodeProcesses nodes, int node, int used) throws IOException {
        Rig.eventually(() ->
                assertThat(nodes.metrics(node).sum("dataswitch_quota_used")).isEqualTo(used));
        send(nodes, node);
        Rig.eventually(() -> assertThat(nodes.metrics(node).dropped(nodes.port(), "over-quota"))
                .isEqualTo(DESTINATIONS - 10));
    }

    private static String quota(NodeProcesses nodes, int used) {
        return "applications.fleet.quotas.%s.telegrams = %s\n".formatted(nodes.port(), used + 10);
    }

    @Test
    void withoutPostgresEveryNodeAnswersAndNamesANodeThatHasGone() throws Exception {
        try (NodeProcesses nodes = new NodeProcesses(folder)) {
            start(nodes, quota(nodes, 3 * DESTINATIONS));
            assertEveryNodeKnowsAll(nodes);
            assertThat(at(nodes, 2)
                            .call("DELETE", "/journal/udp/127.0.1.7", "")
                            .json()
                            .toString())
                    .isEqualTo("{\"erased_entries\":3,\"silent_nodes\":[]}");
            assertThat(entries(at(nodes, 3), "subscriber=127.0.1.7")).isEmpty();
            assertTheQuotaIsShared(nodes, 2, 3 * DESTINATIONS);

            nodes.terminate(3);
            nodes.awaitSettled();

            for (String path : List.of("/journal", "/usage")) {
                Rig.eventually(() -> assertThat(
                                Operator.each(at(nodes, 1).get(path).get("missing_nodes"), ""))
                        .singleElement()
                        .asString()
                        .startsWith(NodeProcesses.host(3)));
            }
            assertThat(CommandRun.of("usage", "--admin=" + nodes.adminPort(1)).exit())
                    .isOne();
            nodes.start(3);
            Rig.eventually(() -> UsageSums.assertEqualToLedger(
                    at(nodes, 1).get("/usage"), 4 * DESTINATIONS, 3 * DESTINATIONS + 10, DESTINATIONS - 10));
        }
    }

    @Test
    void withPostgresTheRecordsOutliveTheDatabasesRestartAndANodesDeath() throws Exception {
        try (PostgresServer database = new PostgresServer(folder);
                NodeProcesses nodes = new NodeProcesses(folder)) {
            start(nodes, quota(nodes, 6 * DESTINATIONS) + database.storeSettings());
            assertEveryNodeKnowsAll(nodes);

            database.crash();
            send(nodes, 1);
            Rig.eventually(() -> assertThat(nodes.sum("dataswitch_telegrams_delivered_total"))
                    .isEqualTo(4 * DESTINATIONS));
            assertThat(Operator.each(at(nodes, 2).get("/journal").get("gaps"), "/cause"))
                    .contains("unwritten");
            send(nodes, 1); // The blocks that are waiting grow, and are queued a second time.
            database.start();
            Rig.eventually(() -> assertThat(entries(at(nodes, 3), "state=sent")).hasSize(5 * DESTINATIONS));
            Rig.eventually(() ->
                    UsageSums.assertEqualToLedger(at(nodes, 3).get("/usage"), 5 * DESTINATIONS, 5 * DESTINATIONS, 0));

            at(nodes, 1).post("/gateways/" + nodes.port() + "/pause");
            send(nodes, 1);
            nodes.awaitLedgerBalanced();
            long onThird = nodes.metrics(3).queued(nodes.port());
            Rig.eventually(
                    () -> assertThat(entries(at(nodes, 2), "state=waiting")).hasSize(DESTINATIONS));
            nodes.kill(3);

            Rig.eventually(
                    NodeProcesses.TIMEOUT,
                    () -> assertThat(entries(at(nodes, 2), "state=unknown"))
                            .isNotEmpty()
                            .hasSize((int) onThird));
            assertThat(entries(at(nodes, 2), "state=sent")).hasSize(5 * DESTINATIONS);
            assertThat(at(nodes, 2).get("/journal").get("missing_nodes")).isEmpty();
            assertThat(at(nodes, 2)
                            .call("DELETE", "/journal/udp/127.0.1.7", "")
                            .json()
                            .get("erased_entries")
                            .asInt())
                    .isEqualTo(6);
            assertThat(entries(at(nodes, 1), "subscriber=127.0.1.7")).isEmpty();
            assertTheQuotaIsShared(nodes, 2, 6 * DESTINATIONS);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ro", "size=64k"})
    void aReadOnlyOrFullDiskCostsNoTelegramAndSearchesSaySo(String mountOption) throws Exception {
        JournalIT.Switch node = new JournalIT.Switch();
        String script = "mkdir run && mount -t tmpfs -o \"$1\" none run && cd run && exec \"$0\" run --config \"$2\"";
        try (LaunchedProcess process = new LaunchedProcess(
                folder,
                Map.of(),
                "unshare",
                "-rm",
                "sh",
                "-c",
                script,
                LaunchedProcess.LAUNCHER.toString(),
                mountOption,
                node.write(folder))) {
            process.awaitOutput("ready:");

            node.send(50);

            Rig.eventually(() -> assertThat(Metrics.scrape(node.admin()).delivered(node.gateway()))
                    .isEqualTo(50));
            assertThat(CommandRun.of("journal", "--since=1min", "--admin=" + node.admin())
                            .err())
                    .contains("There is a gap", "cannot write its steps");
            Rig.eventually(() -> assertThat(Metrics.scrape(node.admin()).sum("dataswitch_usage_up"))
                    .isZero());
            Rig.eventually(() -> assertThat(Metrics.scrape(node.admin()).sum("dataswitch_journal_up"))
                    .isZero());
            JsonNode usage = node.operator().get("/usage");
            assertThat(Operator.each(usage.get("usage"), "/telegrams")).containsExactly("50", "50");
            assertThat(usage.get("missing_nodes")).hasSize(1);
            assertThat(Http.get(node.admin(), "/ready").status()).isEqualTo(200);
            process.signal("TERM");
            assertThat(process.exit()).isZero();
            assertThat(process.output()).contains("usage was not saved").doesNotContain("ERROR");
        }
    }
}
