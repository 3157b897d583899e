package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.LaunchedProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pastes the demo's curl line into a shell. */
class DemoCurlInterop {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"1", "3"})
    void eachRunOfTheLineShowsItsOwnReceipt(String nodes) throws IOException, InterruptedException {
        // The demo is killed, so its temporary folder must be inside the folder that JUnit removes.
        Map<String, String> environment = Map.of("JAVA_OPTS", "-Djava.io.tmpdir=" + folder);
        try (LaunchedProcess demo = new LaunchedProcess(
                folder, environment, LaunchedProcess.LAUNCHER.toString(), "demo", "--nodes", nodes)) {
            demo.awaitOutput("DATASWITCH_TOKEN=");
            String line = demo.output()
                    .lines()
                    .filter(it -> it.contains("/v1/telegrams"))
                    .findFirst()
                    .orElseThrow();

            for (String shell : List.of("sh", "bash")) assertShowsOnlyItsReceipt(shell, line);

            demo.awaitOutput("Hello from curl");
            assertThat(demo.output()).doesNotContain("Exception", "ERROR");
        }
    }

    private void assertShowsOnlyItsReceipt(String shell, String line) throws IOException, InterruptedException {
        try (LaunchedProcess run = new LaunchedProcess(folder, Map.of(), shell, "-c", line)) {
            assertThat(run.exit()).as(run.output()).isZero();
            List<JsonNode> answers = run.output().lines().map(AppClient::parse).toList();
            assertThat(answers).hasSize(2);
            assertThat(answers.get(1).path("items"))
                    .extracting(item -> AppClient.fields(item, "type", "telegram_id", "to", "state"))
                    .containsExactly("receipt " + answers.get(0).path("id").asText() + " 7034 130 received");
        }
    }
}
