package dataswitch.node.clients;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.NodeProcesses;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import dataswitch.node.rig.WithClients;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** Clients by MQTT, against Mosquitto. */
class MqttInterop extends WithClients {
    private static final String SCADA = "clients.scada.mqtt { link = broker, topic = \"fleet/scada\" }\n";
    private static final String PLANT = "clients.plant.mqtt { link = broker, topic = \"fleet/plant\" }\n";

    private final Queue<String> log = new ConcurrentLinkedQueue<>();
    private Path folder;
    private Mosquitto broker;

    @BeforeAll
    static void aNodeWithoutTheLinkHasNoThreadOfTheLibrary() {
        assertThat(threadNames()).noneMatch(name -> name.contains("mqtt") || name.startsWith("Rx"));
    }

    private static List<String> threadNames() {
        return Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
    }

    @BeforeEach
    void watchLog(@TempDir Path temporary) {
        folder = temporary;
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                log.add(event.getFormattedMessage());
            }
        };
        appender.start();
        Logger root = (Logger) LoggerFactory.getLogger("ROOT");
        root.addAppender(appender);
        rig.own(() -> root.detachAppender(appender));
    }

    @AfterEach
    void stopBroker() {
        if (broker != null) broker.close();
        assertThat(rig.metrics().sum("dataswitch_internal_failures_total")).isZero();
    }

    private static String linkTo(int port, String more) {
        return "links.broker { type = mqtt, connect = \"127.0.0.1:" + port + "\"\n" + more + " }\n";
    }

    private String link(String more) {
        return linkTo(broker.port(), more);
    }

    private void connect(String top, String fleet) {
        configure(top, fleet);
        awaitLinkUp(1);
    }

    private static void awaitLinkUp(int up) {
        rig.awaitMetric(it -> it.sum("dataswitch_link_up", "link=broker"), up);
    }

    private static void awaitCause(String cause) {
        Rig.eventually(
                () -> assertThat(new Operator(rig, "").get("/links").toString()).contains(cause));
    }

    private void awaitLog(String text) {
        Rig.eventually(() -> assertThat(log).anyMatch(line -> line.contains(text)));
    }

    private static List<String> numbers(int from, int to) {
        return IntStream.range(from, to).mapToObj(String::valueOf).toList();
    }

    private static String telegrams(String to, List<String> texts, String separator) {
        return texts.stream()
                .map(text -> rig.fill("{'to': '" + to + "', 'text': '" + text + "'}"))
                .collect(joining(separator));
    }

    private static List<String> textsOf(List<JsonNode> items) {
        return items.stream().map(item -> item.path("text").asText()).toList();
    }

    private void publishTexts(String client, String... texts) throws Exception {
        broker.publish("fleet/" + client + "/send", telegrams("dispatch $C", List.of(texts), "\n"));
    }

    private void expectTexts(String... texts) {
        assertThat(textsOf(dispatch.take(texts.length))).containsExactly(texts);
    }

    @Test
    void anEmergencyReachesTheInboxTopic() throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader inbox = broker.read("fleet/scada/inbox");
        connect(link(""), SCADA + "gateways.$A.handler = lip, locations.events-to = \"scada $C\"");
        rig.udp("127.0.0.2", rig.a()).send(LipRadio.shortReport(new Position(-33.9, 18.43), LipRadio.EMERGENCY));
        assertFields(inbox.await(2).get(1), "event radio", "emergency-raised 127.0.0.2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "version = 3.1.1"})
    void telegramsGoBothWaysInOrderWithReceipts(String version) throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader inbox = broker.read("fleet/scada/inbox");
        connect(link(version), SCADA);
        assertThat(broker.process().output())
                .contains("as dataswitch-broker (" + (version.isEmpty() ? "p5" : "p2") + ", c0");

        dispatch.post("[" + telegrams("scada $C", numbers(0, 600), ",") + "]");
        publishTexts("scada", numbers(0, 600).toArray(String[]::new));

        assertThat(textsOf(inbox.await(600))).isEqualTo(numbers(0, 600));
        assertThat(textsOf(dispatch.take(600))).isEqualTo(numbers(0, 600));

        broker.publish("fleet/scada/send", rig.fill("{'to': 'dispatch $C', 'text': 'x', 'reference': 'r'}"));
        assertFields(dispatch.take(), "from text", "scada $C x");
        assertFields(inbox.await(601).get(600), "type reference state", "receipt r received");
        dispatch.send("{'to': 'scada $C', 'text': 'y', 'reference': 's'}");
        assertFields(dispatch.take(), "type reference state", "receipt s sent");
    }

    @Test
    void badMessagesGetProblemsAndHoldUpNothing() throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader problems = broker.read("fleet/scada/problems");
        Mosquitto.Reader inbox = broker.read("fleet/scada/inbox");
        connect(link(""), SCADA);
        broker.publish("fleet/scada/send", "{'to': ");
        broker.publish("fleet/scada/send", "x".repeat((1 << 20) + 1));
        broker.publish("fleet/scada/send", "x".repeat(3 << 20));
        broker.publish("fleet/scada/send", "{'ids': []}");
        broker.publish(
                "fleet/scada/send",
                rig.fill("[{'to': '1 9', 'text': 'x', 'reference': 'r'}, {'to': 'dispatch $C', 'text': 'good'}]"));

        expectTexts("good");
        assertThat(problems.await(4))
                .map(it -> AppClient.fields(it, "status", "reason", "reference"))
                .containsExactly("400 malformed", "413 too-long", "400 malformed", "422 unknown-port r");
        assertFields(inbox.await(1).get(0), "type reference state", "receipt r dropped");
        rig.awaitMetric(it -> it.sum("dataswitch_client_problems_total", "reason=malformed"), 2);
        rig.awaitMetric(it -> it.sum("dataswitch_client_problems_total", "reason=unknown-port"), 1);
    }

    @Test
    void aBacklogThatIsLargerThanTheBoundIsReadInParts() throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader problems = broker.read("fleet/scada/problems");
        connect(link(""), SCADA);
        // The client stays. Without it the link might end the subscription, and the broker would keep nothing.
        configure(linkTo(rig.b(), ""), SCADA);
        awaitLinkUp(0);
        broker.publish("fleet/scada/send", ("x".repeat(1_500_000) + "\n").repeat(30));
        publishTexts("scada", "last");

        connect(link(""), SCADA);

        expectTexts("last");
        problems.await(30);
        assertThat(broker.process().output().lines().filter(line -> line.contains(" as dataswitch-broker ")))
                .as("connections")
                .hasSize(2);
    }

    @Test
    void aFullStoreHoldsMessagesAtTheBrokerAndGivesNoReceiptForATry() throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader inbox = broker.read("fleet/scada/inbox");
        String stored = "gateways.$B { service = tcp, listen = \"127.0.0.1\", subscribers = \"127.0.0.3\","
                + " store-and-forward = 1h }\n";
        connect(link("") + "store.max-size = 1100", SCADA + PLANT + stored);

        broker.publish(
                "fleet/scada/send",
                numbers(0, 5).stream()
                        .map(n -> rig.fill("{'to': '127.0.0.3 $B', 'text': '" + n + "', 'reference': '" + n + "'}"))
                        .collect(joining("\n")));
        awaitLog("wait at the broker, because of store-full");
        publishTexts("plant", "another client");
        expectTexts("another client");
        assertThat(broker.process()
                        .output()
                        .lines()
                        .filter(line -> line.contains("Received PUBACK from dataswitch-broker"))
                        .count())
                .isLessThan(5);

        rig.tcp("127.0.0.3", rig.b())
                .expect(numbers(0, 5).stream().map(n -> "<scada $C>" + n).toArray(String[]::new));
        assertThat(inbox.await(5))
                .map(it -> AppClient.fields(it, "reference", "state"))
                .isEqualTo(numbers(0, 5).stream().map(n -> n + " sent").toList());
    }

    @Test
    void whatComesWhileTheLinkOrTheBrokerIsDownArrivesButARetainedMessageDoesNotComeAgain() throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader inbox = broker.read("fleet/scada/inbox");
        connect(link(""), SCADA);
        broker.publish("fleet/scada/send", telegrams("dispatch $C", List.of("retained"), ""), "-r");
        expectTexts("retained");

        configure(linkTo(rig.b(), ""), SCADA);
        awaitLinkUp(0);
        publishTexts("scada", numbers(0, 100).toArray(String[]::new));
        broker.stop();
        configure(link(""), SCADA);
        dispatch.post("[" + telegrams("scada $C", numbers(0, 3), ",") + "]");
        broker.start();
        assertThat(textsOf(dispatch.take(100))).isEqualTo(numbers(0, 100));
        assertThat(textsOf(inbox.await(3))).isEqualTo(numbers(0, 3));
        awaitLog("ignores the retained message");

        broker.stop();
        awaitLinkUp(0);
        broker.start();
        publishTexts("scada", "last");
        expectTexts("last");
    }

    @Test
    void aReloadAddsMovesAndRemovesClientsAndAPausedLinkOnlyReceives() throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader inbox = broker.read("fleet/+/inbox");
        connect(link(""), SCADA);

        configure(link(""), PLANT);
        broker.process().awaitOutput("dataswitch-broker 1 fleet/plant/send");
        publishTexts("scada", "removed");
        publishTexts("plant", "added");
        assertFields(dispatch.take(), "from text", "plant $C added");

        configure(link(""), PLANT.replace("fleet/plant", "fleet/works"));
        broker.process().awaitOutput("dataswitch-broker 1 fleet/works/send");
        new Operator(rig, "").post("/links/broker/pause");
        rig.awaitMetric(it -> it.sum("dataswitch_link_paused"), 1);
        dispatch.send("{'to': 'plant $C', 'text': 'held'}");
        publishTexts("plant", "old topic");
        publishTexts("works", "moved");
        expectTexts("moved");
        assertThat(broker.process().output()).doesNotContain("Received PUBLISH from dataswitch-broker");
        new Operator(rig, "").post("/links/broker/resume");
        assertThat(textsOf(inbox.await(1))).containsExactly("held");

        configure("", "");
        Rig.eventually(() -> assertThat(threadNames()).noneMatch(name -> name.contains("mqtt")));
    }

    @Test
    void anItemThatTheBrokerForbidsWaitsAndOneThatIsTooLargeIsDropped() throws Exception {
        Files.writeString(folder.resolve("acl"), "topic read #\n");
        broker = new Mosquitto(folder, "acl_file acl\nmax_packet_size 2000");
        Mosquitto.Reader inbox = broker.read("fleet/scada/inbox");
        connect(link(""), SCADA);

        dispatch.send("{'to': 'scada $C', 'text': 'first'}");
        awaitLog("has refused an item on fleet/scada/inbox, which is tried again: not-authorized");
        Files.writeString(folder.resolve("acl"), "topic readwrite #\n");
        broker.process().signal("HUP");
        dispatch.post("[" + telegrams("scada $C", List.of("x".repeat(3000), "last"), ",") + "]");

        assertThat(textsOf(inbox.await(2))).containsExactly("first", "last");
        rig.awaitDropped(rig.c(), "send-failed", 1);
    }

    @Test
    void tlsChecksTheCertificateAndTheHostNameAndTheBrokerChecksTheLogin() throws Exception {
        ServerKeys keys = ServerKeys.in(folder);
        broker = new Mosquitto(folder, Mosquitto.secureListener(folder, rig.b(), keys, "right-password"));
        String login = "tls = on, user = switch, password = right-password\n";
        String trusted = login + "ca-file = \"" + keys.certificate() + "\"\n";

        configure(linkTo(rig.b(), login), SCADA);
        awaitCause("unable to find valid certification path");
        configure(linkTo(rig.b(), trusted).replace("127.0.0.1", "127.0.0.2"), SCADA);
        awaitCause("No subject alternative names matching");
        configure(linkTo(rig.b(), trusted.replace("right-password", "wrong-password")), SCADA);
        awaitCause("the broker has refused the connection: not-authorized");
        connect(linkTo(rig.b(), trusted + "version = 3.1.1"), SCADA);
        configure(linkTo(rig.b(), trusted), SCADA);
        broker.process().awaitOutput("(p5, c0, k15, u'switch')");

        publishTexts("scada", "secure");
        expectTexts("secure");
        assertThat(log).noneMatch(line -> line.contains("-password"));
    }

    /** Mosquitto cannot be made to refuse MQTT 5, or to withhold one PUBACK. */
    @Test
    void anOldBrokerGetsVersion3AndAnItemWithoutPubackComesAgainUnderItsId() throws Exception {
        ServerSocket server = rig.own(new ServerSocket(rig.b(), 5, InetAddress.getLoopbackAddress()));
        server.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        configure(linkTo(rig.b(), ""), SCADA);
        dispatch.send("{'to': 'scada $C', 'text': 'twice'}");
        int packetIdAt = 2 + "fleet/scada/inbox".length();
        Bytes first;
        try (Socket socket = acceptVersion3(server)) {
            first = readPacket(socket).drop(packetIdAt + 2);
            awaitLog("has refused the subscription to fleet/scada/send");
        }
        assertThat(rig.metrics().queued(rig.c())).isOne();

        try (Socket socket = acceptVersion3(server)) {
            Bytes second = readPacket(socket);
            assertThat(second.drop(packetIdAt + 2)).isEqualTo(first);
            socket.getOutputStream()
                    .write(Bytes.hex("4002")
                            .concat(second.slice(packetIdAt, packetIdAt + 2))
                            .toArray());
            rig.awaitMetric(it -> it.delivered(rig.c()), 1);
        }
    }

    /** Refuses MQTT 5, accepts 3.1.1, and refuses the subscription. */
    private static Socket acceptVersion3(ServerSocket server) throws IOException {
        Socket refused = rig.own(server.accept());
        assertThat(readPacket(refused).at(6)).isEqualTo(5);
        refused.getOutputStream().write(Bytes.hex("20020001").toArray());
        Socket socket = server.accept();
        assertThat(readPacket(socket).at(6)).isEqualTo(4);
        socket.getOutputStream().write(Bytes.hex("20020000").toArray());
        Bytes packetId = readPacket(socket).slice(0, 2);
        socket.getOutputStream()
                .write(Bytes.hex("9003").concat(packetId).concat(Bytes.of(0x80)).toArray());
        return socket;
    }

    /** Returns what follows the fixed header. The packet has under 16 KiB. */
    private static Bytes readPacket(Socket socket) throws IOException {
        socket.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        InputStream in = socket.getInputStream();
        in.skipNBytes(1);
        int low = in.read();
        return Bytes.wrap(in.readNBytes(low < 128 ? low : low - 128 + 128 * in.read()));
    }

    @Test
    void anotherNodeTakesOverWhenTheNodeWithTheLinkIsKilled() throws Exception {
        broker = new Mosquitto(folder, "");
        Mosquitto.Reader inbox = broker.read("fleet/scada/inbox");
        try (NodeProcesses nodes = new NodeProcesses(folder)) {
            for (int node = 1; node <= 3; node++) {
                nodes.write(
                        node,
                        nodes.seeds() + link("") + "client-api.listen = \"$HOST:" + rig.d() + "\"\n"
                                + "applications.fleet { gateways.8000 { service = app, subscribers = \"*\" }\n" + SCADA
                                + "}");
            }
            nodes.start(1, 2, 3);
            nodes.awaitSettled();
            int holder = nodes.nodeWith("dataswitch_link_up", "link=broker");
            assertThat(nodes.sum("dataswitch_link_up", "link=broker")).isOne();
            broker.publish("fleet/scada/send", telegrams("scada 8000", numbers(0, 50), "\n"));
            assertThat(textsOf(inbox.await(50))).isEqualTo(numbers(0, 50));
            Rig.eventually(() -> assertThat(nodes.sum("dataswitch_telegrams_delivered_total"))
                    .isEqualTo(50));

            nodes.kill(holder);
            broker.publish("fleet/scada/send", telegrams("scada 8000", numbers(50, 100), "\n"));

            nodes.nodeWith("dataswitch_link_up", "link=broker");
            assertThat(textsOf(inbox.await(100))).isEqualTo(numbers(0, 100));
        }
    }
}
