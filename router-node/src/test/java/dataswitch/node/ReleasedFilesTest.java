package dataswitch.node;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.cluster.KryoSerializer;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.loadtest.replay.source.CapturedTelegram;
import dataswitch.loadtest.replay.source.Playlist;
import dataswitch.loadtest.replay.source.ReadError;
import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.recording.Recorded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every later release must read all that the releases wrote. See also {@link ReleasedDataInterop}. */
class ReleasedFilesTest {
    private static final Path RELEASED =
            Path.of(System.getProperty("root.dir"), "router-node/src/test/resources/released/0.1.0");
    private static final Instant WRITTEN = Instant.parse("2026-12-24T06:40:24Z");
    private static final List<Bytes> BODIES = List.of(Bytes.utf8("first"), Bytes.utf8("Grüße"), Bytes.hex("00FF3E0A"));

    @TempDir
    Path folder;

    @Test
    void storedTelegramsPositionsAndSubscriptionsAreRead() throws Exception {
        int admin = FreePorts.free();
        Files.copy(RELEASED.resolve("switch.conf"), folder.resolve("released.conf"));
        copyAsIfWrittenNow(
                "store.db", "UPDATE telegram SET arrived_ms = arrived_ms + AGE, expires_ms = expires_ms + AGE");
        copyAsIfWrittenNow(
                "locations.db",
                "UPDATE location_latest SET heard_ms = heard_ms + AGE",
                "UPDATE location_history SET heard_ms = heard_ms + AGE, bucket = (heard_ms + AGE) / 10000",
                "UPDATE mlp_subscription SET created_ms = created_ms + AGE");
        Path file = Files.writeString(folder.resolve("switch.conf"), """
                include "released.conf"
                dataswitch { admin.listen = "127.0.0.1:%s", data-dir = "%s" }
                """.formatted(admin, folder));

        try (IpPeer archive = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", 19_401));
                Node node = Node.start(file)) {
            for (Bytes body : BODIES) {
                assertThat(archive.receive(Rig.TIMEOUT).orElseThrow().telegram())
                        .isEqualTo(Bytes.utf8("<127.0.0.2 19400>").concat(body));
            }
            assertThat(Http.get(admin, "/api/v1/radios/fleet/V1")
                            .json()
                            .get("latitude")
                            .asDouble())
                    .isEqualTo(-33.926);
            assertThat(Http.get(admin, "/api/v1/radios/fleet/V1/history").json().findValuesAsText("longitude"))
                    .containsExactlyInAnyOrder("18.425", "18.426");
            String id = Files.readString(RELEASED.resolve("subscription.txt")).strip();
            assertThat(new MlpClient(admin, "dispatch").stop(id).at("//tlrsa/req_id"))
                    .isEqualTo(id);
            assertThat(node.totals().dropped()).isZero();
        }
    }

    /** Nothing is kept for over a year, so this moves the copy's times forward. The copy keeps its old schema. */
    private void copyAsIfWrittenNow(String name, String... updates) throws IOException, SQLException {
        Path copy = Files.copy(RELEASED.resolve(name), folder.resolve(name));
        long ageMs = Duration.between(WRITTEN, Instant.now().minusSeconds(60)).toMillis();
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + copy);
                Statement sql = database.createStatement()) {
            for (String update : updates) {
                assertThat(sql.executeUpdate(update.replace("AGE", "(" + ageMs + ")")))
                        .isPositive();
            }
        }
    }

    private static List<Recorded> recordingOf(String release) throws IOException {
        List<ReadError> errors = new ArrayList<>();
        List<Recorded> entries = new ArrayList<>();
        Playlist playlist =
                new Playlist(List.of(RELEASED.resolveSibling(release).resolve("recording.dsr")), errors::add);
        try (TelegramReader reader =
                new TelegramReader(playlist, (service, receiver) -> true, new SkipCounter(), errors::add)) {
            for (CapturedTelegram captured = reader.next(); captured != null; captured = reader.next()) {
                entries.add(captured.recorded());
            }
        }

        assertThat(errors).isEmpty();
        return entries;
    }

    @Test
    void theRecordingsPlayWhole() throws IOException {
        assertThat(recordingOf("0.2.0"))
                .hasSize(6)
                .last()
                .extracting(entry -> entry.service() + " " + entry.sender() + " "
                        + entry.telegram().toHex())
                .isEqualTo("sds 7001 0000");
        List<Recorded> entries = recordingOf("0.1.0");
        assertThat(entries)
                .hasSize(5)
                .allMatch(entry ->
                        (entry.service() + " " + entry.sender() + " " + entry.gateway()).equals("udp 127.0.0.2 19400"));
        assertThat(entries)
                .extracting(Recorded::telegram)
                .containsSequence(BODIES.stream()
                        .map(Bytes.utf8("<127.0.0.3 19401>")::concat)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "switch.conf, 3",
        "tetra.conf, 4",
        "carriers.conf, 4",
        "location.conf, 3",
        "directory.conf, 4",
        "cluster/node1.conf, 2"
    })
    void theExamplesStillLoad(String name, int gateways) throws InvalidConfiguration {
        for (String release : List.of("0.1.0", "0.2.0")) {
            assertThat(SettingsReader.read(RELEASED.resolveSibling(release)
                                    .resolve("examples")
                                    .resolve(name))
                            .gateways())
                    .as(release)
                    .hasSize(gateways);
        }
    }

    @Test
    void theExampleWithClientsAndQuotasStillLoads() throws InvalidConfiguration {
        assertThat(SettingsReader.read(RELEASED.resolveSibling("0.2.0/examples/two-agencies.conf"))
                        .gateways())
                .hasSize(6);
    }

    /** A later release may write more at the end of a message, but must lose nothing of these. */
    @ParameterizedTest
    @CsvSource({"0.1.0, 11", "0.2.0, 12"})
    void messagesBetweenNodesAreUnderstood(String release, int count) throws IOException {
        KryoSerializer kryo = new KryoSerializer();
        List<String> messages =
                Files.readAllLines(RELEASED.resolveSibling(release).resolve("kryo.hex"));

        assertThat(messages).hasSize(count);
        for (String hex : messages) {
            assertThat(Bytes.wrap(kryo.toBinary(kryo.fromBinary(Bytes.hex(hex).toArray(), "1")))
                            .toHex())
                    .startsWith(hex);
        }
    }
}
