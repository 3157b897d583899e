package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.NodeProcesses;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiscoveryInterop {
    @TempDir
    Path folder;

    @Test
    void nodesFindEachOtherByName() throws Exception {
        Path hosts = Files.writeString(
                folder.resolve("hosts"), "127.0.0.12 switch.test\n127.0.0.11 switch.test\n127.0.0.1 localhost\n");
        try (NodeProcesses nodes = new NodeProcesses(folder)) {
            for (int node : List.of(2, 1)) {
                nodes.write(node, "cluster.dns = switch.test");
                nodes.launch(node, "-Djdk.net.hosts.file=" + hosts);
            }
            nodes.awaitSettled();
            nodes.process(2).signal("TERM");
            nodes.process(1).signal("TERM");
            assertThat(nodes.process(1).exit() + nodes.process(2).exit()).isZero();
        }
    }

    @Test
    void theClusterDemoRuns() throws Exception {
        try (LaunchedProcess demo = LaunchedProcess.dataswitch(folder, "demo", "--nodes", "3", "--for", "0s")) {
            assertThat(demo.exit()).isZero();
            assertThat(demo.output())
                    .contains("<7034 130>Still here")
                    .containsPattern("node 3 .* delivered [1-9]")
                    .doesNotContain("ERROR");
        }
    }
}
