package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every later release must open the databases and the backup that release 0.2.0 wrote. Much in them expires, so the
 * node runs with its clock set to a minute after they were written.
 */
class ReleasedDataInterop {
    private static final Path RELEASED =
            Path.of(System.getProperty("root.dir"), "router-node/src/test/resources/released/0.2.0");
    private static final Instant WRITTEN = Instant.parse("2026-12-25T16:04:20Z");

    @TempDir
    Path folder;

    private final int admin = FreePorts.free();
    private final int clients = FreePorts.free();
    private final Operator api = new Operator(admin, "", path -> path);

    @BeforeEach
    void writeSettings() throws IOException {
        Files.copy(RELEASED.resolve("switch.conf"), folder.resolve("released.conf"));
        Files.writeString(folder.resolve("switch.conf"), """
                include "released.conf"
                dataswitch { admin.listen = "127.0.0.1:%s", client-api.listen = "127.0.0.1:%s", node.drain-time = 1s }
                """.formatted(admin, clients));
    }

    private LaunchedProcess launch(String... arguments) throws IOException {
        Map<String, String> environment = new HashMap<>(LaunchedProcess.FAKE_TIME);
        environment.putAll(LaunchedProcess.QUICK_START);
        environment.put(
                "FAKETIME",
                "%+d".formatted(Duration.between(Instant.now(), WRITTEN).toSeconds() + 60));
        return new LaunchedProcess(
                folder,
                environment,
                Stream.concat(Stream.of(LaunchedProcess.LAUNCHER.toString()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void allThatItStoredIsThere(boolean fromBackup) throws Exception {
        if (fromBackup) restore();
        else copyDatabases();

        try (IpPeer archive = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", 19_401));
                LaunchedProcess node = launch("run", "--config", "switch.conf")) {
            node.awaitOutput("ready:");
            expectRecords();
            expectOrders();
            expectLocations();
            if (fromBackup) api.post("/held/release");
            List<Bytes> delivered = new ArrayList<>();
            while (delivered.size() < 4) {
                delivered.add(archive.receive(Rig.TIMEOUT).orElseThrow().telegram());
            }
            Bytes header = Bytes.utf8("<127.0.0.2 19400>");
            assertThat(delivered)
                    .containsExactly(
                            header.concat(Bytes.utf8("first")),
                            header.concat(Bytes.utf8("Grüße")),
                            header.concat(Bytes.hex("00FF3E0A")),
                            Bytes.utf8("<cad 19404>from a client"));
            expectClientState();
        }
    }

    private void copyDatabases() throws IOException {
        Path data = Files.createDirectory(folder.resolve("data"));
        try (Stream<Path> files = Files.list(RELEASED.resolve("data-dir"))) {
            for (Path file : files.toList()) Files.copy(file, data.resolve(file.getFileName()));
        }
    }

    private void restore() throws IOException, InterruptedException {
        try (LaunchedProcess restore = launch(
                "restore",
                "--config",
                "switch.conf",
                RELEASED.resolve("backup.zip").toString())) {
            assertThat(restore.exit()).as(restore.output()).isZero();
        }
    }

    private static String text(String file) throws IOException {
        return Files.readString(RELEASED.resolve(file)).strip();
    }

    private void expectRecords() throws IOException {
        assertThat(api.get("/journal?until=" + WRITTEN).get("entries")).hasSize(7);
        assertThat(api.get("/journal?id=" + text("telegram.txt"))
                        .at("/entries/0/body/text")
                        .asText())
                .isEqualTo("from a client");
        assertThat(api.get("/usage?month=2026-12").get("usage"))
                .anyMatch(row ->
                        row.get("gateway").asInt() == 19_400 && row.get("bytes").asInt() == 147);
    }

    private void expectOrders() {
        assertThat(Operator.each(api.get("/blocks").get("blocks"), "/subscriber"))
                .containsExactly("7002");
        assertThat(api.get("/gateways").get("gateways"))
                .filteredOn(gateway -> !gateway.get("paused").isNull())
                .extracting(gateway -> gateway.get("port").asInt())
                .containsExactly(19_403);
        assertThat(Operator.each(api.get("/config/history").get("versions"), "/reason"))
                .contains("the parade");
        assertThat(api.get("/config").get("text").asText()).contains("priority = 3");
        assertThat(Operator.each(api.get("/emergencies").get("emergencies"), "/acknowledged/note"))
                .containsExactly("Streife 3 fährt hin");
    }

    private void expectLocations() throws IOException {
        assertThat(api.get("/radios/fleet/V1").get("latitude").asDouble()).isEqualTo(-33.926);
        assertThat(api.get("/radios/fleet/V1/history").findValuesAsText("longitude"))
                .containsExactlyInAnyOrder("18.425", "18.426");
        String id = text("subscription.txt");
        assertThat(new MlpClient(admin, "dispatch").stop(id).at("//tlrsa/req_id"))
                .isEqualTo(id);
    }

    private void expectClientState() throws IOException {
        AppClient cad = AppClient.named("cad", clients, text -> text).withToken("cad-token-0123456789abcdef");
        assertThat(cad.take(2))
                .extracting(item -> item.get("type").asText() + " "
                        + item.path("from").asText() + item.path("reference").asText())
                .containsExactlyInAnyOrder("telegram 7001 13", "receipt job-1");
        String again = "{\"to\":\"127.0.0.3 19401\",\"text\":\"from a client\",\"reference\":\"job-1\"}";
        assertThat(cad.send(again, "Idempotency-Key", "job-1")).isEqualTo(text("telegram.txt"));
    }
}
