package dataswitch.node.emergency;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.Node;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Emergencies of a single node that is restarted, restored, or loses its database. */
class EmergencyRestartTest {
    private final int adminPort = FreePorts.free();
    private final int port = FreePorts.free();
    private final Alarms alarms = new Alarms(adminPort, Rig.endpoint("127.0.0.1", port));

    @TempDir
    Path folder;

    private Path write(String dataDir) throws IOException {
        return Files.writeString(
                folder.resolve("switch.conf"), """
        dataswitch {
          admin.listen = "127.0.0.1:%s", data-dir = "%s", node.drain-time = 0s
          applications.fleet {
            gateways.%s { service = udp, listen = "127.0.0.1", subscribers = "*", handler = lip }
            routes = [{ from = "* %3$s", to = "127.0.0.2 %3$s" }]
            quotas.%3$s { telegrams = 1, exempt-emergencies = off }
          }
        }""".formatted(adminPort, folder.resolve(dataDir), port));
    }

    @Test
    void emergenciesAreSavedOnceTheDiskWorksAndOutliveARestartAndARestore() throws Exception {
        String archive = folder.resolve("backup.zip").toString();
        JsonNode before;
        try (Node node = Node.start(write("data"))) {
            Path obstacle = Files.createDirectories(folder.resolve("data/control.db"));
            alarms.raiseOneInEachState();
            assertThat(Metrics.scrape(adminPort).dropped(port, "over-quota")).isEqualTo(2);
            assertThat(alarms.warnings()).contains("cannot be saved");
            Files.delete(obstacle);
            Rig.eventually(() -> assertThat(alarms.warnings()).isEqualTo("[]"));
            before = alarms.all();
            assertThat(Operator.each(before, "/state")).containsExactly("open", "acknowledged", "closed");
            assertThat(CommandRun.of("backup", archive, "--admin=" + adminPort).exit())
                    .isZero();
            assertThat(node.isAlive()).isTrue();
        }
        try (Node node = Node.start(write("data"))) {
            assertThat(alarms.all()).isEqualTo(before);
            assertThat(Metrics.scrape(adminPort).sum("dataswitch_emergencies_raised_total"))
                    .isZero();
            alarms.api().call("DELETE", "/journal/udp/" + Alarms.unit(3), "").json();
            assertThat(Files.readString(folder.resolve("data/control.db"), StandardCharsets.ISO_8859_1))
                    .contains(Alarms.unit(2))
                    .doesNotContain(Alarms.unit(3));
            assertThat(node.isAlive()).isTrue();
        }
        Path file = write("other");
        assertThat(CommandRun.of("restore", "--config", file.toString(), archive)
                        .exit())
                .isZero();
        try (Node node = Node.start(file)) {
            assertThat(alarms.all()).isEqualTo(before);
            alarms.raise(2);
            alarms.await(2, "acknowledged", 2);
            assertThat(node.isAlive()).isTrue();
        }
    }
}
