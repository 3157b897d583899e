package dataswitch.node.benchmark;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.ReceivedMessage;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.channels.Selector;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares the clients' API with Kannel and Mosquitto, from Debian's packages, and measures what idle clients cost. */
class ClientsBenchmark {
    private static final int IN_FLIGHT = 1000;
    private static final int IDLE_CLIENTS = 5000;

    private static final String SENDSMS = """
            GET /cgi-bin/sendsms?username=bench&password=bench&from=40404&to=%s&text=%s HTTP/1.1\r
            Host: 127.0.0.1\r
            \r
            """.formatted(HttpLoad.PHONE, NumberedBodies.BLANK);

    private static final String TELEGRAM =
            "{\"to\":\"%s 101\",\"text\":\"%s\"}".formatted(HttpLoad.PHONE, NumberedBodies.BLANK);
    private static final String POST = """
            POST /v1/telegrams HTTP/1.1\r
            Host: 127.0.0.1\r
            Authorization: Bearer %s\r
            Content-Type: application/json\r
            Content-Length: %s\r
            \r
            %s""".formatted(AppClient.tokenOf("sender"), TELEGRAM.length(), TELEGRAM);

    /** Its defaults would allow only 20 messages in flight. */
    private static final String MOSQUITTO = """
            listener %s 127.0.0.1
            allow_anonymous true
            max_inflight_messages %s
            max_queued_messages 100000
            set_tcp_nodelay %s
            """;

    @TempDir
    Path folder;

    private final int apiPort = FreePorts.free();
    private final int peerPort = FreePorts.free();
    private final NumberedBodies throughPeer = new NumberedBodies();
    private final NumberedBodies throughSwitch = new NumberedBodies();

    /** A telegram counts when it reaches the SMS centre, which tells the relays apart by their sender's number. */
    @Test
    @SuppressWarnings("try") // The centre only has to run.
    void httpToSmpp() throws IOException, InterruptedException {
        int centrePort = FreePorts.free();
        try (SimulatedSmsc centre = SimulatedSmsc.start(Rig.endpoint("127.0.0.1", centrePort), this::atCentre);
                Bench bench = new Bench(folder);
                HttpLoad toKannel = new HttpLoad(peerPort, SENDSMS, throughPeer);
                HttpLoad toNode = new HttpLoad(apiPort, POST, throughSwitch)) {
            Bench.Relay node = bench.node("dataswitch", clients(List.of("sender")) + """
                    links.out { type = smpp, system-id = a, password = b, window = 100, connect = "127.0.0.1:%s" }
                    applications.bench.gateways.101 {
                      service = sms, link = out, subscribers = "*", number = "40405",
                      request-reports = off, source-header = off }
                    """.formatted(centrePort), "");
            Turns turns = new Turns();
            turns.add(throughPeer, toKannel, kannel(bench, centrePort));
            turns.add(throughSwitch, toNode, node);
            // The JIT compiler counts calls, so this slower traffic needs a longer warm-up.
            turns.warmUpAndPin(bench, IN_FLIGHT, 20);
            turns.compare("HTTP to SMPP on " + HttpLoad.CONNECTIONS + " connections", IN_FLIGHT);
            awaitDelivered(node, 101, throughSwitch.sent());
        }
    }

    private void atCentre(ReceivedMessage message) {
        (message.from().endsWith("40404") ? throughPeer : throughSwitch)
                .onArrival(message.content().toArray(), 0);
    }

    private Bench.Relay[] kannel(Bench bench, int centrePort) throws IOException {
        int admin = FreePorts.free();
        String settings = KannelSettings.core(admin)
                + KannelSettings.sendsms(peerPort)
                + KannelSettings.centre("out", centrePort);
        Bench.Relay bearerbox = bench.peer("Kannel", settings, "/usr/sbin/bearerbox", "-v", "4");
        // An smsbox ends if it finds no bearerbox.
        Rig.eventually(() ->
                assertThat(Http.get(admin, "/status.txt?password=bench").body()).contains("(online"));
        Bench.Relay smsbox = bench.peer("smsbox", settings, "/usr/sbin/smsbox", "-v", "4");
        Rig.eventually(() ->
                assertThat(Http.get(admin, "/status.txt?password=bench").body()).contains("smsbox:"));
        return new Bench.Relay[] {bearerbox, smsbox};
    }

