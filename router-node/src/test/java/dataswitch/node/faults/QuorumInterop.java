package dataswitch.node.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.loadtest.ip.IpPeer;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.LaunchedProcess;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.NumberedTraffic;
import dataswitch.node.rig.PostgresServer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Founding a cluster of real processes, and what its nodes share. */
@Timeout(400)
class QuorumInterop {
    @TempDir
    Path folder;

    private static void assertDelivers(NodeProcesses nodes, NumberedTraffic traffic, int node) {
        traffic.enterAt(node);
        traffic.awaitAllServed(System.nanoTime());
        assertThat(Http.get(nodes.adminPort(node), "/ready").status()).isEqualTo(200);
    }

    @Test
    void aMinorityWaitsAnyMajorityFoundsAndAnOperatorCanForceIt() throws Exception {
        try (NodeProcesses nodes = new NodeProcesses(folder);
                NumberedTraffic traffic = new NumberedTraffic(nodes)) {
            for (int node = 1; node <= 3; node++) nodes.write(node, nodes.seeds());
            nodes.launch(3).awaitOutput("It needs 2 of the seeds, and has no answer from 127.0.0.11");
            assertThat(Http.get(nodes.adminPort(3), "/ready").status()).isEqualTo(503);

            nodes.start(2);
            nodes.awaitSettled();
            assertDelivers(nodes, traffic, 3);

            LaunchedProcess stopped = nodes.process(2);
            nodes.terminate(2);
            await().during(Duration.ofSeconds(13))
                    .atMost(NodeProcesses.TIMEOUT)
                    .until(() -> Http.get(nodes.adminPort(3), "/ready").status() == 200);
            assertDelivers(nodes, traffic, 3);
            assertThat(stopped.output() + nodes.process(3).output()).doesNotContain("Upstream failed");
            nodes.kill(3);

            nodes.launchByForce(2).awaitOutput("ready:");
            assertDelivers(nodes, traffic, 2);
            nodes.start(1);
            nodes.awaitSettled();
            assertDelivers(nodes, traffic, 1);
        }
    }

    @Test
    void withTheArbiterOneNodeOfTwoServesUnlessTheArbiterIsAwayToo() throws Exception {
        try (PostgresServer database = new PostgresServer(folder);
                NodeProcesses nodes = new NodeProcesses(folder);
                NumberedTraffic traffic = new NumberedTraffic(nodes)) {
            for (int node = 1; node <= 2; node++) {
                nodes.write(node, nodes.seeds(2) + "cluster.arbiter = store\n" + database.storeSettings());
            }
            nodes.start(2);
            assertDelivers(nodes, traffic, 2);

            database.crash();
            nodes.process(2).awaitOutput("a seed and the arbiter are both away");
            assertThat(Http.get(nodes.adminPort(2), "/ready").status()).isEqualTo(503);
            nodes.start(1);
            nodes.awaitSettled();
            assertDelivers(nodes, traffic, 1);

            // Node 1 has never reached the arbiter, and node 2 leaves a row behind.
            nodes.kill(2);
            nodes.process(1).awaitOutput("delivers nothing");
            database.start();
            assertDelivers(nodes, traffic, 1);
        }
    }

