package dataswitch.node.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rate at which telegrams reach the disk, compared with plain SQLite that commits each row. */
class StoreBenchmark {
    private static final int PER_ROUND = 100_000;
    private static final int BURST = 2000;
    private static final int DESTINATIONS = 200;
    private final int admin = FreePorts.free();
    private final int in = FreePorts.free();
    private final int out = FreePorts.free();

    /** Nothing listens at the destinations, so every telegram stays stored. */
    @Test
    void storingBesideOneCommitEach(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("switch.conf"), """
        dataswitch.admin.listen = "127.0.0.1:%s"
        dataswitch.applications.fleet.gateways {
          %s { service = udp, listen = localhost, subscribers = "*" }
          %s { service = tcp, listen = localhost, subscribers = "*", store-and-forward = 1h }
        }""".formatted(admin, in, out));
        try (LaunchedProcess node = LaunchedProcess.dataswitch(folder, "run", "--config", "switch.conf");
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0))) {
            node.awaitOutput("ready:");
            store(sender);
            Rounds rounds = new Rounds("store");
            for (int i = 0; i < 5; i++) {
                rounds.add("SQLite, one commit each", commitEach(folder.resolve(i + ".db")));
                rounds.add("dataswitch", store(sender));
            }
            rounds.print("telegrams a second");
        }
    }

    private double store(IpPeer sender) throws IOException {
        long before = stored();
        Endpoint gateway = Rig.endpoint("127.0.0.1", in);
        long startNs = System.nanoTime();
        for (int sent = 0; sent < PER_ROUND; ) {
            awaitStored(before + sent - BURST);
            for (int i = 0; i < BURST; i++, sent++) {
                sender.send(
                        gateway,
                        Bytes.utf8("<127.1.0." + (1 + sent % DESTINATIONS) + " " + out + ">" + "x".repeat(40)));
            }
        }
        awaitStored(before + PER_ROUND);
        return PER_ROUND * 1e9 / (System.nanoTime() - startNs);
    }

    private void awaitStored(long count) {
        Rig.eventually(Duration.ofSeconds(10), () -> assertThat(stored()).isGreaterThanOrEqualTo(count));
    }

    private long stored() {
        return Metrics.scrape(admin).sum("dataswitch_telegrams_stored");
    }

    private static double commitEach(Path file) throws SQLException {
        try (java.sql.Connection database =
                        DriverManager.getConnection("jdbc:sqlite:" + file + "?journal_mode=WAL&synchronous=FULL");
                Statement statement = database.createStatement()) {
            statement.execute("CREATE TABLE telegram (body BLOB)");
            long startNs = System.nanoTime();
            for (int i = 0; i < 2000; i++) statement.execute("INSERT INTO telegram VALUES (zeroblob(60))");
            return 2000 * 1e9 / (System.nanoTime() - startNs);
        }
    }
}
