package dataswitch.node.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.read.SettingsReader;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import dataswitch.protocol.TelegramId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The journal at its bounds of age and size on PostgreSQL, and on a disk that is too slow for it. */
@Timeout(300)
class JournalBoundsInterop {
    private static final int ENTRIES = 100_000;

    @TempDir
    Path folder;

    private final int admin = FreePorts.free();
    private final Operator operator = new Operator(admin, "", UnaryOperator.identity());

    private Path write(String settings) throws IOException {
        return Files.writeString(
                folder.resolve("switch.conf"),
                "dataswitch {\nadmin.listen = \"127.0.0.1:%s\"\n%s\n}".formatted(admin, settings));
    }

    @Test
    void onPostgresTheOldestBlocksAreDeletedByAgeAndThenBySize() throws Exception {
        try (PostgresServer database = new PostgresServer(folder)) {
            String settings = JournalFiller.GATEWAYS.formatted(FreePorts.free()) + database.storeSettings();
            List<TelegramId> ids = new JournalFiller(SettingsReader.read(write(settings))).fill(ENTRIES);
            String bytes = "SELECT SUM(size) FROM journal_block";
            long wholeBytes = database.number(bytes);
            write(settings + "journal.keep = 12h");

            try (LaunchedProcess node = LaunchedProcess.node(folder)) {
                node.awaitOutput("ready:");
                Rig.eventually(
                        NodeProcesses.TIMEOUT,
                        () -> assertThat(database.number(bytes)).isBetween(wholeBytes * 11 / 23, wholeBytes * 13 / 23));
                assertThat(ids.stream().map(this::isFound))
                        .containsExactly(false, false, false, false, false, true, true, true, true, true);

                write(settings + "journal { keep = 12h, max-size = 1MiB }");
                node.signal("HUP");
                Rig.eventually(
                        NodeProcesses.TIMEOUT,
                        () -> assertThat(database.number(bytes)).isBetween(900L << 10, 1L << 20));
                assertThat(isFound(ids.get(5))).isFalse();
                assertThat(isFound(ids.get(9))).isTrue();
            }
        }
    }

    private boolean isFound(TelegramId id) {
        return !operator.get("/journal?id=" + id).get("entries").isEmpty();
    }

    /** Strace makes each of the node's fsync calls take a minute, and leaves its other calls alone. */
    @Test
    void aSlowDiskHoldsUpNoTelegramAndLeavesACountedGap() throws Exception {
        int gateway = FreePorts.free();
        int out = FreePorts.free();
        write("""
                node.memory = 2MiB
                applications.fleet.gateways {
                  %s { service = udp, listen = "127.0.0.1", subscribers = "*" }
                  %s { service = udp, listen = "127.0.0.1", subscribers = "*" }
                }""".formatted(gateway, out));
        String script = "exec strace -f --seccomp-bpf -o /dev/null -e trace=fsync,fdatasync"
                + " -e inject=fsync,fdatasync:delay_enter=60s \"$0\" run --config switch.conf";
        try (LaunchedProcess node = new LaunchedProcess(
                        folder, LaunchedProcess.QUICK_START, "sh", "-c", script, LaunchedProcess.LAUNCHER.toString());
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0));
                IpPeer receiver = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.3", out))) {
            node.awaitOutput("ready:");

            for (int burst = 0; burst < 500; burst++) {
                for (int i = 0; i < 100; i++) {
                    sender.send(Rig.endpoint("127.0.0.1", gateway), Bytes.utf8("<127.0.0.3 " + out + ">x"));
                }
                for (int i = 0; i < 100; i++) {
                    assertThat(receiver.receive(Rig.TIMEOUT)).isPresent();
                }
            }

            JsonNode gaps = operator.get("/journal?since=1h").get("gaps");
            assertThat(Operator.each(gaps, "/cause")).containsExactlyInAnyOrder("unwritten", "overflow");
            assertThat(Metrics.scrape(admin).sum("dataswitch_journal_lost_steps_total"))
                    .isBetween(1L, 100_000L);
        }
    }
}
