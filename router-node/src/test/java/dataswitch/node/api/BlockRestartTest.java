package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Blocks and pauses of a single node that is restarted. */
class BlockRestartTest {
    private final int adminPort = FreePorts.free();
    private final int port = FreePorts.free();
    private final Operator admin = new Operator(adminPort, "", path -> path);

    @TempDir
    Path folder;

    private Path write(String store) throws IOException {
        return Files.writeString(
                folder.resolve("switch.conf"), """
        dataswitch {
          admin.listen = "127.0.0.1:%s", data-dir = "%s", node.drain-time = 0s
          applications.fleet.gateways.%s { service = udp, listen = "127.0.0.1", subscribers = "*" }
          %s
        }""".formatted(adminPort, folder.resolve("data"), port, store));
    }

    private JsonNode block(String host) {
        return admin.call(
                        "POST",
                        "/blocks",
                        "{\"service\": \"udp\", \"subscriber\": \"" + host + "\", \"reason\": \"lost\"}")
                .json();
    }

    /** For a test with another kind of store. */
    static void assertKeptBy(Path folder, String store) throws Exception {
        BlockRestartTest test = new BlockRestartTest();
        test.folder = folder;
        test.assertKept(store);
    }

    private void assertKept(String store) throws Exception {
        Path file = write(store);
        try (Node node = Node.start(file)) {
            assertThat(node.isAlive()).isTrue();
            assertThat(admin.get("/blocks").get("blocks")).isEmpty();
            assertThat(folder.resolve("data/control.db")).doesNotExist();
            assertThat(block("127.0.0.2").get("unsaved_nodes")).isEmpty();
            block("127.0.0.3");
            admin.call("DELETE", "/blocks/udp/127.0.0.3", "").json();
            assertThat(admin.post("/gateways/" + port + "/pause").get("unsaved_nodes"))
                    .isEmpty();
        }
        try (Node node = Node.start(file);
                IpPeer stolen = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", port))) {
            stolen.send(Rig.endpoint("127.0.0.1", port), Bytes.utf8("<127.0.0.3 " + port + ">x"));
            Rig.eventually(() -> assertThat(Metrics.scrape(adminPort).dropped(port, "blocked"))
                    .isOne());
            assertThat(Operator.each(admin.get("/blocks").get("blocks"), "/subscriber"))
                    .containsExactly("127.0.0.2");
            assertThat(Metrics.scrape(adminPort).sum("dataswitch_gateway_paused"))
                    .isOne();
            assertThat(node.isAlive()).isTrue();
        }
    }

    @Test
    void blocksAndPausesOutliveARestart() throws Exception {
        assertKept("");
    }

    @Test
    void aBlockThatCannotBeSavedIsInForceAndTheAnswerSaysSo() throws Exception {
        try (Node node = Node.start(write(""))) {
            Files.createDirectories(folder.resolve("data/control.db"));
            CommandRun run = CommandRun.of("block", "udp", "127.0.0.2", "--reason", "lost", "--admin=" + adminPort);
            assertThat(run.err()).contains("in force, but has not saved it");
            assertThat(admin.call("POST", "/explain", "{\"from\": \"127.0.0.2 " + port + "\", \"text\": \"x\"}")
                            .body())
                    .contains("has blocked the sender");
            assertThat(admin.get("/audit").at("/entries/0/outcome").asText()).contains("not saved");
            assertThat(node.isAlive()).isTrue();
        }
    }
}
