package dataswitch.node.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dataswitch.actors.store.BackedUpDatabase;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
    private static final String ORDERS = "control/operator_order.jsonl";
    private static final String ORDER = "[\"kind\",\"name\",\"at_ms\",\"entry\"]\n[\"test\",\"später\",1,\"{}\"]\n";

    @TempDir
    Path folder;

    @Test
    void aRestoreHoldsStoredTelegramsAndBringsBackTheRecords() throws Exception {
        try (SmallSwitch node = new SmallSwitch(folder, "")) {
            RestoreStory.play(node, node, "--replace");
            RestoreStory.backUpUnderLoad(node);
        }
    }

    @Test
    void heldTelegramsKeepTheirIdsAndExpiryAndAreInTheNextBackup() throws Exception {
        try (SmallSwitch node = new SmallSwitch(folder, "")) {
            Path archive = Archives.of(
                    folder.resolve("a.zip"),
                    1,
                    Map.of(
                            ORDERS,
                            ORDER,
                            "configuration/sub/a.conf",
                            "a = 1",
                            "store/telegram.jsonl",
                            Archives.telegrams(2500, node.udp, node.tcp)));
            String ownFile = Files.readString(node.file);
            String named = node.restore(archive).out().replaceFirst("(?s).*configuration is in (.*?)\\. .*", "$1");
            assertThat(Path.of(named, "sub/a.conf")).hasContent("a = 1");
            assertThat(node.file).hasContent(ownFile);
            assertThat(node.restore(archive).err()).contains("already has data (control, store)", "--replace");
            // As a restore leaves it that is killed between two commits.
            Files.writeString(folder.resolve("data/restore.unfinished"), "id");
            assertThatThrownBy(node::start).hasMessageContaining("a restore was interrupted");
            assertThat(node.restore(archive).exit()).isZero();

            node.start();
            Map<String, String> again = Archives.entriesOf(node.backUp("b.zip"));
            assertThat(again.get(ORDERS)).isEqualTo(ORDER);
            assertThat(again.get("store/held_telegram.jsonl")).hasLineCount(2501);
            refusesUnclearFilters(node);
            JsonNode oldest = node.api().get("/held?limit=3");
            assertThat(oldest.get("count").asInt()).isEqualTo(2500);
            assertThat(Operator.each(oldest.get("telegrams"), "/expired")).containsExactly("true", "false", "false");
            try (IpPeer depot = node.destination("127.0.0.3")) {
                for (String id : Operator.each(oldest.get("telegrams"), "/id")) {
                    assertThat(node.api()
                                    .post("/held/release?id=" + id)
                                    .get("count")
                                    .asInt())
                            .isOne();
                }
                assertThat(List.of(SmallSwitch.nextBody(depot), SmallSwitch.nextBody(depot)))
                        .containsExactly("2", "3");
            }
            assertThat(node.succeed("held", "purge")).contains("Purged 2497 telegrams.");
            node.awaitMetric("dataswitch_store_used_bytes", 0);
            assertThat(node.metrics().dropped(node.tcp, "expired")).isOne();
            node.metrics().assertLedgerBalances();

            try (SmallSwitch sameFolder = node.replacement(folder, "")) {
                assertThat(sameFolder.restore(archive, "--replace").err())
                        .contains("A node is running: its data-dir is in use");
            }
        }
    }

    private static void refusesUnclearFilters(SmallSwitch node) {
        assertThat(node.run("held", "purge", "--gateway", "").exit()).isEqualTo(2);
        assertThat(node.run("held", "purge", "--limit", "1").exit()).isEqualTo(2);
        for (String query : List.of("gateway=", "gateway=x", "subscriber=", "id=7", "port=1")) {
            assertThat(node.api().call("POST", "/held/purge?" + query, "").status())
                    .as(query)
                    .isEqualTo(400);
        }
        assertThat(node.api().call("POST", "/held/release", "{\"gateway\": 1}").status())
                .isEqualTo(400);
    }

    @Test
    void aSecondBackupIsRefusedUntilTheFirstReaderHasGone() throws Exception {
        byte[] noise = new byte[12 << 20]; // More than the buffers between the node and its reader hold.
        new Random(1).nextBytes(noise);
        String large = "[\"number\",\"id\",\"at_ms\",\"author\",\"reason\",\"content\"]\n[-1,1,1,\"a\",\"r\",\""
                + Base64.getEncoder().encodeToString(noise) + "\"]\n";
        try (SmallSwitch node = new SmallSwitch(folder, "")) {
            assertThat(node.restore(Archives.of(
                                    folder.resolve("a.zip"), 1, Map.of("control/config_version.jsonl", large)))
                            .err())
                    .isEmpty();
            node.start();
            try (Socket stalled = new Socket();
                    IpPeer depot = node.destination("127.0.0.3")) {
                stalled.setReceiveBufferSize(4096);
                stalled.setSoTimeout((int) Rig.TIMEOUT.toMillis());
                stalled.connect(Rig.endpoint("127.0.0.1", node.admin).toSocketAddress());
                stalled.getOutputStream()
                        .write(("GET /api/v1/backup HTTP/1.1\r\nHost: 127.0.0.1:" + node.admin + "\r\n\r\n")
                                .getBytes(UTF_8));
                assertThat(new String(stalled.getInputStream().readNBytes(12), UTF_8))
                        .isEqualTo("HTTP/1.1 200");

                assertThat(node.run("backup", folder.resolve("b.zip").toString())
                                .err())
                        .contains("409");
                assertThat(node.run("held", "release").err()).contains("409");
                node.send("127.0.0.3", "not held up");
                assertThat(SmallSwitch.nextBody(depot)).isEqualTo("not held up");
            }
            Rig.eventually(() -> node.succeed("held", "release"));
        }
    }

    @Test
    void aBadArchiveChangesNothing() throws Exception {
        try (SmallSwitch node = new SmallSwitch(folder, "")) {
            Path good = Archives.of(folder.resolve("good.zip"), 1, Map.of(ORDERS, ORDER));
            Path bad = folder.resolve("bad.zip");
            Map<String, String> changed = Archives.entriesOf(good);
            changed.put(ORDERS, ORDER.replace('1', '2'));

            assertRefused(node, folder.resolve("absent.zip"), "Cannot read");
            assertRefused(node, Files.write(bad, Arrays.copyOf(Files.readAllBytes(good), 200)), "damaged, cut off");
            assertRefused(node, Archives.plainZip(bad, changed), "does not match its checksum");
            assertRefused(node, Archives.plainZip(bad, Map.of(ORDERS, ORDER)), "has no manifest.json");
            assertRefused(
                    node,
                    Archives.plainZip(bad, Map.of("manifest.json", "{\"format\": 1, \"entries\": []}")),
                    "manifest cannot be read");
            assertRefused(node, Archives.of(bad, 2, Map.of()), "has format 2, and this release reads only format 1");
            assertRefused(node, Archives.of(bad, 1, Map.of("store/new.jsonl", "")), "does not know");
            assertRefused(node, Archives.of(bad, 1, Map.of("configuration/../../switch.conf", "")), "does not know");
            assertThat(folder.resolve("data")).doesNotExist();

            assertThat(node.restore(good).exit()).isZero();
            assertRefused(
                    node,
                    Archives.of(bad, 1, Map.of("journal/journal_gap.jsonl", "[\"colour\"]\n")),
                    "a column journal_gap.colour");
            assertThat(node.restore(good).err()).contains("already has data (control)");
        }
    }

    private static void assertRefused(SmallSwitch node, Path archive, String message) {
        CommandRun run = node.restore(archive, "--replace");
        assertThat(run.err()).contains(message);
        assertThat(run.exit()).isOne();
    }

    @Test
    void aBackupThatIsCutOffLeavesTheEarlierFile() throws Exception {
        Path file = Archives.of(folder.resolve("a.zip"), 1, Map.of(ORDERS, ORDER));
        byte[] whole = Files.readAllBytes(file);
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(whole, 0, whole.length / 2);
            exchange.close();
        });
        server.start();
        try {
            CommandRun run = CommandRun.of(
                    "backup",
                    file.toString(),
                    "--admin",
                    String.valueOf(server.getAddress().getPort()));
            assertThat(run.err()).contains("cut off", "Nothing was saved");
            assertThat(run.exit()).isOne();
        } finally {
            server.stop(0);
        }
        assertThat(file).hasBinaryContent(whole);
        assertThat(folder.toFile().list()).containsExactly("a.zip");
    }

    @Test
    void everyTableOfTheSchemasIsBackedUp() throws IOException {
        for (BackedUpDatabase database : BackedUpDatabase.values()) {
            Path schema =
                    Path.of(System.getProperty("root.dir"), "actors/src/main/resources/dataswitch", Words.of(database));
            List<String> tables = new ArrayList<>();
            try (Stream<Path> migrations = Files.list(schema)) {
                for (Path migration : migrations.toList()) {
                    Pattern.compile("CREATE TABLE (\\w+)")
                            .matcher(Files.readString(migration))
                            .results()
                            .forEach(found -> tables.add(found.group(1)));
                }
            }
            tables.removeAll(List.of("store_commit", "store_origin")); // These describe the installation.
            assertThat(database.tables()).containsExactlyInAnyOrderElementsOf(tables);
        }
    }
}
