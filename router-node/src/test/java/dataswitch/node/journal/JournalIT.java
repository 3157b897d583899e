package dataswitch.node.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The journal and usage of real processes that are killed, share a folder, or cannot write. */
class JournalIT {
    @TempDir
    Path folder;

    record Switch(int admin, int gateway) {
        Switch() {
            this(FreePorts.free(), FreePorts.free());
        }

        String write(Path folder) throws IOException {
            return Files.writeString(folder.resolve(admin + ".conf"), """
                    dataswitch { admin.listen = "127.0.0.1:%s", node.drain-time = 0s }
                    dataswitch.applications.fleet.gateways.%s { service = udp, listen = localhost, subscribers = "*" }
                    """.formatted(admin, gateway))
                    .toString();
        }

        LaunchedProcess start(Path folder) throws IOException {
            LaunchedProcess node = new LaunchedProcess(
                    folder,
                    Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1"),
                    LaunchedProcess.LAUNCHER.toString(),
                    "run",
                    "--config",
                    write(folder));
            node.awaitOutput("ready:");
            return node;
        }

        Operator operator() {
            return new Operator(admin, "", UnaryOperator.identity());
        }

        void send(int count) throws IOException {
            long before = Metrics.scrape(admin).received(gateway);
            try (IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
                for (int i = 0; i < count; i++) {
                    sender.send(Rig.endpoint("127.0.0.1", gateway), Bytes.utf8("<127.0.0.3 " + gateway + ">x"));
                }
            }
            Rig.eventually(
                    () -> assertThat(Metrics.scrape(admin).received(gateway)).isEqualTo(before + count));
        }

        List<String> states() {
            return Operator.each(operator().get("/journal").get("entries"), "/state");
        }
    }

    @Test
    void afterACrashWhatWaitedInMemoryIsUnknownAndAfterAStopItIsDropped() throws Exception {
        Switch node = new Switch();
        try (LaunchedProcess killed = node.start(folder)) {
            assertThat(node.states()).isEmpty();
            assertThat(folder.resolve("data"))
                    .as("made only when there is something to keep")
                    .doesNotExist();
            node.send(1);
            node.operator().post("/gateways/" + node.gateway + "/pause");
            node.send(1);
            assertThat(node.states()).containsExactly("waiting", "sent");
            node.operator().get("/usage");
            killed.signal("KILL");
            killed.exit();
        }
        try (LaunchedProcess stopped = node.start(folder)) {
            assertThat(node.states()).containsExactly("unknown", "sent");
            assertThat(node.operator().get("/journal?state=unknown").get("entries"))
                    .hasSize(1);
            assertThat(node.operator().get("/journal?state=waiting").get("entries"))
                    .isEmpty();
            node.operator().post("/gateways/" + node.gateway + "/pause");
            node.send(1);
            stopped.signal("TERM");
            assertThat(stopped.exit()).isZero();
        }
        try (LaunchedProcess running = node.start(folder)) {
            assertThat(node.states()).containsExactly("dropped", "unknown", "sent");
            assertThat(Operator.each(node.operator().get("/journal").get("gaps"), "/cause"))
                    .containsExactly("crash");
            UsageSums.assertEqualToLedger(node.operator().get("/usage"), 3, 1, 1);
            assertThat(node.operator().get("/usage").get("crashes")).hasSize(1);
            assertThat(running.output()).doesNotContain("WARN");
        }
    }

    /** Nothing asks the node for its journal before the kill, since a search would make it write. */
    @Test
    void aCrashLosesOnlyTheEntriesAfterTheLastWriteAndTheGapSaysFromWhen() throws Exception {
        Crash crash = Crash.duringTraffic(folder, Duration.ofMillis(400));

        assertThat(crash.keptNumbers()).isNotEmpty().hasSize(crash.firstLost());
        assertThat(crash.sentMs().subList(crash.firstLost(), crash.sentMs().size()))
                .allMatch(sentMs -> sentMs >= crash.gapFromMs() - Crash.ROUTING_MS);
    }

    @Test
    void aRunThatIsKilledBeforeItCanWriteLeavesAGapAndOneThatIsStoppedLeavesNone() throws Exception {
        Switch node = new Switch();
        try (LaunchedProcess stopped = node.start(folder)) {
            node.send(1);
            stopped.signal("TERM");
            assertThat(stopped.exit()).isZero();
        }
        Instant sent;
        try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/journal.db"));
                Statement blocking = other.createStatement()) {
            blocking.execute("BEGIN EXCLUSIVE");
            try (LaunchedProcess killed = node.start(folder)) {
                sent = Instant.now();
                node.send(1);
                killed.signal("KILL");
                killed.exit();
            }
        }
        try (LaunchedProcess running = node.start(folder)) {
            assertThat(node.states()).containsExactly("sent");
            JsonNode gaps = node.operator().get("/journal").get("gaps");
            assertThat(Operator.each(gaps, "/cause")).containsExactly("crash");
            assertThat(sent)
                    .isBetween(
                            Instant.parse(gaps.at("/0/from").asText()),
                            Instant.parse(gaps.at("/0/to").asText()));
            assertThat(folder.resolve("data")).isDirectoryNotContaining("glob:**/journal-run*");
            assertThat(running.output()).doesNotContain("WARN");
        }
    }

    @Test
    void twoSwitchesInOneFolderKeepTheirOwnRecordsWhicheverStartsFirst() throws Exception {
        Switch first = new Switch();
        Switch second = new Switch();
        for (List<Switch> order : List.of(List.of(first, second), List.of(second, first))) {
            try (LaunchedProcess one = order.get(0).start(folder);
                    LaunchedProcess other = order.get(1).start(folder)) {
                for (Switch node : order) {
                    node.send(node == first ? 1 : 2);
                    node.states();
                }
                if (order.get(0) == first) continue;
                assertThat(first.states()).hasSize(2);
                assertThat(second.states()).hasSize(4);
                assertThat(one.output() + other.output()).doesNotContain("WARN");
            }
        }
    }
}
