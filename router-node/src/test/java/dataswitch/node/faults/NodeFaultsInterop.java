package dataswitch.node.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One real process on SQLite that is killed, has its clock set, or is given more than its heap holds. */
@Timeout(300)
class NodeFaultsInterop {
    private final int admin = FreePorts.free();
    private final int in = FreePorts.free();
    private final int out = FreePorts.free();

    @TempDir
    Path folder;

    private IpPeer sender;

    @BeforeEach
    void openSender() throws IOException {
        sender = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0));
    }

    @AfterEach
    void closeSender() throws IOException {
        sender.close();
    }

    /** In {@code settings}, $IN and $OUT are two gateway identifiers. */
    private LaunchedProcess start(String settings, Map<String, String> environment) throws IOException {
        Files.writeString(folder.resolve("switch.conf"), fill("""
                udp { service = udp, listen = "127.0.0.1", subscribers = "*" }
                stored { service = tcp, listen = "127.0.0.1", subscribers = "*", source-header = off
                         store-and-forward = 1h }
                dataswitch { admin.listen = "127.0.0.1:%s", node.drain-time = 1s
                  %s
                }""".formatted(admin, settings)));
        Map<String, String> all = new HashMap<>(environment);
        all.putIfAbsent("JAVA_OPTS", NodeProcesses.JAVA_OPTIONS);
        LaunchedProcess node =
                new LaunchedProcess(folder, all, LaunchedProcess.LAUNCHER.toString(), "run", "--config", "switch.conf");
        node.awaitOutput("ready:");
        return node;
    }

    private String fill(String text) {
        return text.replace("$IN", String.valueOf(in)).replace("$OUT", String.valueOf(out));
    }

    private void send(int gateway, String text) throws IOException {
        sender.send(Rig.endpoint("127.0.0.1", gateway), Bytes.utf8(fill(text)));
    }

    private void awaitSum(String metric, long value) {
        Rig.eventually(() -> assertThat(Metrics.scrape(admin).sum(metric)).isEqualTo(value));
    }

    private String nextStored() throws IOException {
        try (IpPeer receiver = IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", out))) {
            return receiver.receive(NodeProcesses.TIMEOUT)
                    .orElseThrow()
                    .telegram()
                    .text(UTF_8);
        }
    }

    @Test
    void theAcknowledgedPartsOfALongSmsOutliveAKillAndAStop() throws Exception {
        try (ScriptedCentre centre = new ScriptedCentre(new ServerSocket())) {
            String settings = """
                    links.centre { type = smpp, connect = "127.0.0.1:%s", system-id = a, password = b }
                    applications.fleet {
                      gateways { 100 { service = sms, link = centre, subscribers = "*" }, $OUT = ${stored} }
                      routes = [{ from = "* 100", to = "127.0.0.3 $OUT" }]
                    }""".formatted(centre.port());
            for (int part = 1; part <= 3; part++) {
                try (LaunchedProcess node = start(settings, Map.of())) {
                    centre.bind();
                    assertThat(centre.deliver("27831234567", "1", 0x40, 0, "05000307030" + part + "3" + part, ""))
                            .isZero();
                    if (part == 3) assertThat(nextStored()).isEqualTo("123");
                    node.signal(part == 1 ? "KILL" : "TERM");
                    node.exit();
                    if (part > 1) assertThat(node.output()).contains("dropped 0");
                }
            }
        }
    }

    @Test
    void theAcknowledgedPartsOfALongSdsTextOutliveAKillAndAnIncompleteOneIsCounted() throws Exception {
        String settings = """
                links.radio { type = pei, device = radio.tty, min-gap = 0s, reassembly-time = %s }
                applications.fleet {
                  gateways { 130 { service = sds, link = radio, subscribers = "*" }, $OUT = ${stored} }
                  routes = [{ from = "* 130", to = "127.0.0.3 $OUT" }]
                }""";
        BlockingQueue<AirMessage> shown = new LinkedBlockingQueue<>();
        try (Air air = new Air(shown::add, null, Set.of());
                SimulatedRadio radio = SimulatedRadio.start(
                        air, "1000", SimulatedRadio.Dialect.ETSI, folder.resolve("radio.tty"), Duration.ZERO)) {
            for (String part : List.of("07020131", "07020232", "08020133")) {
                boolean isLast = part.startsWith("08");
                try (LaunchedProcess node = start(settings.formatted(isLast ? "1s" : "1h"), Map.of())) {
                    node.awaitOutput("link radio is up");
                    air.send("7001", "1000", AirMessage.TYPE_4, "8A04" + part.substring(6) + "01050003" + part);
                    assertThat(shown.poll(60, SECONDS)).as("the report").isNotNull();
                    if (part.endsWith("32")) {
                        assertThat(nextStored()).isEqualTo("12");
                    } else if (isLast) {
                        Rig.eventually(() -> assertThat(Metrics.scrape(admin).dropped(130, "incomplete"))
                                .isOne());
                    }
                }
            }
        }
    }

    @Test
    void settingTheClockFreezesNoPositionAndExpiresNoStoredTelegram() throws Exception {
        Path offset = Files.writeString(folder.resolve("offset"), "+0\n");
        Map<String, String> fakeTime = new HashMap<>(LaunchedProcess.FAKE_TIME);
        fakeTime.putAll(Map.of("FAKETIME_TIMESTAMP_FILE", offset.toString(), "FAKETIME_CACHE_DURATION", "1"));
        String settings = "applications.fleet.gateways { $IN = ${udp} { handler = tracking }, $OUT = ${stored} }";
        try (LaunchedProcess node = start(settings, fakeTime)) {
            send(in, "<127.0.0.3 $OUT>kept");
            awaitSum("dataswitch_telegrams_stored", 1);
            moveTo(11);

            setClock(offset, -1);
            moveTo(12);

            setClock(offset, 3);
            moveTo(13);
            node.signal("TERM");
            assertThat(node.exit()).isZero();
        }
        try (LaunchedProcess node = start(settings, fakeTime)) {
            assertThat(nextStored()).isEqualTo("kept");
            assertThat(node.output()).doesNotContain("expired");
        }
    }

    private void setClock(Path offset, int hours) throws IOException {
        Files.writeString(offset, "%+dh\n".formatted(hours));
        long wantedMs = System.currentTimeMillis() + HOURS.toMillis(hours);
        Rig.eventually(() -> {
            assertThat(Http.get(admin, "/api/v1/journal?limit=1")
                            .json()
                            .at("/kept_since")
                            .asText())
                    .satisfies(time -> assertThat(Instant.parse(time).plus(Duration.ofDays(7)))
                            .isCloseTo(Instant.ofEpochMilli(wantedMs), within(Duration.ofMinutes(1))));
        });
    }

    private void moveTo(int latitude) throws IOException {
        send(in, "V1,1,20990101,000000," + latitude + ",2,0,T");
        Rig.eventually(() ->
                assertThat(Http.get(admin, "/api/v1/radios/fleet/V1").body()).contains("\"latitude\":" + latitude));
    }

    @Test
    void radiosBeyondTheHeapAreRefusedAndEachApplicationKeepsAShare() throws Exception {
        List<Integer> gateways = Stream.generate(FreePorts::free).limit(4).toList();
        String settings = gateways.stream()
                .map(id -> "applications.fleet%s.gateways.%1$s = ${udp} { handler = tracking }\n".formatted(id))
                .collect(joining("", "", "applications.fleet" + gateways.get(0) + ".locations.history = 1h"));
        try (LaunchedProcess node = start(settings, Map.of())) {
            for (int burst = 0; burst < 80; burst++) {
                for (int datagram = 10 * burst; datagram < 10 * burst + 10; datagram++) {
                    send(
                            gateways.get(burst / 20),
                            IntStream.range(1000 * datagram, 1000 * datagram + 1000)
                                    .mapToObj(unit -> unit + ",1,20260301,101500,1,2,0,T")
                                    .collect(joining("\n")));
                }
                awaitSum("dataswitch_location_reports_total", 10_000L * (burst + 1));
            }

            assertThat(node.output()).contains("the heap has no room to track more units");
            assertThat(Http.get(admin, "/ready").status()).isEqualTo(200);
            assertThat(Metrics.scrape(admin).sum("dataswitch_location_radios")).isBetween(150_000L, 175_000L);
            assertThat(Http.get(admin, "/api/v1/radios/fleet" + gateways.get(3) + "/600000")
                            .status())
                    .as("the last application's first unit")
                    .isEqualTo(200);
        }
    }

    @Test
    void storedDestinationsBeyondTheHeapAreRefused() throws Exception {
        String settings = "applications.fleet.gateways { $IN = ${udp}, $OUT = ${stored} }";
        try (LaunchedProcess node = start(settings, Map.of("JAVA_OPTS", "-Xmx96m"))) {
            for (int i = 1; i <= 60_000; i++) {
                send(in, "<" + IpAddress.v4(0x7F10_0000 + i) + " $OUT>x");
                if (i % 1000 == 0) awaitSum("dataswitch_telegrams_received_total", i);
            }

            node.awaitOutput("store-full");
            assertThat(Metrics.scrape(admin).sum("dataswitch_telegrams_stored")).isBetween(30_000L, 50_000L);
            assertThat(Http.get(admin, "/ready").status()).isEqualTo(200);
        }
    }

    /** A budget that is larger than the heap protects nothing. */
    @Test
    void aNodeWhoseHeapIsFullExits() throws Exception {
        String settings = "node.memory = 1GiB, applications.fleet.gateways { $IN = ${udp}, $OUT = ${udp} }";
        try (LaunchedProcess node = start(settings, Map.of("JAVA_OPTS", "-Xmx64m"))) {
            new Operator(admin, "", path -> path).post("/gateways/" + out + "/pause");
            CompletableFuture<Process> ended = node.onExit();
            for (int i = 0; i < 600_000 && !ended.isDone(); i++) {
                send(in, "<" + IpAddress.v4(0x7F10_0000 + i % 1000) + " $OUT>" + "x".repeat(500));
                if (i % 100 == 0) LockSupport.parkNanos(MILLISECONDS.toNanos(10));
            }

            assertThat(node.exit()).isNotZero();
            assertThat(node.output()).containsAnyOf("the heap is full", "OutOfMemoryError");
        }
    }

    @Test
    void theMetricsOfFiveThousandGatewaysStaySmall() throws Exception {
        String settings = IntStream.range(1000, 6000)
                .mapToObj(id -> id + " { service = sms, link = centre, subscribers = \"*\", number = " + id + " }")
                .collect(joining("\n", """
                        links.centre { type = smpp, connect = "127.0.0.1:9", system-id = a, password = b }
                        applications.fleet.gateways {""", "}"));
        try (LaunchedProcess node = start(settings, Map.of())) {
            int bytes = Metrics.scrape(admin).text().length();
            System.out.println("RESULT " + bytes + " bytes of metrics");
            assertThat(bytes).as(node.output()).isLessThan(7 << 20);
        }
    }
}
