package dataswitch.node;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.ip.IpPeer;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.NumberedTraffic;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One cluster of three real processes, on mutual TLS. The tests run in order on that cluster. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(300)
class ClusterInterop {
    private final int routerPort = FreePorts.free();
    private final int natPort = FreePorts.free();
    private final BlockingQueue<AirMessage> shown = new LinkedBlockingQueue<>();
    private final Air air = new Air(shown::add, null, Set.of());
    private Path folder;
    private NodeProcesses nodes;
    private NumberedTraffic traffic;
    private SimulatedRouter router;
    private IpPeer application;

    @BeforeAll
    void startTwoNodes(@TempDir Path temporary) throws IOException {
        folder = temporary;
        nodes = new NodeProcesses(folder);
        assertThat(CommandRun.of("certificates", "--out", folder.resolve("tls").toString(), "node1", "node2", "node3")
                        .exit())
                .isZero();
        for (int node = 1; node <= 3; node++) nodes.write(node, settings("tls"));
        router = SimulatedRouter.start(air, Rig.endpoint("127.0.0.1", routerPort), 48_888, 1);
        application = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.3", nodes.port()));
        nodes.start(1, 2);
        traffic = new NumberedTraffic(nodes);
    }

    private String settings(String certificates) throws IOException {
        return nodes.seeds()
                + Files.readString(folder.resolve(certificates + "/tls.conf")).replace("dataswitch.", "")
                + """
                cluster.tls.key-store = "%s/node$N.p12"
                links.radio { type = pei, device = "radio$N.tty", min-gap = 0s }
                links.router { type = sdr, connect = "127.0.0.1:%s", issi = 48888, pass-number = 1 }
                applications.fleet.gateways {
                  130 { service = sds, link = radio, subscribers = "*", source-header = off, queue.max-age = 1h }
                  131 { service = sds, link = router, subscribers = "*", source-header = off, format = text }
                  %s { service = udp, listen = "$HOST", subscribers = "*", reply-to = sender-port }
                }""".formatted(certificates, routerPort, natPort);
    }

    @AfterAll
    void stopAll() throws Exception {
        for (AutoCloseable part : Arrays.asList(nodes, traffic, router, application, air)) {
            if (part != null) part.close();
        }
    }

    private void send(int node, String telegram) throws IOException {
        application.send(nodes.gateway(node), Bytes.utf8(telegram));
    }

    private String nextShown() throws InterruptedException {
        return String.valueOf(shown.poll(NodeProcesses.TIMEOUT.toSeconds(), SECONDS));
    }

    @Test
    @Order(1)
    void aJoinAndARollingRestartLoseNothingAndABacklogFollowsItsRadio() throws Exception {
        long startNs = System.nanoTime();
        for (int i = 0; i < 40; i++) send(1, "<700" + i % 4 + " 130>" + i / 4);
        traffic.enterAt(1, 2);
        nodes.start(3);
        traffic.enterAt(1, 2, 3);
        nodes.awaitSettled();
        for (int node = 1; node <= 3; node++) {
            traffic.enterAt(node % 3 + 1, (node + 1) % 3 + 1);
            nodes.terminate(node);
            nodes.start(node);
            traffic.enterAt(1, 2, 3);
            nodes.awaitSettled();
        }
        traffic.awaitAllServed(System.nanoTime());
        traffic.assertExactSince(startNs);
        assertThat(nodes.sum("dataswitch_telegrams_queued", "gateway=130")).isEqualTo(40);

        SimulatedRadio radio = SimulatedRadio.start(
                air, "1000", SimulatedRadio.Dialect.ETSI, folder.resolve("radio2.tty"), Duration.ZERO);
        Map<String, String> heard = new HashMap<>();
        for (int i = 0; i < 40; i++) {
            AirMessage airMessage = shown.poll(NodeProcesses.TIMEOUT.toSeconds(), SECONDS);
            heard.merge(airMessage.to(), airMessage.text().orElseThrow(), String::concat);
        }
        assertThat(heard.values()).containsOnly("0123456789");
        nodes.awaitLedgerBalanced();
        radio.close();
    }

