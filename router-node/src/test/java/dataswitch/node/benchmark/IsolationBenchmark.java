package dataswitch.node.benchmark;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How long one peer waits while many others misbehave, and what comes back after a crash. */
@Timeout(900)
class IsolationBenchmark {
    private final int admin = FreePorts.free();
    private final int in = FreePorts.free();
    private final int out = FreePorts.free();
    private final int other = FreePorts.free();
    private final List<AutoCloseable> owned = new ArrayList<>();

    @TempDir
    Path folder;

    private IpPeer sender;

    @BeforeEach
    void openSender() throws IOException {
        sender = own(IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", 0)));
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable resource : owned) resource.close();
    }

    private <T extends AutoCloseable> T own(T resource) {
        owned.add(resource);
        return resource;
    }

    /** The applications' settings name the three gateways as %1$s, %2$s and %3$s. */
    private LaunchedProcess start(String applications) throws IOException {
        Files.writeString(folder.resolve("switch.conf"), """
                udp { service = udp, listen = "127.0.0.1", subscribers = "*" }
                tcp { service = tcp, listen = "127.0.0.1", subscribers = "*" }
                dataswitch { admin.listen = "127.0.0.1:%s", applications { %s } }
                """.formatted(admin, applications.formatted(in, out, other)));
        LaunchedProcess node = own(new LaunchedProcess(
                folder,
                Map.of("JAVA_OPTS", "-Xmx2g"),
                LaunchedProcess.LAUNCHER.toString(),
                "run",
                "--config",
                "switch.conf"));
        node.awaitOutput("ready:");
        return node;
    }

    private static String host(int number) {
        return IpAddress.v4(0x7F10_0000 + number).toString();
    }

    private void sendToFleet(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            sender.send(Rig.endpoint("127.0.0.1", in), Bytes.utf8("<" + host(i) + " " + out + ">x"));
            if (i % 1000 == 999) awaitSum("dataswitch_telegrams_received_total", i + 1);
        }
    }

    private void awaitSum(String metric, long value) {
        Rig.eventually(
                Duration.ofMinutes(3),
                () -> assertThat(Metrics.scrape(admin).sum(metric)).isGreaterThanOrEqualTo(value));
    }

    /** Sends a telegram every 200 ms, each after the last has arrived. Returns the longest wait. */
    private static long longestWaitMs(IpPeer from, int gateway, IpPeer to, int toGateway, int count)
            throws IOException {
        long longestNs = 0;
        for (int i = 0; i < count; i++) {
            long startNs = System.nanoTime();
            from.send(Rig.endpoint("127.0.0.1", gateway), Bytes.utf8("<127.0.0.3 " + toGateway + ">x"));
            assertThat(to.receive(NodeProcesses.TIMEOUT)).isPresent();
            longestNs = Math.max(longestNs, System.nanoTime() - startNs);
            LockSupport.parkNanos(MILLISECONDS.toNanos(200));
        }
        return NANOSECONDS.toMillis(longestNs);
    }

    @Test
    void aHundredThousandAbsentDestinationsAfterARestart() throws Exception {
        String settings = """
                a.gateways { %1$s = ${udp}, %2$s = ${tcp} { store-and-forward = 1h } }
                b.gateways.%3$s = ${udp} { store-and-forward = 1h }""";
        try (LaunchedProcess node = start(settings)) {
            sendToFleet(100_000);
            awaitSum("dataswitch_telegrams_stored", 100_000);
            assertThat(node.output()).doesNotContain("ERROR");
        }
        IpPeer receiver = own(IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.3", other)));
        LaunchedProcess node = start(settings);
        for (int period = 1; period <= 5; period++) {
            Duration before = node.cpuTime();
            long startNs = System.nanoTime();
            long waitMs = longestWaitMs(sender, other, receiver, other, 140);
            Bench.result(
                    "absent fleet, period %d: another application waited at most %d ms; %.1f CPU-seconds in %d s",
                    period,
                    waitMs,
                    node.cpuTime().minus(before).toMillis() / 1000.0,
                    NANOSECONDS.toSeconds(System.nanoTime() - startNs));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {8192, 1024})
    void fiveThousandIdleConnections(int maxConnections) throws Exception {
        start("a.gateways { %1$s = ${tcp} { max-connections = " + maxConnections + " }, %2$s = ${udp} }");
        IpPeer receiver = own(IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.3", out)));
        IpPeer busy = own(IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.4", 0)));
        longestWaitMs(busy, in, receiver, out, 2);
        for (int i = 0; i < 5000; i++) own(new Socket("127.0.0.1", in, InetAddress.getByName(host(i)), 0));

        Bench.result(
                "idle connections, with max-connections = %d: another sender waited at most %d ms",
                maxConnections, longestWaitMs(busy, in, receiver, out, 20));
    }

    /** A listener whose backlog is full does not answer. */
    @Test
    void twoThousandReceiversThatHang() throws Exception {
        start("a.gateways { %1$s = ${udp}, %2$s = ${tcp} }");
        IpPeer receiver = own(IpPeer.open(Service.TCP, Rig.endpoint("127.0.0.3", out)));
        for (int i = 0; i < 2000; i++) {
            own(new ServerSocket(out, 1, InetAddress.getByName(host(i))));
            for (int waiting = 0; waiting < 2; waiting++) own(new Socket(host(i), out));
        }
        sendToFleet(2000);

        Bench.result("hanging receivers: another waited at most %d ms", longestWaitMs(sender, in, receiver, out, 20));
        awaitSum("dataswitch_telegrams_dropped_total", 2000);
    }

    @Test
    void theLastPositionsOfALargeFleetAfterAKill() throws Exception {
        String settings =
                "a { gateways.%1$s = ${udp} { handler = tracking }, locations { history = 1h, max-radios = 600000 } }";
        try (LaunchedProcess node = start(settings)) {
            for (int datagram = 0; datagram < 570; datagram++) {
                String records = IntStream.range(1000 * datagram, 1000 * datagram + 1000)
                        .mapToObj(unit -> unit + ",1,20260301,101500,1,2,0,T")
                        .collect(joining("\n"));
                sender.send(Rig.endpoint("127.0.0.1", in), Bytes.utf8(records));
                if (datagram % 10 == 9) awaitSum("dataswitch_location_radios", 1000L * datagram + 1000);
            }
            LockSupport.parkNanos(SECONDS.toNanos(120));
            assertThat(node.output()).doesNotContain("ERROR");
        }
        start(settings);
        Bench.result(
                "%,d of 570,000 last positions came back after a kill two minutes later",
                Metrics.scrape(admin).sum("dataswitch_location_radios"));
    }
}
