package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.Node;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A real node for one test class. Each test gets four fresh ports, {@code $A} to {@code $D}, and reloads the node with
 * its own gateways, so its counters start at zero. After each test the ledger must balance.
 *
 * <p>The switch listens on 127.0.0.1 and its peers on other loopback addresses, which takes Linux.
 */
public final class Rig implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    public static final Duration TIMEOUT = Duration.ofSeconds(30);

    private static final String TEMPLATE = """
            udp { service = udp, listen = "127.0.0.1", subscribers = ["127.0.0.0/8"] }
            tcp { service = tcp, listen = "127.0.0.1", subscribers = ["127.0.0.0/8"] }
            pei { type = pei, min-gap = 0s, probe-time = 1h, refresh-time = 1h }
            sds { service = sds, link = radio$A, subscribers = ["7000-7999"] }
            api { listen = "127.0.0.1:$D" }
            clients { dispatch.token = "dispatch-0123456789abcdef", cad.token = "cad-0123456789abcdef" }
            dataswitch {
              admin.listen = "127.0.0.1:%s"
              node.io-threads = 2, data-dir = "%s"
              %s
            }
            """;

    private final int adminPort = FreePorts.free();
    private final List<Integer> ports = new ArrayList<>();
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();
    private Path file;
    private Node node;

    @Override
    public void beforeAll(ExtensionContext context) throws IOException, InvalidConfiguration {
        file = Files.createTempDirectory("dataswitch-test-").resolve("switch.conf");
        beforeEach(context);
        write("applications {}");
        node = Node.start(file);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        ports.clear();
        for (int i = 0; i < 4; i++) ports.add(FreePorts.free());
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        try {
            eventually(() -> metrics().assertLedgerBalances());
        } finally {
            configure("node.drain-time = 0s, applications {}");
            while (!owned.isEmpty()) owned.pop().close();
        }
        Metrics emptied = metrics();
        emptied.assertLedgerBalances();
        assertThat(emptied.sum("dataswitch_telegrams_queued")).as("queued").isZero();
        assertThat(emptied.sum("dataswitch_queue_memory_used_bytes"))
                .as("memory in use")
                .isZero();
        assertThat(emptied.sum("dataswitch_telegrams_dropped_total", "reason=internal-error"))
                .as("bugs")
                .isZero();
        assertThat(Http.get(adminPort, "/alive").status()).isEqualTo(200);
    }

    @Override
    public void afterAll(ExtensionContext context) throws IOException {
        node.close();
        try (Stream<Path> files = Files.walk(file.getParent())) {
            for (Path path : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(path);
        }
    }

    public Path dataDir() {
        return file.resolveSibling("data");
    }

    public int a() {
        return ports.get(0);
    }

    public int b() {
        return ports.get(1);
    }

    public int c() {
        return ports.get(2);
    }

    public int d() {
        return ports.get(3);
    }

    public Node node() {
        return node;
    }

    public int adminPort() {
        return adminPort;
    }

    public String fill(String text) {
        String filled = text;
        for (int i = 0; i < ports.size(); i++) {
            filled = filled.replace("$" + (char) ('A' + i), ports.get(i).toString());
        }
        return filled;
    }

    public Bytes bytes(String text) {
        return Bytes.utf8(fill(text));
    }

    /** Reloads the node with this content in its {@code dataswitch} block. */
    public void configure(String settings) {
        assertThat(tryToConfigure(settings)).isEmpty();
    }

    /** Returns the faults, if the reload was refused. */
    public Optional<String> tryToConfigure(String settings) {
        write(settings);
        return node.reload().map(InvalidConfiguration::getMessage);
    }

    /** Reloads the node with one application, {@code fleet}, that has these settings. */
    public void application(String settings) {
        configure("applications.fleet {\n" + settings + "\n}");
    }

    public void gateways(String gateways) {
        application("gateways {\n" + gateways + "\n}");
    }

    public Path file() {
        return file;
    }

    private void write(String settings) {
        try {
            Files.writeString(file, fill(TEMPLATE.formatted(adminPort, dataDir(), settings)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Opens a subscriber of the gateway, which listens on the port that is the gateway's identifier. */
    public Peer udp(String host, int gateway) {
        return peer(Service.UDP, endpoint(host, gateway), gateway);
    }

    public Peer tcp(String host, int gateway) {
        return peer(Service.TCP, endpoint(host, gateway), gateway);
    }

    public Peer peer(Service service, Endpoint local, int gateway) {
        try {
            return new Peer(
                    this,
                    own(IpPeer.open(service, local)),
                    endpoint(local.host().isV4() ? "127.0.0.1" : "::1", gateway));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Opens a plain TCP connection to a gateway. */
    public Socket connect(String fromHost, int gateway) throws IOException {
        Socket socket = own(new Socket());
        socket.bind(endpoint(fromHost, 0).toSocketAddress());
        socket.connect(endpoint("127.0.0.1", gateway).toSocketAddress());
        socket.setSoTimeout((int) TIMEOUT.toMillis());
        return socket;
    }

    /** Closes the resource when the test ends. */
    public <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    public Metrics metrics() {
        return Metrics.scrape(adminPort);
    }

    /** Waits until a metric has exactly this value. */
    public void awaitMetric(ToLongFunction<Metrics> metric, long value) {
        eventually(() -> assertThat(metric.applyAsLong(metrics())).isEqualTo(value));
    }

    public void awaitDropped(int gateway, String reason, long count) {
        eventually(
                () -> assertThat(metrics().dropped(gateway, reason)).as(reason).isEqualTo(count));
    }

    public static Endpoint endpoint(String host, int port) {
        return Endpoint.parse(host, OptionalInt.of(port));
    }

    public static void eventually(ThrowingRunnable assertion) {
        eventually(TIMEOUT, assertion);
    }

    /** Polls less often as the wait goes on, since most assertions scrape the metrics, which takes much CPU time. */
    public static void eventually(Duration timeout, ThrowingRunnable assertion) {
        await().pollDelay(Duration.ZERO)
                .pollInterval((polls, previous) -> Duration.ofMillis(Math.min(25L * polls, 100)))
                .atMost(timeout)
                .untilAsserted(assertion);
    }
}
