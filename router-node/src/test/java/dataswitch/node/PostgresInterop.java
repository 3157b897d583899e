package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Nodes on a PostgreSQL server that the test starts. */
@Timeout(400)
class PostgresInterop {

    private final int out = FreePorts.free();
    private final int adminPort = FreePorts.free();
    private final BlockingQueue<AirMessage> shown = new LinkedBlockingQueue<>();

    @TempDir
    Path folder;

    private PostgresServer database;

    @BeforeEach
    void createDatabase() throws Exception {
        database = new PostgresServer(folder);
    }

    @AfterEach
    void stopDatabase() throws Exception {
        database.close();
    }

    @Test
    void storedTelegramsSurviveAMoveAKillAndTheDatabaseGoingAway() throws Exception {
        try (NodeProcesses nodes = new NodeProcesses(folder);
                IpPeer sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", nodes.port()))) {
            for (int node = 1; node <= 3; node++) {
                nodes.write(node, nodes.seeds() + """
                        store { url = "jdbc:postgresql://127.0.0.1:%s/postgres", user = switch }
                        applications.fleet.gateways.%s {
                          service = tcp, listen = "$HOST", subscribers = "*"
                          source-header = off, store-and-forward = 1h
                        }
                        """.formatted(database.port(), out));
            }
            nodes.start(1, 2, 3);
            nodes.awaitSettled();
            Rig.eventually(() -> assertThat(nodes.sum("dataswitch_store_up")).isEqualTo(3));
            for (int i = 0; i < 100; i++) sender.send(nodes.gateway(1), Bytes.utf8("<127.0.0.3 " + out + ">" + i));
            Rig.eventually(
                    () -> assertThat(nodes.sum("dataswitch_telegrams_stored")).isEqualTo(100));
            nodes.awaitLedgerBalanced();

            database.crash();
            sender.send(nodes.gateway(2), Bytes.utf8("<127.0.0.3 " + out + ">100"));
            nodes.process(2).awaitOutput("the store cannot be used");
            sender.send(nodes.gateway(2), Bytes.utf8("<127.0.0.2 " + nodes.port() + ">not stored"));
            assertThat(sender.receive(Rig.TIMEOUT)).isPresent();
            database.start();
            Rig.eventually(
                    () -> assertThat(nodes.sum("dataswitch_telegrams_stored")).isEqualTo(101));

            List<Integer> heard = new ArrayList<>();
            try (IpPeer receiver = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", out))) {
                StoreIT.receiveUpTo(receiver, 10, heard);
                int owner = nodes.nodeWith("dataswitch_telegrams_stored");
                nodes.terminate(owner);
                nodes.start(owner);
                nodes.awaitSettled();
                StoreIT.receiveUpTo(receiver, 70, heard);
                assertThat(heard).doesNotHaveDuplicates();
                for (int i = 101; i < 200; i++) {
                    sender.send(nodes.gateway(2), Bytes.utf8("<127.0.0.3 " + out + ">" + i));
                }
                Rig.eventually(() ->
                        assertThat(nodes.metrics(2).received(nodes.port())).isGreaterThanOrEqualTo(99));
                // Once no telegram waits in memory, all telegrams are on disk.
                Rig.eventually(() -> assertThat(nodes.sum("dataswitch_telegrams_stored"))
                        .isGreaterThan(100)
                        .isEqualTo(nodes.sum("dataswitch_telegrams_queued")));
                nodes.kill(nodes.nodeWith("dataswitch_telegrams_stored"));
                StoreIT.receiveUpTo(receiver, 199, heard);
            }
            StoreIT.assertAllInOrder(heard, 200, 1);
            nodes.awaitEachLedgerBalanced();
        }
    }

