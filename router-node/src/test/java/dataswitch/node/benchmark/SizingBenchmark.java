package dataswitch.node.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three nodes on PostgreSQL carry a network of 500,000 radios, with the journal and the location history. Each radio
 * reports once a minute and has ten other telegrams an hour. All reports arrive at one node, as they do from one link.
 */
class SizingBenchmark {
    private static final int RADIOS = Integer.getInteger("sizing.radios", 500_000);
    private static final int OTHERS_PER_SECOND = RADIOS * 10 / 3600;

    /** Every radio becomes known in the first minute, and the JIT compiler has done most of its work by the end. */
    private static final int WARM_UP_S = 90;

    private static final int MEASURED_S = 120;
    private static final String WAL_BYTES = "SELECT pg_wal_lsn_diff(pg_current_wal_lsn(), '0/0')";

    private final int reports = FreePorts.free();
    private final int out = FreePorts.free();
    private final int outListener = FreePorts.free();

    @TempDir
    Path folder;

    private record Used(
            Duration nodes,
            Duration database,
            long historyBytes,
            long positionBytes,
            long journalBytes,
            long walBytes) {}

    @Test
    @Timeout(900)
    void halfAMillionRadios() throws Exception {
        try (PostgresServer database = new PostgresServer(folder);
                NodeProcesses nodes = new NodeProcesses(folder)) {
            for (int node = 1; node <= 3; node++) {
                nodes.write(node, nodes.seeds() + database.storeSettings() + settings());
                nodes.launchTuned(node);
            }
            for (int node = 1; node <= 3; node++) nodes.process(node).awaitOutput("ready:");
            nodes.awaitSettled();
            load(nodes, WARM_UP_S);

            Used before = used(nodes, database);
            long storedBefore = nodes.sum("dataswitch_location_history_total", "result=stored");
            long startNs = System.nanoTime();
            JsonNode total = load(nodes, MEASURED_S);
            double seconds = (System.nanoTime() - startNs) / 1e9;
            Used after = used(nodes, database);

            long stored = nodes.sum("dataswitch_location_history_total", "result=stored") - storedBefore;
            Bench.result("sizing: in %.0f s, %s; %,d reports stored", seconds, total, stored);
            print(before, after, total.get("sent").asLong(), stored);
            for (int node = 1; node <= 3; node++) {
                assertThat(nodes.metrics(node).sum("dataswitch_location_radios"))
                        .isEqualTo(RADIOS);
                Bench.result(
                        "sizing: node %d has %d MiB of live heap",
                        node, Bench.liveHeapMib(nodes.process(node), nodes.adminPort(node)));
            }
            assertThat(total.get("lost").asLong()).as("lost").isZero();
            assertThat(Http.get(nodes.adminPort(2), "/api/v1/journal?limit=1&since=1h")
                            .json()
                            .get("gaps"))
                    .isEmpty();
        }
    }

    private String settings() {
        return """
                node.max-senders = %1$s
                applications.fleet {
                  gateways {
                    %2$s { service = udp, listen = "$HOST", subscribers = "127.0.0.0/8", handler = tracking }
                    %3$s { service = udp, listen = "$HOST:%4$s", subscribers = "127.0.0.0/8" }
                  }
                  routes = [{ from = "* %2$s", to = "127.240.0.1 %3$s" }]
                  locations { history = 1d, max-radios = %1$s }
                }""".formatted(RADIOS, reports, out, outListener);
    }

    private JsonNode load(NodeProcesses nodes, int seconds) throws IOException, InterruptedException {
        Path scenario = Files.writeString(folder.resolve("sizing.conf"), """
                flows {
                  fleet { in = "udp %s:%s", out = "udp 127.240.0.1:%s", fleet = %s, every = 60s }
                  texts { in = "udp %s", out = "udp %3$s", rate = %s, senders = 100, destinations = %4$s }
                }""".formatted(
                        NodeProcesses.host(1), reports, out, RADIOS, nodes.gateway(2), OTHERS_PER_SECOND));
        Path report = folder.resolve("sizing.json");
        try (LaunchedProcess load = LaunchedProcess.dataswitch(
                folder,
                "load",
                scenario.toString(),
                "--quiet",
                "--duration=" + seconds + "s",
                "--admin=" + nodes.adminPort(1),
                "--json=" + report)) {
            assertThat(load.exit(Duration.ofSeconds(seconds + 120)))
                    .as(load.output())
                    .isZero();
        }
        return Json.MAPPER.readTree(report.toFile()).at("/result/total");
    }

    private Used used(NodeProcesses nodes, PostgresServer database) throws IOException, SQLException {
        long pid = Long.parseLong(
                Files.readAllLines(folder.resolve("pg/postmaster.pid")).get(0));
        Duration databaseCpu = ProcessHandle.of(pid)
                .orElseThrow()
                .descendants()
                .flatMap(process -> process.info().totalCpuDuration().stream())
                .reduce(Duration.ZERO, Duration::plus);
        return new Used(
                nodes.cpuTime(),
                databaseCpu,
                bytesOf(database, "location_history%"),
                bytesOf(database, "location_latest%"),
                bytesOf(database, "journal%"),
                database.number(WAL_BYTES));
    }

    private static long bytesOf(PostgresServer database, String tables) throws SQLException {
        return database.number("SELECT SUM(pg_total_relation_size(oid)) FROM pg_class "
                + "WHERE relkind = 'r' AND relname LIKE '" + tables + "'");
    }

    private static void print(Used before, Used after, long telegrams, long stored) {
        Bench.result(
                "sizing: the nodes use %.2f cores in all, and PostgreSQL %.2f",
                after.nodes.minus(before.nodes).toMillis() / 1000.0 / MEASURED_S,
                after.database.minus(before.database).toMillis() / 1000.0 / MEASURED_S);
        Bench.result(
                "sizing: %d bytes of history for a report, %d of journal for a telegram,"
                        + " %d MiB of last positions,"
                        + " %.1f MB of WAL a second",
                (after.historyBytes - before.historyBytes) / stored,
                (after.journalBytes - before.journalBytes) / telegrams,
                after.positionBytes >> 20,
                (after.walBytes - before.walBytes) / 1e6 / MEASURED_S);
    }
}