    @Test
    @Order(2)
    void aUnitBehindNatIsAnsweredByTheNodeThatItSentTo() throws IOException {
        try (IpPeer unit = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.4", 0))) {
            for (int node = 1; node <= 3; node++) {
                Endpoint heardAt = Rig.endpoint(NodeProcesses.host(node), natPort);
                int other = node % 3 + 1;
                unit.send(heardAt, Bytes.EMPTY);
                Rig.eventually(() -> {
                    send(other, "<127.0.0.4 " + natPort + ">reply");
                    assertThat(unit.receive(Duration.ofMillis(200)).map(IpPeer.Received::from))
                            .contains(heardAt);
                });
            }
        }
    }

    @Test
    @Order(3)
    void anotherNodesListenerIsNoDestination() throws IOException {
        send(1, "<" + NodeProcesses.host(2) + " " + nodes.port() + ">x");
        Rig.eventually(
                () -> assertThat(nodes.metrics(1).dropped(nodes.port(), "loop")).isOne());
    }

    @Test
    @Order(4)
    void nodesReportThatTheirRoutingDiffers() throws Exception {
        assertThat(nodes.sum("dataswitch_cluster_differing_nodes")).isZero();
        nodes.write(2, settings("tls") + "\napplications.fleet.rate-limit.per-second = 1000000");
        nodes.process(2).signal("HUP");
        nodes.process(1).awaitOutput("the routing settings of " + NodeProcesses.host(2));
        assertThat(nodes.sum("dataswitch_cluster_differing_nodes")).isEqualTo(4);
        nodes.write(2, settings("tls"));
        nodes.process(2).signal("HUP");
        nodes.process(1).awaitOutput("the same routing settings again");
    }

    @Test
    @Order(5)
    void aNodeWithAnotherAuthoritysCertificateCannotJoin() throws Exception {
        assertThat(CommandRun.of(
                                "certificates", "--out", folder.resolve("other").toString(), "node4")
                        .exit())
                .isZero();
        nodes.write(4, settings("other"));
        LaunchedProcess stranger = nodes.launch(4);
        stranger.awaitOutput("has not joined its cluster");
        assertThat(stranger.output()).contains("SSL").doesNotContain("ready:");
        assertThat(nodes.metrics(1).sum("dataswitch_cluster_nodes")).isEqualTo(3);
        stranger.signal("TERM");
        assertThat(stranger.exit()).isZero();
        nodes.kill(4);
    }

    @Test
    @Order(6)
    void whenTheOldestIsKilledOnlyWhatItHeldIsLost() throws Exception {
        traffic.enterAt(1, 2, 3);
        traffic.awaitAllServed(System.nanoTime());
        traffic.enterAt(2, 3);
        nodes.kill(1);
        long killedNs = System.nanoTime();
        System.out.println("After kill -9 of the oldest, all were served within " + traffic.awaitAllServed(killedNs));
        traffic.assertExactSince(killedNs);
        nodes.awaitEachLedgerBalanced();
        nodes.start(1);
        nodes.awaitSettled();
    }

    @Test
    @Order(7)
    void aPausedNodeLosesItsShardsAndItsRouterAndNeverDeliversAgain() throws Exception {
        int paused = nodes.nodeWith("dataswitch_link_up", "link=router");
        assertThat(nodes.sum("dataswitch_link_up", "link=router")).isOne();
        int other = paused % 3 + 1;
        traffic.enterAt(other, other % 3 + 1);
        traffic.awaitAllServed(System.nanoTime());
        nodes.process(paused).signal("STOP");
        long pausedNs = System.nanoTime() + MILLISECONDS.toNanos(100);
        router.disconnect();
        send(other, "<7001 131>through the new holder");
        System.out.println("After SIGSTOP, all were served within " + traffic.awaitAllServed(pausedNs));
        assertThat(nextShown()).startsWith("48888 -> 7001: PI 131");

        nodes.process(paused).signal("CONT");
        assertThat(nodes.process(paused).exit()).isOne();
        assertThat(nodes.process(paused).output()).contains("downed it");
        nodes.kill(paused);
        traffic.assertExactSince(pausedNs);
        assertThat(traffic.arrived())
                .noneMatch(it -> it.exit() == paused && it.sent().atNs() - pausedNs > 0);
        assertThat(nodes.sum("dataswitch_link_up", "link=router")).isOne();
    }
}
