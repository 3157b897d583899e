package dataswitch.node.emergency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Emergencies on three real processes: first with a SQLite file each, and then on PostgreSQL. */
@Timeout(300)
class EmergenciesInterop {
    private static final String RAISED = "dataswitch_emergencies_raised_total";

    @TempDir
    Path folder;

    private NodeProcesses nodes;

    private Alarms at(int node) {
        return new Alarms(nodes.adminPort(node), nodes.gateway(node));
    }

    private void write(String store) throws IOException {
        for (int node = 1; node <= 3; node++) {
            nodes.write(
                    node,
                    nodes.seeds() + store + "data-dir = data$N, applications.fleet.gateways." + nodes.port()
                            + ".handler = lip");
        }
    }

    private void killAndStart(int... numbers) throws IOException {
        for (int node : numbers) nodes.kill(node);
        nodes.start(numbers);
    }

    @Test
    void allNodesAgreeAndNeitherCrashesNorADatabaseThatIsDownLoseAnEmergency() throws Exception {
        try (NodeProcesses processes = new NodeProcesses(folder);
                PostgresServer database = new PostgresServer(folder)) {
            nodes = processes;
            write("");
            nodes.launch(1);
            await().ignoreExceptions()
                    .atMost(NodeProcesses.TIMEOUT)
                    .until(() -> at(1).warnings().contains("is starting or out of touch"));
            nodes.start(2);
            nodes.start(3);
            nodes.awaitSettled();
            raiseAndHandleOnAllNodesAtOnce();
            fillTheApplicationWhileANodeIsAway();

            write(database.storeSettings());
            nodes.kill(3);
            killAndStart(1, 2);
            loseTheDatabase(database);
        }
    }

    private void raiseAndHandleOnAllNodesAtOnce() throws IOException {
        for (int unit = 1; unit <= 6; unit++) {
            for (int turn = 0; turn < 3; turn++) at(1 + (unit + turn) % 3).raise(unit);
            JsonNode emergency = at(1).await(unit, "open", 3);
            for (int node = 2; node <= 3; node++) {
                assertThat(at(node).await(unit, "open", 3).get("id")).isEqualTo(emergency.get("id"));
            }
            for (String step : List.of("acknowledge", "close")) {
                List<CompletableFuture<Integer>> statuses = Stream.of(1, 2, 3)
                        .map(node -> CompletableFuture.supplyAsync(
                                () -> at(node).step(emergency, step).status(), work -> new Thread(work).start()))
                        .toList();
                assertThat(statuses)
                        .extracting(CompletableFuture::join)
                        .as(step)
                        .containsExactlyInAnyOrder(200, 409, 409);
            }
        }
        assertThat(nodes.sum(RAISED)).isEqualTo(6);
        assertThat(Operator.each(at(2).api().get("/audit").get("entries"), "/action"))
                .hasSize(3 * 6)
                .doesNotHaveDuplicates();
        Rig.eventually(
                () -> assertThat(at(1).all()).hasSize(6).isEqualTo(at(2).all()).isEqualTo(at(3).all()));
    }

    /** Node 3 misses a closing, and more emergencies than fit in one message. */
    private void fillTheApplicationWhileANodeIsAway() throws Exception {
        at(3).raise(7);
        JsonNode missed = at(1).step(at(1).await(7, "open", 1), "acknowledge").json();
        nodes.kill(3);
        Rig.eventually(() ->
                assertThat(at(1).api().get("/emergencies").get("silent_nodes")).hasSize(1));
        at(2).step(missed, "close").json();
        for (int unit = 1; unit <= EmergencyBook.MAX_ACTIVE; unit++) {
            at(1).raise(unit);
            // Keeps the socket's buffer from overflowing.
            if (unit % 100 == 0) at(1).await(unit, "open", 1);
        }
        at(1).raise(EmergencyBook.MAX_ACTIVE + 1);
        Rig.eventually(() ->
                assertThat(nodes.sum("dataswitch_emergencies_overflow_total")).isOne());
        assertThat(at(1).warnings()).contains("No more are raised");
        nodes.process(1).awaitOutput("is not raised, because");
        at(1).step(at(1).await(1, "open", 1), "acknowledge").json();
        JsonNode before = at(1).all();

        killAndStart(1, 2);
        nodes.start(3);
        for (int node = 1; node <= 3; node++) {
            assertThat(at(node).all()).isEqualTo(before);
            assertThat(nodes.metrics(node).sum("dataswitch_emergencies")).isEqualTo(EmergencyBook.MAX_ACTIVE);
        }
        assertThat(nodes.sum(RAISED)).isZero();
    }

    private void loseTheDatabase(PostgresServer database) throws Exception {
        at(1).raiseOneInEachState();
        database.crash();
        at(2).raise(4);
        at(1).step(at(1).await(4, "open", 1), "acknowledge").json();
        assertThat(at(1).warnings()).contains("cannot be saved");
        JsonNode before = at(1).all();
        nodes.start(3);
        assertThat(at(3).all()).hasSize(4).isEqualTo(before);
        assertThat(at(3).warnings()).contains("cannot be read");

        database.start();
        Rig.eventually(() -> assertThat(at(1).warnings() + at(3).warnings()).isEqualTo("[][]"));
        nodes.kill(3);
        killAndStart(1, 2);
        assertThat(at(2).all()).isEqualTo(before);
    }
}
