package dataswitch.node.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BusyHourInterop {
    @TempDir
    Path folder;

    /** The example's ports are replaced, and so is its limit for emergencies, because a test asserts no speed. */
    @Test
    void oneCommandStartsTheSwitchPlaysTheCityAndStopsTheSwitch() throws IOException {
        Map<String, Integer> ports =
                Map.of("18080", FreePorts.free(), "18081", FreePorts.free(), "14176", FreePorts.free());
        for (String name : List.of("busy-hour.conf", "city.conf")) {
            String text =
                    Files.readString(Path.of(System.getProperty("root.dir"), "cluster-config/examples/load", name));
            Files.writeString(
                    folder.resolve(name),
                    Pattern.compile("18080|18081|14176")
                            .matcher(text)
                            .replaceAll(port -> ports.get(port.group()).toString()));
        }
        Path json = folder.resolve("report.json");
        Path log = folder.resolve("switch.log");

        CommandRun run = CommandRun.of(
                "load",
                folder.resolve("busy-hour.conf").toString(),
                "--duration=25s",
                "--max-emergency-time=30s",
                "--json=" + json,
                "--switch-log=" + log);

        assertThat(run.exit()).as(run.out() + run.err()).isZero();
        assertThat(run.out())
                .contains(
                        "All 7 emergencies reached",
                        "opened 7 emergencies",
                        "Its ledger agrees",
                        "The switch told the sender so");
        assertThat(Files.readString(log)).contains("stopped: received");
        List<JsonNode> seconds =
                Json.MAPPER.readTree(json.toFile()).at("/fleet/timeline").findValues("positions");
        // Without orders, each radio keeps its interval, and the rate stays near 46 a second.
        assertThat(sum(seconds.subList(20, 25))).isLessThan(sum(seconds.subList(0, 5)) * 85 / 100);
    }

    private static long sum(List<JsonNode> counts) {
        return counts.stream().mapToLong(JsonNode::asLong).sum();
    }
}
