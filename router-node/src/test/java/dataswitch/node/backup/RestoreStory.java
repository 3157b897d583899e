package dataswitch.node.backup;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** What every pair of databases must do: a backup, more deliveries, a restore, and the operator's decisions. */
final class RestoreStory {
    private RestoreStory() {}

    /** Leaves {@code target} running, with an empty store. It may be the same switch as {@code source}. */
    static void play(SmallSwitch source, SmallSwitch target, String... restoreOptions) throws Exception {
        source.start();
        source.reportPosition();
        try (IpPeer present = source.destination("127.0.0.5")) {
            source.send("127.0.0.5", "before");
            assertThat(SmallSwitch.nextBody(present)).isEqualTo("before");
            source.awaitMetric("dataswitch_store_used_bytes", 0);
        }
        source.send("127.0.0.3", "EVACUATE now");
        for (int i = 0; i < 5; i++) source.send("127.0.0.4", "job " + i);
        source.awaitMetric("dataswitch_telegrams_stored", 6);
        JsonNode usage = source.api().get("/usage").get("usage");
        JsonNode position =
                Http.get(source.admin, "/api/v1/radios/fleet/V1/history").json();
        Path archive = source.backUp("story.zip");
        assertThat(Files.getPosixFilePermissions(archive)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(source.restore(archive, "--replace").err()).contains("A node is running");
        try (IpPeer depot = source.destination("127.0.0.3")) {
            assertThat(SmallSwitch.nextBody(depot)).isEqualTo("EVACUATE now");
        }
        source.stop();

        CommandRun restored = target.restore(archive, restoreOptions);
        assertThat(restored.out()).as(restored.err()).contains("holds back 6 telegrams");
        try (IpPeer depot = target.destination("127.0.0.3");
                IpPeer crew = target.destination("127.0.0.4")) {
            target.start();
            target.awaitMetric("dataswitch_store_held_telegrams", 6);
            assertThat(target.api().get("/usage").get("usage")).isNotEmpty().isEqualTo(usage);
            assertThat(Http.get(target.admin, "/api/v1/radios/fleet/V1/history").json())
                    .isEqualTo(position);
            decide(target, depot, crew);
        }
    }

    private static void decide(SmallSwitch target, IpPeer depot, IpPeer crew) throws IOException {
        List<String> ids = Operator.each(target.api().get("/held").get("telegrams"), "/id");
        assertThat(target.succeed("held")).contains("Held: 6 telegrams.", ids.get(0), "127.0.0.3 " + target.tcp);
        Rig.eventually(() -> assertThat(states(target, ids)).containsOnly("unknown"));
        // Telegrams for one destination keep their order, so a restored one would come before this one.
        target.send("127.0.0.3", "all clear");
        assertThat(SmallSwitch.nextBody(depot)).isEqualTo("all clear");

        assertThat(target.succeed("held", "purge", "--gateway", String.valueOf(target.udp)))
                .contains("Purged 0");
        assertThat(target.succeed("held", "--id", ids.get(0), "purge")).contains("Purged 1 telegram.");
        assertThat(target.succeed("held", "release", "--subscriber", "127.0.0.3"))
                .contains("Released 0");
        assertThat(target.succeed("held", "release", "--subscriber", "127.0.0.4"))
                .contains("Released 5");
        for (int i = 0; i < 5; i++) assertThat(SmallSwitch.nextBody(crew)).isEqualTo("job " + i);

        target.awaitMetric("dataswitch_store_used_bytes", 0);
        target.awaitMetric("dataswitch_store_held_telegrams", 0);
        Rig.eventually(() ->
                assertThat(states(target, ids)).containsExactly("dropped", "sent", "sent", "sent", "sent", "sent"));
        assertThat(depot.receive(Duration.ofMillis(1))).isEmpty();
        assertThat(target.metrics().dropped(target.tcp, "purged")).isOne();
        target.metrics().assertLedgerBalances();
        assertThat(Operator.each(target.api().get("/audit").get("entries"), "/action"))
                .contains("release held {subscriber=127.0.0.4}", "purge held {id=" + ids.get(0) + "}");
    }

    private static List<String> states(SmallSwitch target, List<String> ids) {
        return ids.stream()
                .map(id -> target.api()
                        .get("/journal?id=" + id)
                        .at("/entries/0/state")
                        .asText())
                .toList();
    }

    /** Backs up again and again while numbered telegrams pass through the store of a running switch. */
    static void backUpUnderLoad(SmallSwitch running) throws Exception {
        int waiting = 300;
        for (int i = 0; i < waiting; i++) {
            running.send("127.0.0.7", i + " " + "x".repeat(1000));
            if (i % 50 == 49) running.awaitMetric("dataswitch_telegrams_stored", i + 1);
        }
        CompletableFuture<List<Path>> backups = CompletableFuture.supplyAsync(
                () -> Stream.of("1.zip", "2.zip", "3.zip").map(running::backUp).toList());
        try (IpPeer busy = running.destination("127.0.0.6")) {
            for (int sent = 0; !backups.isDone(); sent += 10) {
                for (int i = 0; i < 10; i++) running.send("127.0.0.6", String.valueOf(sent + i));
                for (int i = 0; i < 10; i++) {
                    assertThat(SmallSwitch.nextBody(busy)).isEqualTo(String.valueOf(sent + i));
                }
            }
        }
        for (Path archive : backups.join()) {
            assertThat(Archives.entriesOf(archive)
                            .get("store/telegram.jsonl")
                            .lines()
                            .filter(row -> row.contains("ip:127.0.0.7")))
                    .doesNotHaveDuplicates()
                    .hasSize(waiting);
        }
        Rig.eventually(() -> running.metrics().assertLedgerBalances());
        assertThat(Operator.each(running.api().get("/audit").get("entries"), "/action"))
                .contains("backup");
    }
}
