package dataswitch.node.limits;

import static dataswitch.node.limits.SmallNode.line;
import static dataswitch.node.limits.SmallNode.say;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The limits of the admin address and its API. */
final class HttpLimits {
    private static final int MIB = 1 << 20;
    private static final String WITH_TOKEN = "Authorization: Bearer " + SmallNode.TOKEN + "\r\n";

    static final Limit BODY_TIME = new Limit("Time for a body", HttpLimits::leaveBodiesUnfinished);

    static final List<Limit> ALL = List.of(
            request("Path and query", head("GET /ready?" + "x".repeat(2048), ""), 414),
            request("Headers of a request", head("GET /ready", "A: " + "x".repeat(8200) + "\r\n"), 431),
            request("Headers of a request", head("GET /ready", "A: x\r\n".repeat(65)), 400),
            new Limit("Head of a request", HttpLimits::sendManyLongHeads),
            request("Body of a request", post("/api/v1/explain", "", MIB + 1) + " ".repeat(MIB + 1), 400),
            new Limit("Bodies at once on an address", HttpLimits::sendManyLargeBodies),
            new Limit("Connections to an address", HttpLimits::connectTooOften),
            request("Search text", head("GET /api/v1/drops?subscriber=" + "x".repeat(257), ""), 400),
            request("Entries in an answer", head("GET /api/v1/drops?limit=1001", ""), 400),
            request("Entries in an answer", head("GET /api/v1/routes?limit=10001", ""), 400),
            new Limit("Steps for one trace", HttpLimits::sendFasterThanATraceIsRead),
            new Limit("Traces", HttpLimits::openTooManyTraces),
            new Limit("API requests at once", HttpLimits::askTooMuchAtOnce));

    private HttpLimits() {}

    private static Limit request(String row, String request, int status) {
        return new Limit(row, node -> assertThat(status(open(node, request))).isEqualTo(status));
    }

    private static String head(String start, String headers) {
        return start + " HTTP/1.1\r\nHost: localhost\r\n" + headers + "\r\n";
    }

    private static String post(String path, String headers, int length) {
        return head("POST " + path, headers + "Connection: close\r\nContent-Length: " + length + "\r\n");
    }

    private static Socket open(SmallNode node, String request) throws IOException {
        return node.connect("127.0.0.1", "$ADMIN", request);
    }

    private static List<Socket> open(SmallNode node, int count, String request) throws IOException {
        List<Socket> clients = new ArrayList<>();
        for (int i = 0; i < count; i++) clients.add(open(node, request));
        return clients;
    }

    /** Returns the HTTP status, or 0 if the connection ends without a response. */
    private static int status(Socket client) throws IOException {
        String line = line(client);
        return line.isEmpty() ? 0 : Integer.parseInt(line.split(" ", -1)[1]);
    }

    private static Set<Integer> statuses(List<Socket> clients) throws IOException {
        Set<Integer> statuses = new HashSet<>();
        for (Socket client : clients) statuses.add(status(client));
        return statuses;
    }

    /** Each header is within its own limit, but all the requests together are larger than the heap. */
    private static void sendManyLongHeads(SmallNode node) throws IOException {
        String header = "A: " + "x".repeat(8000) + "\r\n";
        assertThat(statuses(open(node, 600, "GET /ready HTTP/1.1\r\n" + header.repeat(60))))
                .containsOnly(431);
        assertThat(status(open(node, head("GET /ready", header.repeat(4))))).isEqualTo(200);
    }

    /** These requests need no login, and their bodies together are larger than the heap. */
    private static void sendManyLargeBodies(SmallNode node) throws IOException {
        String allButOneByte = post("/mlp", "", MIB) + " ".repeat(MIB - 1);
        List<Socket> clients = open(node, 300, allButOneByte);
        assertThat(status(open(node, post("/mlp", "", 4) + "<a/>")))
                .as("a small one meanwhile")
                .isEqualTo(200);
        for (Socket client : clients) say(client, " ");
        assertThat(statuses(clients)).contains(503).isSubsetOf(200, 503);
        Rig.eventually(() -> assertThat(status(open(node, allButOneByte + " "))).isEqualTo(200));
    }

    /**
     * Each connection holds the largest request head allowed. The test's own HTTP client may have a few connections
     * open already.
     */
    private static void connectTooOften(SmallNode node) throws IOException {
        String ready = head("GET /ready", "");
        String unfinished = "GET /ready HTTP/1.1\r\n" + ("A: " + "x".repeat(7500) + "\r\n").repeat(4);
        List<Socket> served = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            served.add(open(node, ready));
            assertThat(status(served.get(i))).isEqualTo(200);
            say(served.get(i), unfinished);
        }
        open(node, 24, unfinished);
        Socket waiting = open(node, ready);
        SmallNode.assertSilent(waiting);
        for (Socket client : served) client.close();
        assertThat(status(waiting)).isEqualTo(200);
    }

    private static void sendFasterThanATraceIsRead(SmallNode node) throws IOException {
        Socket reader = open(node, head("GET /api/v1/trace", ""));
        StringBuilder events = new StringBuilder();
        Rig.eventually(() -> {
            node.flood(500, i -> "x");
            InputStream in = reader.getInputStream();
            events.append(new String(in.readNBytes(in.available()), UTF_8));
            assertThat(events.indexOf("more traffic than a trace can show")).isPositive();
        });
        reader.close();
        Rig.eventually(
                () -> assertThat(node.metrics().sum("dataswitch_traces_open")).isZero());
    }

    private static void leaveBodiesUnfinished(SmallNode node) throws IOException {
        Socket api = open(node, post("/api/v1/explain", "", 2) + "{");
        Socket mlp = open(node, post("/mlp", "", 2) + "<");
        assertThat(status(api)).isEqualTo(400);
        assertThat(new String(mlp.getInputStream().readAllBytes(), UTF_8)).contains("resid=\"105\"");
    }

    private static void openTooManyTraces(SmallNode node) throws IOException {
        String trace = head("GET /api/v1/trace", WITH_TOKEN);
        List<Socket> readers = open(node, 8, trace);
        Rig.eventually(
                () -> assertThat(node.metrics().sum("dataswitch_traces_open")).isEqualTo(8));
        assertThat(statuses(readers)).containsOnly(200);
        assertThat(status(open(node, trace))).isEqualTo(429);
    }

    private static void askTooMuchAtOnce(SmallNode node) throws IOException {
        List<Socket> clients = open(node, 17, post("/api/v1/explain", WITH_TOKEN, 2) + "{");
        Rig.eventually(() -> assertThat(clients)
                .anySatisfy(client ->
                        assertThat(client.getInputStream().available()).isPositive()));
        for (Socket client : clients) say(client, "}");
        assertThat(statuses(clients)).containsOnly(400, 429);
    }
}
