package dataswitch.node.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.HeldCommit;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Backups on PostgreSQL, between PostgreSQL and SQLite, and in a cluster. */
class BackupInterop {
    @TempDir
    static Path serverFolder;

    private static PostgresServer postgres;

    @TempDir
    Path folder;

    @BeforeAll
    static void startServer() throws IOException {
        postgres = new PostgresServer(serverFolder);
    }

    @AfterAll
    static void stopServer() throws IOException {
        postgres.close();
    }

    /** Returns the settings for a new database. */
    private String database(String name) throws Exception {
        client("createdb " + name);
        return postgres.storeSettings().replace("/postgres\"", "/" + name + "\"");
    }

    private void client(String command) throws Exception {
        Map<String, String> login =
                Map.of("PGHOST", "127.0.0.1", "PGPORT", String.valueOf(postgres.port()), "PGUSER", "switch");
        try (LaunchedProcess process = new LaunchedProcess(
                folder, login, "sh", "-ec", "PATH=$(ls -d /usr/lib/postgresql/*/bin | tail -1):$PATH; " + command)) {
            assertThat(process.exit()).as(process.output()).isZero();
        }
    }

    @Test
    void postgresIsRestoredInPlace() throws Exception {
        String store = database("in_place");
        try (SmallSwitch node = new SmallSwitch(folder, store);
                SmallSwitch elsewhere = node.replacement(folder.resolve("b"), store)) {
            RestoreStory.play(node, node, "--replace");
            RestoreStory.backUpUnderLoad(node);
            assertThat(elsewhere.restore(folder.resolve("1.zip"), "--replace").err())
                    .contains("A node is running: it has a session in PostgreSQL");
            node.stop();
            assertThat(node.restore(folder.resolve("1.zip")).err()).contains("already has data");
        }
    }

    @Test
    void aRestoreThatIsKilledInItsCommitKeepsTheNodeFromStartingUntilItIsRunAgain() throws Exception {
        try (SmallSwitch node = new SmallSwitch(folder, database("killed"))) {
            node.start();
            node.stop();
            Path archive = Archives.of(
                    folder.resolve("a.zip"),
                    1,
                    Map.of("store/telegram.jsonl", Archives.telegrams(3, node.udp, node.tcp)));
            try (HeldCommit commit =
                            new HeldCommit(postgres.url().replaceFirst("postgres$", "killed"), "held_telegram");
                    LaunchedProcess restore = LaunchedProcess.dataswitch(
                            folder, "restore", "-c", node.file.toString(), archive.toString())) {
                commit.awaitWaiting();
                restore.signal("KILL");
                assertThat(restore.exit()).isNotZero();
            }
            assertThatThrownBy(node::start).hasMessageContaining("a restore was interrupted");

            assertThat(node.restore(archive).out()).contains("holds back 3 telegrams.");
            node.start();
            node.awaitMetric("dataswitch_store_held_telegrams", 3);
        }
    }

    @Test
    void sqliteIsRestoredIntoPostgresAndBack() throws Exception {
        try (SmallSwitch first = new SmallSwitch(folder.resolve("a"), "");
                SmallSwitch second = first.replacement(folder.resolve("b"), database("across"));
                SmallSwitch third = first.replacement(folder.resolve("c"), "")) {
            RestoreStory.play(first, second);
            second.send("127.0.0.3", "");
            second.awaitMetric("dataswitch_telegrams_stored", 1);
            JsonNode usage = second.api().get("/usage").get("usage");
            JsonNode history =
                    Http.get(second.admin, "/api/v1/radios/fleet/V1/history").json();
            List<String> journal = Operator.each(second.api().get("/journal").get("entries"), "/id");
            Path archive = second.backUp("b.zip");
            second.stop();

            assertThat(third.restore(archive).out()).contains("holds back 1 telegram.");
            third.start();
            assertThat(third.api().get("/usage").get("usage")).isEqualTo(usage);
            assertThat(Http.get(third.admin, "/api/v1/radios/fleet/V1/history").json())
                    .isEqualTo(history);
            assertThat(Operator.each(third.api().get("/journal").get("entries"), "/id"))
                    .isNotEmpty()
                    .isEqualTo(journal);
            try (IpPeer depot = third.destination("127.0.0.3")) {
                third.succeed("held", "release");
                assertThat(SmallSwitch.nextBody(depot)).isEmpty();
            }
        }
    }

