package dataswitch.node.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;

/** One node in this process, whose way to PostgreSQL breaks, is blocked, or leads through PgBouncer. */
@Timeout(300)
class DatabaseFaultsInterop {
    private final int admin = FreePorts.free();
    private final int in = FreePorts.free();
    private final int out = FreePorts.free();
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    @TempDir
    Path folder;

    private PostgresServer database;
    private IpPeer sender;
    private IpPeer receiver;

    @BeforeEach
    void open() throws IOException {
        database = own(new PostgresServer(folder));
        sender = own(IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0)));
        receiver = own(IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.3", out)));
    }

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable resource : owned) resource.close();
    }

    private <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    private void startNode(int databasePort) throws Exception {
        own(Node.start(Files.writeString(folder.resolve("switch.conf"), """
                dataswitch {
                  admin.listen = "127.0.0.1:%s"
                  store { url = "jdbc:postgresql://127.0.0.1:%s/postgres", user = switch }
                  applications.fleet.gateways {
                    %s { service = udp, listen = localhost, subscribers = "*", handler = tracking }
                    %s { service = udp, listen = localhost, subscribers = "*", source-header = off
                         store-and-forward = 1h }
                  }
                  applications.fleet.locations.history = 1h
                }""".formatted(admin, databasePort, in, out))));
        Rig.eventually(() ->
                assertThat(Metrics.scrape(admin).sum("dataswitch_store_up")).isOne());
    }

    private void send(int from, int to) throws IOException {
        for (int i = from; i < to; i++) {
            sender.send(Rig.endpoint("127.0.0.1", in), Bytes.utf8("<127.0.0.3 " + out + ">" + i));
        }
    }

    private void expectEachOnce(int from, int to) throws IOException {
        for (int i = from; i < to; i++) {
            assertThat(receiver.receive(Rig.TIMEOUT).orElseThrow().telegram()).isEqualTo(Bytes.utf8("" + i));
        }
        Rig.eventually(() -> {
            assertThat(Metrics.scrape(admin).sum("dataswitch_store_used_bytes")).isZero();
            Metrics.scrape(admin).assertLedgerBalances();
        });
        assertThat(Metrics.scrape(admin).delivered(out)).isEqualTo(to);
        assertThat(Metrics.scrape(admin).dropped(out)).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCommitWhoseAnswerIsLostStoresItsTelegramsOnce(boolean commitArrives) throws Exception {
        CuttingProxy proxy = own(new CuttingProxy(database.port()));
        startNode(proxy.port());
        proxy.cutAtCommitAfter("INSERT INTO store_commit", commitArrives);

        send(0, 20);

        expectEachOnce(0, 20);
        assertThat(proxy.cuts()).isOne();
    }

    /** The test's own session plays a node that froze inside a batch: the server awaits the rest of its statement. */
    @Test
    void aWriterThatIsFrozenWithTheLockIsEnded() throws Exception {
        startNode(database.port());
        Connection frozen =
                own(DriverManager.getConnection(database.url() + "?ApplicationName=dataswitch", "switch", ""));
        frozen.createStatement().execute("BEGIN; UPDATE store_totals SET used_bytes = used_bytes");
        frozen.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY store_commit FROM STDIN");

        send(0, 20);

        expectEachOnce(0, 20);
    }

    @Test
    void aMigrationMayTakeLongerThanAnyOtherTransaction() throws Exception {
        Connection owner = own(DriverManager.getConnection(database.url(), "switch", ""));
        owner.createStatement().execute("""
                CREATE FUNCTION slowly() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
                  IF current_query() LIKE '%telegram_by_destination%' THEN PERFORM pg_sleep(11); END IF;
                END $$;
                CREATE EVENT TRIGGER slow_index ON ddl_command_start EXECUTE FUNCTION slowly()""");

        startNode(database.port());

        send(0, 1);
        expectEachOnce(0, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"session", "transaction"})
    void everyTableWorksThroughPgBouncer(String poolMode) throws Exception {
        int port = FreePorts.free();
        Files.writeString(folder.resolve("users.txt"), "\"switch\" \"\"\n");
        Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                postgres = host=127.0.0.1 port=%s
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %s
                unix_socket_dir =
                auth_type = trust
                auth_file = users.txt
                pool_mode = %s
                """.formatted(database.port(), port, poolMode));
        own(new LaunchedProcess(
                        folder, Map.of(), "sh", "-c", PostgresServer.NOT_AS_ROOT + "/usr/sbin/pgbouncer pgbouncer.ini"))
                .awaitOutput("process up");
        startNode(port);

        send(0, 50);
        sender.send(Rig.endpoint("127.0.0.1", in), Bytes.utf8("V1,1,20260301,101500,1,2,0,T"));

        expectEachOnce(0, 50);
        Operator operator = new Operator(admin, "", path -> path);
        assertThat(operator.get("/journal?state=sent&subscriber=127.0.0.3").get("entries"))
                .hasSize(50);
        assertThat(operator.get("/usage").get("missing_nodes")).isEmpty();
        Rig.eventually(
                () -> assertThat(operator.get("/radios/fleet/V1/history")).hasSize(1));
    }
}
