package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A simulator and a node as separate processes, as a user runs them. */
class SimulateIT {
    @ParameterizedTest
    @ValueSource(strings = {"radio", "sdr"})
    void aHandsetEchoesThroughTheSimulator(String peer, @TempDir Path folder) throws Exception {
        int port = FreePorts.free();
        int router = FreePorts.free();
        boolean radio = peer.equals("radio");
        Files.writeString(folder.resolve("switch.conf"), """
                dataswitch {
                  admin.listen = "127.0.0.1:%s"
                  links.air { %s }
                  applications.fleet.gateways {
                    %s { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
                    130 { service = sds, link = air, subscribers = "7000-7999" }
                  }
                }""".formatted(
                FreePorts.free(),
                radio
                        ? "type = pei, device = radio.tty"
                        : "type = sdr, connect = \"127.0.0.1:" + router + "\", issi = 48888, pass-number = 167897530",
                port));
        try (LaunchedProcess simulator = LaunchedProcess.dataswitch(
                        folder, "simulate", peer, "--echo", radio ? "--quirk=prompt,leftovers" : "--listen=" + router);
                LaunchedProcess node = LaunchedProcess.node(folder)) {
            node.awaitOutput("ready:");
            assertThat(CommandRun.of(
                                    "send",
                                    "--from",
                                    "127.0.0.2:" + port,
                                    "--wait",
                                    "30s",
                                    "" + port,
                                    "<7001 130>hello")
                            .out())
                    .isEqualTo("<7001 130>hello\n");
            simulator.awaitOutput("-> 7001: text \"<127.0.0.2 " + port + ">hello\"");
            // The serial library would make the process ignore this signal.
            node.signal("HUP");
            node.awaitOutput("reloaded:");
            node.signal("TERM");
            simulator.signal("TERM");
            assertThat(node.exit() + simulator.exit()).isZero();
            assertThat(node.output())
                    .contains("received 2 + copied 0 = delivered 2")
                    .doesNotContain("hello", "Exception", "167897530");
            assertThat(Files.isSymbolicLink(folder.resolve("radio.tty"))).isFalse();
        }
    }

    @Test
    void aMistypedCommandIsAnsweredWithTheListOfCommands(@TempDir Path folder) throws Exception {
        String typing = "printf '7001 txet Hello\\nhelp\\n7001 move 1,2\\n' | \"$0\" simulate radio";
        try (LaunchedProcess simulator =
                new LaunchedProcess(folder, Map.of(), "sh", "-c", typing, LaunchedProcess.LAUNCHER.toString())) {
            simulator.awaitOutput("only with --direct-mode");
            assertThat(simulator.output())
                    .containsSubsequence("No such order: 7001 txet Hello.", "7001 text Hello", "7001 text Hello")
                    .containsOnlyOnce("No such order");
        }
    }
}
