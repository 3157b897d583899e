package dataswitch.node.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.read.SettingsReader;
import dataswitch.node.journal.Crash;
import dataswitch.node.journal.JournalFiller;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.PostgresServer;
import dataswitch.protocol.TelegramId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the journal costs a busy node, how fast a large journal is searched, and how much disk it takes. */
@Timeout(1800)
class JournalBenchmark {
    private static final int SEARCHES = 9;
    private static final int CRASHES = 9;

    @TempDir
    Path folder;

    /** Usage is counted on all three nodes. Only one node is under load at a time. */
    @Test
    void onAgainstOff() throws Exception {
        try (PostgresServer database = new PostgresServer(folder);
                Bench bench = new Bench(folder)) {
            Map<Bench.Relay, String> loads = new LinkedHashMap<>();
            for (List<String> variant : List.of(
                    List.of("off", "journal.keep = off"),
                    List.of("on SQLite", ""),
                    List.of("on PostgreSQL", database.storeSettings()))) {
                int in = FreePorts.free();
                loads.put(
                        bench.node(variant.get(0), variant.get(1) + "\n" + bench.gateways("udp", in), ""),
                        "--in=udp %s, --out=udp %s, --in-flight=2048, --destinations=10000".formatted(in, bench.out));
            }
            bench.compare("journal", loads);
            for (Bench.Relay relay : loads.keySet()) {
                assertThat(Metrics.scrape(relay.adminPort()).sum("dataswitch_journal_lost_steps_total"))
                        .isZero();
            }
        }
    }

    @Test
    void crash() throws Exception {
        Rounds rounds = new Rounds("journal");
        for (int i = 0; i < CRASHES; i++) {
            rounds.add(
                    "lost by a crash",
                    Crash.duringTraffic(Files.createTempDirectory(folder, "node"), Duration.ofMillis(100L * i))
                            .lostMs());
        }
        rounds.print("ms");
    }

    @ParameterizedTest
    @CsvSource({"SQLite, 10", "SQLite, 100", "PostgreSQL, 10", "PostgreSQL, 100"})
    void search(String engine, int millions) throws Exception {
        try (PostgresServer database = engine.equals("SQLite") ? null : new PostgresServer(folder);
                Bench bench = new Bench(folder)) {
            String settings = "journal.max-size = 20GiB, data-dir = \"%s\"\n".formatted(folder.resolve("records"))
                    + JournalFiller.GATEWAYS.formatted(FreePorts.free())
                    + (database == null ? "" : database.storeSettings());
            List<TelegramId> ids = new JournalFiller(SettingsReader.read(
                            Files.writeString(folder.resolve("fill.conf"), "dataswitch {\n" + settings + "\n}")))
                    .fill(millions * 1_000_000);
            int admin = bench.node("switch", settings, "").adminPort();
            String title = "%s with %s million entries".formatted(engine, millions);
            IntFunction<String> ofRadio = i -> "since=1d&subscriber=" + (100_000 + 997 * i);

            time(title + ", the first search after the start", admin, 1, i -> ofRadio.apply(50), 1);
            time(title + ", one radio's last day, first page", admin, SEARCHES, ofRadio, 1);
            time(
                    title + ", one radio's last day, every entry",
                    admin,
                    SEARCHES,
                    i -> ofRadio.apply(i + SEARCHES) + "&limit=10000",
                    5 * millions);
            time(title + ", a radio without entries", admin, SEARCHES, i -> "since=1d&subscriber=" + (5000 + i), 0);
            time(title + ", one id", admin, SEARCHES, i -> "id=" + ids.get(i), 1);
            Bench.result("%s: %.1f bytes of disk for an entry", title, (double) diskBytes(database) / (millions * 1e6));
        }
    }

    private static void time(String title, int admin, int searches, IntFunction<String> query, int fewestEntries) {
        Rounds rounds = new Rounds(title);
        for (int i = 0; i < searches; i++) {
            long startNs = System.nanoTime();
            JsonNode page = Http.get(admin, "/api/v1/journal?" + query.apply(i)).json();
            rounds.add(
                    page.get("next").isNull() || page.get("entries").size() == 100 ? "whole" : "cut short",
                    (System.nanoTime() - startNs) / 1e6);
            assertThat(page.get("entries").size()).isGreaterThanOrEqualTo(fewestEntries);
            assertThat(page.get("gaps")).isEmpty();
        }
        rounds.print("ms");
    }

    private long diskBytes(PostgresServer database) throws IOException, SQLException {
        if (database == null) return Files.size(folder.resolve("records/journal.db"));
        return database.number("SELECT pg_total_relation_size('journal_block')");
    }
}