    @Test
    void aSatelliteSessionIsOneTelegramAndAnAreaEventOutlivesTheNodeThatWatchedIt() throws Exception {
        int sessions = FreePorts.free();
        int positions = FreePorts.free();
        try (PostgresServer database = new PostgresServer(folder);
                NodeProcesses nodes = new NodeProcesses(folder);
                MlpClient.Inbox inbox = new MlpClient.Inbox();
                IpPeer unit = IpPeer.open(Service.UDP, Rig.endpoint("127.0.0.2", nodes.port()))) {
            for (int node = 1; node <= 3; node++) {
                nodes.write(
                        node,
                        nodes.seeds() + database.storeSettings() + """
                        links.sky { type = directip, listen = "$HOST:%s", connect = "127.0.0.1:9" }
                        applications.fleet {
                          gateways.300 { service = sbd, link = sky, subscribers = "300234*" }
                          gateways.%s { service = udp, listen = "$HOST", subscribers = "*", handler = tracking }
                          mlp-clients.ab { password = ba, push-to = "%s" }
                        }""".formatted(sessions, positions, inbox.url()));
            }
            nodes.start(1, 2, 3);
            nodes.awaitSettled();

            assertSessionsAreNotDoubled(nodes, sessions);
            assertEventOutlivesNode(nodes, database, inbox, (node, latitude) -> {
                String report = "V1,1,20990101,000000," + latitude + ",1,0,T";
                unit.send(Rig.endpoint(NodeProcesses.host(node), positions), Bytes.utf8(report));
            });
        }
    }

    /** Each session goes to all three nodes at once, and then to one of them again. */
    private static void assertSessionsAreNotDoubled(NodeProcesses nodes, int port) throws Exception {
        Rig.eventually(() -> assertThat(nodes.sum("dataswitch_link_up")).isEqualTo(3));
        Bytes telegram = Bytes.utf8("<127.0.0.9 " + nodes.port() + ">x");
        List<SimulatedIridium> gateways = new ArrayList<>();
        ExecutorService threads = Executors.newFixedThreadPool(3);
        try {
            for (int node = 1; node <= 3; node++) {
                Endpoint sessions = Rig.endpoint(NodeProcesses.host(node), port);
                gateways.add(SimulatedIridium.start(Rig.endpoint("127.0.0.1", FreePorts.free()), sessions, any -> {}));
            }
            for (int momsn = 0; momsn < 30; momsn++) {
                int number = momsn;
                List<Callable<Boolean>> sends = gateways.stream()
                        .<Callable<Boolean>>map(it -> () -> it.send("300234010000010", number, 0, telegram))
                        .toList();
                threads.invokeAll(sends);
                assertThat(sends.get(momsn % 3).call()).isTrue();
            }
        } finally {
            threads.shutdown();
            for (SimulatedIridium gateway : gateways) gateway.close();
        }
        Rig.eventually(() ->
                assertThat(nodes.sum("dataswitch_telegrams_delivered_total")).isEqualTo(30));
        assertThat(nodes.sum("dataswitch_telegrams_dropped_total", "reason=duplicate"))
                .isEqualTo(90);
    }

    @FunctionalInterface
    private interface Unit {
        void report(int node, int latitude) throws IOException;
    }

    private static void assertEventOutlivesNode(
            NodeProcesses nodes, PostgresServer database, MlpClient.Inbox inbox, Unit unit) throws Exception {
        unit.report(1, 5);
        Rig.eventually(() -> assertThat(nodes.sum("dataswitch_location_radios"))
                .as("the vehicle and the satellite unit, on each node")
                .isEqualTo(6));
        new MlpClient(nodes.adminPort(1), "ab").subscribe(MlpClient.msids("V1") + """
                <tlrr_event><change_area type="MS_ENTERING" loc_estimates="TRUE"><target_area><shape><CircularArea>
                <coord><X>1 00 00N</X><Y>1 00 00E</Y></coord><radius>1000</radius>
                </CircularArea></shape></target_area><no_of_reports>9</no_of_reports></change_area></tlrr_event>""");
        unit.report(1, 1);
        assertThat(inbox.next().toString()).contains("CHANGE_AREA");
        unit.report(1, 5);
        Rig.eventually(() -> assertThat(database.number(
                        "SELECT COUNT(*) FROM mlp_subscription WHERE progress = '1' AND seen LIKE '% '"))
                .isOne());
        int watcher = nodes.nodeWith("dataswitch_mlp_pushes_total");

        nodes.kill(watcher);
        unit.report(watcher % 3 + 1, 1);

        assertThat(inbox.next().toString()).contains("CHANGE_AREA");
    }
}
