package dataswitch.node.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.LineReader;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A real node with a heap of 256 MB, and the peers of its links. In settings and telegrams, each {@code $NAME} stands
 * for a different free port.
 */
final class SmallNode implements AutoCloseable {
    static final String TOKEN = "0123456789abcdef";
    static final int MOMENT_MS = 300;

    private static final Pattern PORT = Pattern.compile("\\$[A-Z]+");
    private static final String SETTINGS = """
            udp { service = udp, listen = "127.0.0.1", subscribers = "127.0.0.0/8" }
            tcp = ${udp} { service = tcp, quiet-time = 1h }
            down { service = sds, link = absent, subscribers = "7000-7999" }
            dataswitch {
              admin { listen = "127.0.0.1:$ADMIN", tokens.desk.token = "%s" }
              store.max-size = 1KiB
              node.drain-time = 100ms
              links {
                absent { type = pei, device = "absent.tty" }
                router { type = sdr, connect = "127.0.0.1:%s", issi = 1, pass-number = 1 }
                smsc { type = smpp, connect = "127.0.0.1:%s", system-id = a, password = b, probe-time = 1h }
                sky { type = directip, listen = "127.0.0.1:$SKY", connect = "127.0.0.1:$IRIDIUM" }
                hasty-sky { type = directip, listen = "127.0.0.1:$HASTYSKY", timeout = 500ms }
                mail { type = smtp, listen = "127.0.0.1:$MAIL", domain = "switch.example" }
                hasty-mail = ${dataswitch.links.mail} { listen = "127.0.0.1:$HASTYMAIL", timeout = 2s }
              }
              applications.fleet {
                gateways {
                  $UDP = ${udp}
                  $SHORT = ${udp} { max-size = 100 }
                  $TCP = ${tcp} { read-timeout = 1h }
                  $HASTY = ${tcp} { read-timeout = 200ms }
                  $WIDE = ${tcp} { max-size = 16MiB, read-timeout = 1h }
                  $TRACKING = ${tcp} { max-size = 16MiB, read-timeout = 1h, handler = tracking }
                  10 = ${down} { handler = lip }
                  131 = ${down} { queue.max-count = 2 }
                  132 = ${down} { queue.max-bytes = 100 }
                  133 = ${down} { queue.max-age = 100ms }
                  130 { service = sds, link = router, subscribers = "7000-7999" }
                  100 { service = sms, link = smsc, subscribers = "*" }
                  300 { service = sbd, link = [sky, hasty-sky], subscribers = "*" }
                  25 { service = email, link = [mail, hasty-mail], subscribers = "*" }
                }
                routes = [{ from = "127.0.0.4 $TRACKING", to = [%s] }]
                locations.max-radios = 5000
                mlp-clients.desk { password = ksed, push-to = "%s" }
                mlp-clients.deaf { password = faed, push-to = "http://127.0.0.1:$DEAF/mlp" }
              }
              applications.archive.gateways.$STORED = ${udp} { store-and-forward = 1h }
              applications.slow {
                gateways.$SLOW = ${udp}
                rate-limit { per-second = 0.001, burst = 3 }
                sender-rate-limit { per-second = 0.001, burst = 2 }
              }
            }
            """;

    private final Path folder;
    private final Map<String, Integer> ports = new ConcurrentHashMap<>();
    private final List<AutoCloseable> owned = new CopyOnWriteArrayList<>();
    private final ScriptedCentre centre = new ScriptedCentre(new ServerSocket());
    private final ServerSocket routerListener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final MlpClient.Inbox inbox = new MlpClient.Inbox();
    private final IpPeer application = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", port("$UDP")));
    private final LaunchedProcess process;
    private final Socket router;

    /** Something that a peer does. */
    interface PeerAction {
        void run() throws Exception;
    }

    SmallNode(Path folder) throws IOException {
        this.folder = folder;
        configure("");
        process = new LaunchedProcess(
                folder,
                Map.of("JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1"),
                LaunchedProcess.LAUNCHER.toString(),
                "run",
                "--config",
                "switch.conf");
        try {
            routerListener.setSoTimeout(90_000);
            router = routerListener.accept();
            router.getOutputStream()
                    .write(Bytes.hex("000A 03 00000001 000001 00 00").toArray());
            centre.bind();
            process.awaitOutput("ready:");
        } catch (IOException | RuntimeException | AssertionError e) {
            process.close();
            throw new AssertionError(process.output(), e);
        }
    }

    /** Writes the usual settings followed by {@code more}. The node reads them at its next reload. */
    void configure(String more) throws IOException {
        String thousand = IntStream.range(0, 1000)
                .mapToObj(i -> "\"127.1.%s.%s $UDP\"".formatted(i / 250, 1 + i % 250))
                .collect(Collectors.joining(","));
        String usual = SETTINGS.formatted(TOKEN, routerListener.getLocalPort(), centre.port(), thousand, inbox.url());
        write("switch.conf", fill(usual + more));
    }

    /** Reloads with these links, and these gateways of {@code fleet}, beside the usual ones. */
    void add(String links, String gateways) throws IOException {
        reload("dataswitch { links { %s }, applications.fleet.gateways { %s } }".formatted(links, gateways));
    }

