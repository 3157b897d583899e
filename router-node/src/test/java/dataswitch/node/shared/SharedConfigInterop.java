package dataswitch.node.shared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.HeldCommit;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.NumberedTraffic;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shared configuration on a cluster of three processes. */
class SharedConfigInterop {
    @TempDir
    Path folder;

    private NodeProcesses cluster;

    @BeforeEach
    void prepare() {
        cluster = new NodeProcesses(folder);
    }

    @AfterEach
    void stop() throws IOException {
        cluster.close();
    }

    /** Each node has its own address as a variable, and only node 1 has the variable ONLY_ONE. */
    private void start(String more) throws IOException {
        for (int node = 1; node <= 3; node++) {
            cluster.write(node, cluster.seeds() + "config.shared = on, data-dir = data$N\n" + more);
            Path file = folder.resolve("node" + node + ".conf");
            String host = NodeProcesses.host(node);
            Files.writeString(
                    file,
                    "host = \"" + host + "\"\n" + (node == 1 ? "ONLY_ONE = 1\n" : "")
                            + Files.readString(file).replace("listen = \"" + host + "\",", "listen = ${host},"));
        }
        cluster.start(1, 2, 3);
        cluster.awaitSettled();
    }

    /** The nodes' own gateway routes through the gateway {@code via}. */
    private CommandRun apply(int node, int via, String more, String... options) throws IOException {
        Path file = Files.writeString(
                Files.createTempFile(folder, "change", ".conf"), """
        udp { service = udp, listen = ${host}, subscribers = "127.0.0.0/8" }
        dataswitch.applications.fleet {
          gateways { %s = ${udp}, %s = ${udp} }
          routes = [{ from = "* %1$s", to = ["127.0.0.21 %2$s", "127.0.0.22 %2$s",
                     "127.0.0.23 %2$s", "127.0.0.24 %2$s", "127.0.0.25 %1$s"] }]
          %s
        }""".formatted(cluster.port(), via, more));
        return CommandRun.of(Stream.concat(
                        Stream.of(
                                "config", "apply", file.toString(), "--admin", "127.0.0.1:" + cluster.adminPort(node)),
                        Stream.of(options))
                .toArray(String[]::new));
    }

    private CompletableFuture<CommandRun> applyMeanwhile(int node, int via, String more, String... options) {
        return CompletableFuture.supplyAsync(
                () -> assertDoesNotThrow(() -> apply(node, via, more, options)), task -> new Thread(task).start());
    }

    private void assertAllRun(int version) {
        for (int node = 1; node <= 3; node++) {
            assertThat(cluster.metrics(node).sum("dataswitch_config_version"))
                    .as("version of " + node)
                    .isEqualTo(version);
        }
    }

    @Test
    void aChangeTakesEffectEverywhereOrNowhereAndLosesNothingUnderLoad() throws Exception {
        start("");
        assertAllRun(1);
        int first = FreePorts.free();
        assertThat(apply(1, first, "priority = ${ONLY_ONE}").err())
                .contains("${ONLY_ONE} has no value", NodeProcesses.host(2), NodeProcesses.host(3));
        assertAllRun(1);
        List<CommandRun> both = Stream.of(2, 3)
                .map(node -> applyMeanwhile(node, first, "priority = " + node, "--from", "1"))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();
        assertThat(both).extracting(CommandRun::exit).containsExactlyInAnyOrder(0, 1);
        assertAllRun(2);

        AtomicInteger sent = new AtomicInteger();
        ScheduledExecutorService load = Executors.newSingleThreadScheduledExecutor();
        try (IpPeer receiver = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.25", cluster.port()));
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
            CompletableFuture<List<Integer>> received =
                    CompletableFuture.supplyAsync(() -> receiveNumbers(receiver), task -> new Thread(task).start());
            load.scheduleWithFixedDelay(
                    () -> assertDoesNotThrow(() -> {
                        if (sent.get() < 20_000) {
                            sender.send(cluster.gateway(sent.get() % 3 + 1), Bytes.utf8("" + sent.getAndIncrement()));
                        }
                    }),
                    0,
                    2,
                    MILLISECONDS);
            for (int change = 0; change < 6; change++) {
                assertThat(apply(change % 3 + 1, FreePorts.free(), "").out()).contains("is in force");
            }
            load.shutdown();
            assertThat(load.awaitTermination(10, SECONDS)).isTrue();

            List<Integer> numbers = received.join();
            assertThat(numbers).hasSize(sent.get());
            for (int node : List.of(0, 1, 2)) {
                assertThat(numbers.stream().filter(number -> number % 3 == node))
                        .isSorted();
            }
        } finally {
            load.shutdownNow();
        }
        assertThat(cluster.sum("dataswitch_telegrams_dropped_total")).isZero();
        assertThat(cluster.sum("dataswitch_telegrams_delivered_total")).isEqualTo(5L * sent.get());
        assertAllRun(8);
        catchesUpAndOutlivesARestart(8);
    }

