package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.AppStream;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Clients on a cluster of three processes. */
class ClientClusterInterop {
    private static final int TELEGRAMS = 30;

    @TempDir
    Path folder;

    private final int apiPort = FreePorts.free();

    private AppClient client(String name, int node) {
        return new AppClient(
                AppClient.PLAIN,
                URI.create("http://" + NodeProcesses.host(node) + ":" + apiPort),
                AppClient.tokenOf(name),
                text -> text);
    }

    private void start(NodeProcesses cluster, String more) throws IOException {
        for (int node = 1; node <= 3; node++) {
            cluster.write(
                    node, cluster.seeds() + """
        data-dir = "data$N"
        client-api.listen = "$HOST:%s"
        applications.fleet {
          gateways.8000 { service = app, subscribers = "*" }
          %s
        }
        %s""".formatted(apiPort, AppClient.settingsOf("dispatch", "cad"), more));
        }
        cluster.start(1, 2, 3);
        cluster.awaitSettled();
    }

    private static String telegram(int number) {
        return "{'to': 'cad 8000', 'text': '" + number + "', 'reference': 'r" + number + "'}";
    }

    @Test
    void anyNodeServesAClientAndAnInboxMovesInOrderWhenEachNodeStopsInTurn() throws Exception {
        try (NodeProcesses cluster = new NodeProcesses(folder)) {
            start(cluster, "");
            for (int node = 1; node <= 3; node++) {
                try (AppStream stream = client("cad", node).stream()) {
                    String id = client("dispatch", node % 3 + 1).send(telegram(node));
                    assertThat(stream.take().get("id").asText()).isEqualTo(id);
                    assertThat(AppClient.fields(client("dispatch", node).take(), "reference", "state"))
                            .isEqualTo("r" + node + " received");
                    assertThat(client("dispatch", node).states(id)).containsExactly("cad 8000 received");
                }
            }
            List<CompletableFuture<AppClient.Answer>> repeats = IntStream.range(0, 9)
                    .mapToObj(i -> client("dispatch", i % 3 + 1)
                            .callLater("POST", "/v1/telegrams", telegram(0), "Idempotency-Key", "k"))
                    .toList();
            List<String> ids = new ArrayList<>(repeats.stream()
                    .map(answer -> answer.join().text("id"))
                    .distinct()
                    .toList());
            assertThat(ids).hasSize(1).doesNotContain("");
            Rig.eventually(() -> assertThat(client("cad", 1).peek("")).hasSize(1));
            for (int i = 1; i < TELEGRAMS; i++) ids.add(client("dispatch", 1).send(telegram(i)));

            String toUdp = "{'to': '127.0.0.9 " + cluster.port() + "', 'text': 'x'}";
            String idAtThird = client("dispatch", 3).send(toUdp, "Idempotency-Key", "third");
            for (int node = 1; node <= 3; node++) {
                cluster.terminate(node);
                if (node == 3) {
                    // The two that run have restarted, and only the third has used this key.
                    assertThat(client("dispatch", 1).send(toUdp, "Idempotency-Key", "third"))
                            .isEqualTo(idAtThird);
                }
                AppClient other = client("cad", node % 3 + 1);
                Rig.eventually(() -> assertThat(other.get("/v1/inbox").json().findValuesAsText("id"))
                        .isEqualTo(ids));
                cluster.start(node);
                cluster.awaitSettled();
            }

            assertThat(client("dispatch", 1).send(telegram(0), "Idempotency-Key", "k"))
                    .isEqualTo(ids.get(0));
            assertThat(client("cad", 2).take(TELEGRAMS).stream()
                            .map(item -> item.get("id").asText()))
                    .isEqualTo(ids);
            assertThat(client("dispatch", 3).take(TELEGRAMS).stream()
                            .map(item -> item.get("telegram_id").asText()))
                    .isEqualTo(ids);
            cluster.awaitLedgerBalanced();
        }
    }

    @Test
    void aStoredInboxAndItsKeysOutliveTheDeathOfEachNode() throws Exception {
        try (PostgresServer database = new PostgresServer(folder);
                NodeProcesses cluster = new NodeProcesses(folder)) {
            start(cluster, database.storeSettings() + "\napplications.fleet.gateways.8000.store-and-forward = 1h");
            for (int node : List.of(1, 2, 3)) {
                int other = node % 3 + 1;
                String id = client("dispatch", node).send(telegram(node), "Idempotency-Key", "k" + node);
                String next = client("dispatch", node).send(telegram(10 + node));
                try (AppStream stream = client("cad", other).stream()) {
                    JsonNode unacknowledged = stream.next();

                    cluster.kill(node);

                    Rig.eventually(() -> assertThat(client("dispatch", other)
                                    .post(telegram(node), "Idempotency-Key", "k" + node)
                                    .text("id"))
                            .isEqualTo(id));
                    Rig.eventually(() -> assertThat(
                                    client("cad", other).get("/v1/inbox").json().at("/items/0"))
                            .isEqualTo(unacknowledged));
                    stream.write(AppClient.ackOf(List.of(unacknowledged)));
                    JsonNode item = stream.take();
                    if (item.equals(unacknowledged)) {
                        item = stream.take();
                    } // The inbox has moved, and has started again.
                    assertThat(item.get("id").asText()).isEqualTo(next);
                }
                assertThat(client("dispatch", other).take(2).stream()
                                .map(it -> AppClient.fields(it, "reference", "state")))
                        .containsExactly("r" + node + " received", "r1" + node + " received");
                Rig.eventually(() -> assertThat(database.number("SELECT COUNT(*) FROM telegram"))
                        .isZero());
                if (node == 3) break;
                cluster.start(node);
                cluster.awaitSettled();
            }
        }
    }
}