    void reload(String more) throws IOException {
        configure(more);
        operator().post("/reload");
    }

    void write(String file, String content) throws IOException {
        Files.writeString(file(file), content);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Closes the resource when the current row ends. */
    <T extends AutoCloseable> T own(T resource) {
        owned.add(resource);
        return resource;
    }

    /** Opens a listener whose connections have a small receive buffer. */
    ServerSocket listen(String host, String port) throws IOException {
        ServerSocket listener = own(new ServerSocket());
        listener.setReceiveBufferSize(1024);
        listener.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        listener.bind(Rig.endpoint(host, port(port)).toSocketAddress());
        return listener;
    }

    /** A slow machine can make this check pass wrongly, so also check that the socket gets its data later. */
    static void assertSilent(Socket socket) throws IOException {
        socket.setSoTimeout(MOMENT_MS);
        assertThatThrownBy(() -> socket.getInputStream().read()).isInstanceOf(SocketTimeoutException.class);
        socket.setSoTimeout((int) Rig.TIMEOUT.toMillis());
    }

    int port(String name) {
        return ports.computeIfAbsent(name, first -> FreePorts.free());
    }

    Endpoint endpoint(String name) {
        return Rig.endpoint("127.0.0.1", port(name));
    }

    String fill(String text) {
        return PORT.matcher(text).replaceAll(name -> String.valueOf(port(name.group())));
    }

    ScriptedCentre centre() {
        return centre;
    }

    Socket router() {
        return router;
    }

    Operator operator() {
        return new Operator(port("$ADMIN"), "", this::fill);
    }

    Metrics metrics() {
        return Metrics.scrape(port("$ADMIN"));
    }

    /** Sends from 127.0.0.2. */
    void sendUdp(String gateway, String telegram) throws IOException {
        application.send(endpoint(gateway), Bytes.utf8(fill(telegram)));
    }

    /** Sends to {@code $UDP}, in batches that fit any kernel's buffer. Returns when all telegrams are routed. */
    void flood(int count, IntFunction<String> telegram) throws IOException {
        for (int i = 0; i < count; i++) {
            sendUdp("$UDP", telegram.apply(i));
            if (i % 100 == 99 || i == count - 1) assertEchoes();
        }
    }

    /** Returns when the node has closed the connection. */
    void sendTcp(String fromHost, String gateway, String telegram) throws IOException {
        try (Socket socket = connect(fromHost, gateway, telegram)) {
            socket.shutdownOutput();
            socket.getInputStream().read();
        } catch (SocketException reset) {
            // The node refused the telegram and closed the connection with bytes unread.
        }
    }

    /** Connects and writes as much of the text as the node takes. The connection is closed after the row. */
    Socket connect(String fromHost, String port, String text) throws IOException {
        Socket socket = own(new Socket());
        socket.bind(Rig.endpoint(fromHost, 0).toSocketAddress());
        socket.connect(endpoint(port).toSocketAddress());
        socket.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        say(socket, text);
        return socket;
    }

    static void say(Socket socket, String text) throws IOException {
        try {
            socket.getOutputStream().write(text.getBytes(UTF_8));
        } catch (SocketException closed) {
            // The node closed the connection, but its refusal can still be read.
        }
    }

    /** Returns an empty string once the connection has ended. */
    static String line(Socket socket) throws IOException {
        return LineReader.next(socket).strip();
    }

    /** Asserts that the action adds to the drops of a gateway, or of a {@code link:NAME}. */
    void expectDrop(String gateway, String reason, PeerAction action) throws Exception {
        expectRise(action, "dataswitch_telegrams_dropped_total", "gateway=" + fill(gateway), "reason=" + reason);
    }

    void expectRise(PeerAction action, String metric, String... labels) throws Exception {
        long before = metrics().sum(metric, labels);
        action.run();
        Rig.eventually(() -> {
            if (!isRunning()) throw new IllegalStateException("the node has ended");
            assertThat(metrics().sum(metric, labels))
                    .as(List.of(labels).toString())
                    .isGreaterThan(before);
        });
    }

    void assertRoutes() throws IOException {
        assertThat(Http.get(port("$ADMIN"), "/ready").status()).as("ready").isEqualTo(200);
        assertEchoes();
        Rig.eventually(() -> metrics().assertLedgerBalances());
        assertThat(metrics().sum("dataswitch_telegrams_dropped_total", "reason=internal-error"))
                .isZero();
    }

    private void assertEchoes() throws IOException {
        String echo = fill("<127.0.0.2 $UDP>" + UUID.randomUUID());
        sendUdp("$UDP", echo);
        assertThat(application.receive(Rig.TIMEOUT).map(it -> it.telegram().text(UTF_8)))
                .contains(echo);
    }

    String log() throws IOException {
        return process.output();
    }

    boolean isRunning() throws IOException {
        return ProcessHandle.of(process.pid()).isPresent() && !log().contains("OutOfMemoryError");
    }

    void endRow() throws Exception {
        for (AutoCloseable resource : owned) resource.close();
        owned.clear();
    }

    @Override
    public void close() throws IOException {
        process.close();
        System.out.println(process.output());
        inbox.close();
        application.close();
        router.close();
        routerListener.close();
        centre.close();
    }
}