    private static List<Integer> receiveNumbers(IpPeer receiver) {
        List<Integer> numbers = new ArrayList<>();
        while (true) {
            Optional<IpPeer.Received> next = assertDoesNotThrow(() -> receiver.receive(Duration.ofSeconds(5)));
            if (next.isEmpty()) return numbers;
            numbers.add(Integer.valueOf(next.get().telegram().text(UTF_8).replaceFirst(".*>", "")));
        }
    }

    /** Node 1 misses a change, and then founds the cluster with only one of the nodes that have it. */
    private void catchesUpAndOutlivesARestart(int version) throws Exception {
        cluster.terminate(1);
        cluster.awaitSettled();
        Rig.eventually(() ->
                assertThat(apply(2, FreePorts.free(), "").out()).contains("Version " + (version + 1) + " is in force"));
        cluster.kill(2);
        cluster.kill(3);

        cluster.start(1, 3);

        assertThat(cluster.metrics(1).sum("dataswitch_config_version")).isEqualTo(version + 1);
        assertThat(new Operator(cluster.adminPort(1), "", text -> text)
                        .get("/config/history")
                        .get("versions"))
                .hasSize(version + 1);
        assertThat(cluster.process(1).output()).doesNotContain("version " + version + " of the shared");
    }

    @Test
    void withPostgresTheVersionsNeedNoNodesDisk() throws Exception {
        try (PostgresServer database = new PostgresServer(folder)) {
            start(database.storeSettings());

            catchesUpAndOutlivesARestart(1);

            assertThat(folder.resolve("data1/control.db")).doesNotExist();
            database.stop();
            assertThat(apply(1, FreePorts.free(), "").err()).contains("the database cannot be used");
            cluster.start(2);
            assertAllRun(2);
            database.start();
        }
    }

    /** Each fault strikes after all nodes have checked the version, and before any routes by it. */
    @Test
    void aChangeIsOnAllOrOnNoneAfterALateFault() throws Exception {
        try (PostgresServer database = new PostgresServer(folder);
                NumberedTraffic traffic = new NumberedTraffic(cluster)) {
            start(database.storeSettings());
            long sinceNs = System.nanoTime();
            traffic.enterAt(1, 2, 3);
            isUndoneIfAPortIsTaken(database);
            traffic.assertExactSince(sinceNs);

            isMadeThoughANodeDies(database, 1, 1);
            assertAllRun(4);
            assertThat(isMadeThoughANodeDies(database, 2, 3).out())
                    .contains("Version 5 is in force", NodeProcesses.host(3), "has not confirmed the change");
            assertAllRun(5);
        }
    }

    private void isUndoneIfAPortIsTaken(PostgresServer database) throws Exception {
        int via = FreePorts.free();
        CompletableFuture<CommandRun> change;
        try (DatagramSocket otherProgram = new DatagramSocket(null)) {
            try (HeldCommit commit = new HeldCommit(database.url(), "config_version")) {
                change = applyMeanwhile(1, via, "");
                commit.awaitWaiting();
                otherProgram.bind(new InetSocketAddress(NodeProcesses.host(2), via));
            }
            assertThat(change.join().err()).contains("version 3 has undone it", NodeProcesses.host(2));
        }
        assertAllRun(3);
        for (int node = 1; node <= 3; node++) {
            assertThat(Http.get(cluster.adminPort(node), "/ready").status()).isEqualTo(200);
            // The gateway of the undone version is closed.
            new DatagramSocket(new InetSocketAddress(NodeProcesses.host(node), via)).close();
        }
    }

    /** Returns when the others run the version, and the dead node has been started again. */
    private CommandRun isMadeThoughANodeDies(PostgresServer database, int asked, int dying) throws Exception {
        long version = cluster.metrics(asked).sum("dataswitch_config_version") + 1;
        CompletableFuture<CommandRun> change;
        try (HeldCommit commit = new HeldCommit(database.url(), "config_version")) {
            change = applyMeanwhile(asked, FreePorts.free(), "");
            commit.awaitWaiting();
            cluster.kill(dying);
        }
        Rig.eventually(
                NodeProcesses.TIMEOUT,
                () -> assertThat(cluster.sum("dataswitch_config_version")).isEqualTo(2 * version));
        cluster.start(dying);
        cluster.awaitSettled();
        return change.join();
    }

    @Test
    void withoutItAReloadSaysThatTheNodesDiffer() throws Exception {
        for (int node = 1; node <= 2; node++) cluster.write(node, cluster.seeds(2));
        cluster.start(1, 2);
        Operator operator = new Operator(cluster.adminPort(1), "", text -> text);
        Rig.eventually(() -> assertThat(operator.post("/reload").get("nodes")).hasSize(2));
        assertThat(operator.post("/reload").get("nodes_differ").asBoolean()).isFalse();
        cluster.write(1, cluster.seeds(2) + "applications.fleet.priority = 1");

        JsonNode answer = operator.post("/reload");

        assertThat(answer.get("nodes_differ").asBoolean()).isTrue();
        assertThat(answer.at("/warnings/0").asText())
                .contains(NodeProcesses.host(1), "against " + NodeProcesses.host(2));
        assertThat(apply(1, FreePorts.free(), "").err()).contains("config.shared = off");
    }
}