    @Test
    void aPlainDumpIsRecognisedButACrashOrAPhysicalCopyIsNot() throws Exception {
        String store = database("dumped");
        try (SmallSwitch node = new SmallSwitch(folder, store)) {
            node.start();
            node.send("127.0.0.3", "EVACUATE now");
            node.awaitMetric("dataswitch_telegrams_stored", 1);
            client("pg_dump --clean dumped > dump.sql");
            node.stop();
            client("psql -c 'VACUUM FULL telegram' dumped; pg_basebackup -c fast --no-sync -D copy");
            postgres.crash();
            postgres.start();
            node.start();
            node.awaitMetric("dataswitch_telegrams_stored", 1);
            node.stop();

            postgres.stop();
            client("cd " + serverFolder + "; chown -R --reference=pg " + folder + "/copy; mv pg old; mv " + folder
                    + "/copy pg");
            postgres.start();
            try (IpPeer depot = node.destination("127.0.0.3")) {
                node.start();
                assertThat(SmallSwitch.nextBody(depot)).isEqualTo("EVACUATE now");
                node.stop();

                client("psql -q -v ON_ERROR_STOP=1 -f dump.sql dumped");
                node.start();
                node.awaitMetric("dataswitch_store_held_telegrams", 1);
                node.send("127.0.0.3", "all clear");
                assertThat(SmallSwitch.nextBody(depot)).isEqualTo("all clear");
                assertThat(node.succeed("held", "release")).contains("Released 1 telegram.");
                assertThat(SmallSwitch.nextBody(depot)).isEqualTo("EVACUATE now");
            }
            node.awaitMetric("dataswitch_store_used_bytes", 0);
            node.metrics().assertLedgerBalances();
        }
    }

    @Test
    void twoNodesThatReleaseAtOnceReleaseEachTelegramOnceAndInOrder() throws Exception {
        int count = 2100;
        try (NodeProcesses nodes = new NodeProcesses(folder)) {
            String settings = nodes.seeds(2) + database("cluster") + "applications.fleet.gateways." + nodes.port()
                    + ".store-and-forward = 1h\n";
            List<Node> running = new ArrayList<>();
            try (IpPeer depot = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.3", nodes.port()))) {
                write(nodes, settings);
                Path archive = Archives.of(
                        folder.resolve("a.zip"),
                        1,
                        Map.of("store/telegram.jsonl", Archives.telegrams(count, nodes.port(), nodes.port())));
                assertThat(CommandRun.of(
                                        "restore",
                                        "-c",
                                        folder.resolve("node1.conf").toString(),
                                        archive.toString())
                                .err())
                        .isEmpty();
                startBoth(running);
                List<CompletableFuture<Integer>> released = Stream.of(1, 2)
                        .map(n -> CompletableFuture.supplyAsync(
                                () -> new Operator(nodes.adminPort(n), "", text -> text)
                                        .post("/held/release")
                                        .get("count")
                                        .asInt(),
                                task -> new Thread(task).start()))
                        .toList();
                for (int i = 2; i <= count; i++) {
                    assertThat(SmallSwitch.nextBody(depot)).isEqualTo(String.valueOf(i));
                }
                assertThat(released.get(0).join() + released.get(1).join()).isEqualTo(count);
                Rig.eventually(() -> {
                    assertThat(nodes.metrics(1).imbalance() + nodes.metrics(2).imbalance())
                            .isZero();
                    assertThat(nodes.metrics(1).sum("dataswitch_store_used_bytes"))
                            .isZero();
                    assertThat(nodes.metrics(2).sum("dataswitch_store_held_telegrams"))
                            .isZero();
                });
                assertThat(backUp(nodes).err()).isEmpty();
            } finally {
                running.forEach(Node::close);
            }
        }
    }

    @Test
    void inAClusterWithoutPostgresEachNodeNeedsItsOwnBackup() throws Exception {
        try (NodeProcesses nodes = new NodeProcesses(folder)) {
            List<Node> running = new ArrayList<>();
            try {
                write(nodes, nodes.seeds(2));
                startBoth(running);
                Rig.eventually(() -> assertThat(backUp(nodes).err())
                        .contains("each node needs its own backup", NodeProcesses.host(2)));
            } finally {
                running.forEach(Node::close);
            }
        }
    }

    private CommandRun backUp(NodeProcesses nodes) {
        CommandRun run = CommandRun.of(
                "backup", folder.resolve("b.zip").toString(), "--admin", String.valueOf(nodes.adminPort(1)));
        assertThat(run.exit()).as(run.err()).isZero();
        return run;
    }

    private void write(NodeProcesses nodes, String settings) throws IOException {
        for (int n = 1; n <= 2; n++) {
            nodes.write(n, settings + "node.drain-time = 0s, data-dir = \"" + folder + "/data$N\"");
        }
    }

    /** In this process, which is quicker. Each waits for the other. */
    private void startBoth(List<Node> running) throws Exception {
        long deadlineNs = System.nanoTime() + NodeProcesses.TIMEOUT.toNanos();
        BooleanSupplier late = () -> System.nanoTime() - deadlineNs > 0;
        FutureTask<Node> second = new FutureTask<>(() -> Node.start(folder.resolve("node2.conf"), false, late));
        new Thread(second).start();
        running.add(Node.start(folder.resolve("node1.conf"), false, late));
        running.add(second.get());
    }
}