    @Test
    void everyNodeKnowsEveryPositionAndASubscriptionOutlivesTheNodeThatRanIt() throws Exception {
        try (NodeProcesses nodes = new NodeProcesses(folder);
                MlpClient.Inbox inbox = new MlpClient.Inbox();
                Air air = new Air(shown::add, null, Set.of());
                SimulatedRadio radio = SimulatedRadio.start(
                        air, "1000", SimulatedRadio.Dialect.ETSI, folder.resolve("radio3"), Duration.ZERO)) {
            for (int node = 1; node <= 3; node++) {
                nodes.write(node, nodes.seeds() + """
                        store { url = "jdbc:postgresql://127.0.0.1:%s/postgres", user = switch }
                        links.radio { type = pei, device = "%s$N", min-gap = 0s }
                        applications.fleet {
                          gateways.10 { service = sds, link = radio, subscribers = "7*", handler = lip }
                          locations.history = 1h
                          mlp-clients.ab { password = ba, push-to = "%s" }
                        }""".formatted(database.port(), folder.resolve("radio"), inbox.url()));
            }
            nodes.start(1, 3);
            assertThat(nodes.nodeWith("dataswitch_link_up")).isEqualTo(3);
            air.send("7001", "1000", AirMessage.TYPE_4, "0A0060D4826F5DF1574820");
            Rig.eventually(() -> assertThat(
                            Http.get(nodes.adminPort(1), "/api/v1/radios").body())
                    .contains("54.78811"));
            String id = new MlpClient(nodes.adminPort(1), "ab")
                    .subscribe(MlpClient.msids("7001") + "<interval>00000001</interval>");
            assertThat(shown.poll(60, SECONDS)).hasToString("1000 -> 7001: PI 10 58E6840C00");
            nodes.start(2);
            Rig.eventually(() -> assertThat(Http.get(nodes.adminPort(2), "/api/v1/radios/fleet/7001")
                            .body())
                    .contains("54.78811", "\"granted_interval_s\":30"));
            Rig.eventually(() -> assertThat(Http.get(nodes.adminPort(2), "/api/v1/radios/fleet/7001/history")
                            .json())
                    .hasSize(1));

            int reportingNode = nodes.nodeWith("dataswitch_mlp_pushes_total");
            nodes.terminate(reportingNode);
            inbox.clear();
            assertThat(inbox.next().at("concat(//req_id, substring(//X, 1, 5))"))
                    .isEqualTo(id + "54 47");

            nodes.start(reportingNode);
            assertThat(new MlpClient(nodes.adminPort(2), "ab").stop(id).result())
                    .isEmpty();
            assertThat(shown.poll(60, SECONDS)).hasToString("1000 -> 7001: PI 10 5CA13810");
        }
    }

    @Test
    void aWriteThatTheServerDoesNotReadEndsAndTheStoreRecovers() throws Exception {
        try (Node node = single("?socketTimeout=2&options=-c%20lock_timeout=0");
                Connection other = connect()) {
            // The server then blocks on the insert, with most of the telegram unread.
            other.createStatement().execute("BEGIN; LOCK telegram IN EXCLUSIVE MODE");
            store(15 << 20);
            Rig.eventually(
                    () -> assertThat(metrics().sum("dataswitch_store_up")).isZero());

            other.createStatement().execute("COMMIT");
            Rig.eventually(() ->
                    assertThat(metrics().sum("dataswitch_telegrams_stored")).isOne());
        }
    }

    @Test
    void aWaitForALockEndsOnTheServerTooWhateverOptionsTheUrlAdds() throws Exception {
        String waiting = "SELECT coalesce(min(pid), 0) FROM pg_locks WHERE NOT granted";
        try (Node node = single("?options=-c%20search_path=public");
                Connection other = connect()) {
            other.createStatement().execute("BEGIN; UPDATE store_totals SET used_bytes = used_bytes");
            store(1);
            Rig.eventually(() -> assertThat(number(other, waiting)).isPositive());

            String countLocks = "SELECT count(*) FROM pg_locks WHERE pid = " + number(other, waiting);
            Rig.eventually(() -> assertThat(number(other, countLocks)).isZero());
            other.createStatement().execute("COMMIT");
            Rig.eventually(() ->
                    assertThat(metrics().sum("dataswitch_telegrams_stored")).isOne());
        }
    }

    /** Starts a node in this process, whose gateway stores telegrams for an unreachable receiver. */
    private Node single(String parameters) throws Exception {
        Node node = Node.start(
                Files.writeString(folder.resolve("single.conf"), """
                dataswitch {
                  admin.listen = "127.0.0.1:%s", node.memory = 512MiB
                  store { url = "%s", user = switch }
                  applications.fleet.gateways.%s {
                    service = tcp, listen = "127.0.0.1", subscribers = "*", max-size = 16MiB, store-and-forward = 1h
                  }
                }""".formatted(adminPort, url() + parameters, out)));
        awaitStore();
        return node;
    }

    private void awaitStore() {
        Rig.eventually(() -> assertThat(metrics().sum("dataswitch_store_up")).isOne());
    }

    private void store(int bytes) throws IOException {
        try (Socket sender = new Socket("127.0.0.1", out)) {
            sender.getOutputStream().write(("<127.0.0.3 " + out + ">" + "x".repeat(bytes)).getBytes(UTF_8));
        }
    }

    private Metrics metrics() {
        return Metrics.scrape(adminPort);
    }

    private String url() {
        return database.url();
    }

    private Connection connect() throws SQLException {
        return DriverManager.getConnection(url(), "switch", "");
    }

    private static long number(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }
}