    /**
     * Measures two windows, since a large window favours a relay that works in batches. Mosquitto writes each packet by
     * itself, so it may be faster when Nagle's algorithm joins them. Judge by the faster Mosquitto.
     */
    @Test
    void webSocketToWebSocket() throws IOException, InterruptedException {
        int naglePort = FreePorts.free();
        NumberedBodies withNagle = new NumberedBodies();
        try (Bench bench = new Bench(folder)) {
            Bench.Relay node = bench.node("dataswitch", clients(List.of("sender", "receiver")), "");
            Bench.Relay noDelay = mosquitto(bench, "Mosquitto", MOSQUITTO.formatted(peerPort, IN_FLIGHT, true));
            Bench.Relay nagle =
                    mosquitto(bench, "Mosquitto with Nagle", MOSQUITTO.formatted(naglePort, IN_FLIGHT, false));
            try (StreamLoad toNoDelay = new StreamLoad(peerPort, new MqttMessages(), throughPeer);
                    StreamLoad toNagle = new StreamLoad(naglePort, new MqttMessages(), withNagle);
                    StreamLoad toNode = new StreamLoad(apiPort, new WebSocketMessages(), throughSwitch)) {
                Turns turns = new Turns();
                turns.add(throughPeer, toNoDelay::run, noDelay);
                turns.add(withNagle, toNagle::run, nagle);
                turns.add(throughSwitch, toNode::run, node);
                turns.warmUpAndPin(bench, IN_FLIGHT, 7);
                for (int inFlight : List.of(IN_FLIGHT, 100)) {
                    turns.compare("Acknowledged stream with " + inFlight + " in flight", inFlight);
                }
                awaitDelivered(node, 8000, throughSwitch.sent());
            }
        }
    }

    private static Bench.Relay mosquitto(Bench bench, String name, String settings) throws IOException {
        Bench.Relay broker = bench.peer(name, settings, "/usr/sbin/mosquitto", "-c");
        broker.process().awaitOutput(" running");
        return broker;
    }

    @Test
    void idleClients() throws IOException, InterruptedException {
        List<String> names =
                IntStream.range(0, IDLE_CLIENTS).mapToObj(i -> "unit" + i).toList();
        Map<Wire, String> streams = new LinkedHashMap<>();
        try (Bench bench = new Bench(folder);
                Selector selector = Selector.open()) {
            Bench.Relay node = bench.node("dataswitch", clients(names), "-Xmx512m");
            long unconnectedMib = Bench.liveHeapMib(node.process(), node.adminPort());
            for (String name : names) {
                Wire wire = new Wire(apiPort, selector, 1024);
                streams.put(wire, name);
                WebSocketMessages.open(wire, selector, name);
            }
            long idleMib = Bench.liveHeapMib(node.process(), node.adminPort());
            long startNs = System.nanoTime();
            sendOneToEach(names);
            receiveOneAtEach(streams, selector);
            awaitDelivered(node, 8000, IDLE_CLIENTS);
            Bench.result(
                    "%,d idle clients: each got its telegram and acknowledged it, all in %,d ms",
                    IDLE_CLIENTS, NANOSECONDS.toMillis(System.nanoTime() - startNs));
            Bench.result(
                    "%,d idle clients, -Xmx512m: live heap %d MiB unconnected, %d MiB connected, %d MiB after"
                            + " the telegrams",
                    IDLE_CLIENTS, unconnectedMib, idleMib, Bench.liveHeapMib(node.process(), node.adminPort()));
        } finally {
            for (Wire wire : streams.keySet()) wire.close();
        }
    }

    private void sendOneToEach(List<String> names) {
        AppClient sender = AppClient.named(names.get(0), apiPort, UnaryOperator.identity());
        for (int from = 0; from < names.size(); from += 1000) {
            String batch = names.stream()
                    .skip(from)
                    .limit(1000)
                    .map(name -> WebSocketMessages.telegramTo(name, "for " + name))
                    .collect(joining(",", "[", "]"));
            assertThat(sender.post(batch).status()).isEqualTo(202);
        }
    }

    private static void receiveOneAtEach(Map<Wire, String> streams, Selector selector) throws IOException {
        Map<Wire, String> waiting = new HashMap<>(streams);
        long deadlineNs = System.nanoTime() + Rig.TIMEOUT.toNanos();
        while (!waiting.isEmpty() && System.nanoTime() - deadlineNs < 0) {
            for (Wire wire : Wire.readReady(selector)) {
                for (String item = WebSocketMessages.take(wire); item != null; item = WebSocketMessages.take(wire)) {
                    assertThat(item).contains("\"for " + waiting.remove(wire) + "\"");
                    WebSocketMessages.acknowledge(wire, item);
                }
                wire.flush();
            }
        }
        assertThat(waiting.values()).as("clients without their telegram").isEmpty();
    }

    private String clients(List<String> names) {
        return """
                client-api.listen = "127.0.0.1:%s"
                applications.bench {
                  gateways.8000 { service = app, subscribers = "*" }
                  %s
                }
                """.formatted(apiPort, AppClient.settingsOf(names.toArray(String[]::new)));
    }

    /** A client's telegram counts as delivered only when the switch has its acknowledgement. */
    private static void awaitDelivered(Bench.Relay node, int gateway, long count) {
        Rig.eventually(() -> {
            Metrics metrics = Metrics.scrape(node.adminPort());
            assertThat(metrics.delivered(gateway)).as("delivered").isEqualTo(count);
            metrics.assertLedgerBalances();
        });
    }
}
