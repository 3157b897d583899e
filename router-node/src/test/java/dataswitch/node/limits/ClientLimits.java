package dataswitch.node.limits;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.AppStream;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;

/** The limits of clients. */
final class ClientLimits {
    private static final String HEAD = " HTTP/1.1\r\nAuthorization: Bearer " + AppClient.tokenOf("cad") + "\r\n";
    private static final String UPGRADE =
            "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key:"
                    + " AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";

    static final List<Limit> ALL = List.of(
            new Limit("Large requests being read", ClientLimits::manyLargeRequests),
            new Limit("WebSockets of one client", ClientLimits::manyStreams),
            new Limit(
                    List.of(
                            "Time to send a request",
                            "Time to give a token on a WebSocket",
                            "Time in which a WebSocket is not read",
                            "Time to acknowledge on a WebSocket"),
                    ClientLimits::times));

    private ClientLimits() {}

    private static AppClient open(SmallNode node) throws IOException {
        node.reload("dataswitch { client-api.listen = \"127.0.0.1:$CLIENTS\", applications.fleet { gateways.8000 {"
                + " service = app, subscribers = \"*\", queue.max-bytes = 16MiB }\n"
                + AppClient.settingsOf("dispatch", "cad") + "} }");
        return AppClient.named("dispatch", node.port("$CLIENTS"), node::fill);
    }

    private static void manyLargeRequests(SmallNode node) throws Exception {
        AppClient dispatch = open(node);
        node.expectRise(
                () -> {
                    for (int i = 0; i < 300; i++) {
                        node.connect(
                                "127.0.0.2",
                                "$CLIENTS",
                                "POST /v1/telegrams" + HEAD + "Content-Length: 1000000\r\n\r\n" + " ".repeat(900_000));
                    }
                },
                "dataswitch_client_problems_total",
                "reason=unavailable");
        dispatch.send("{'to': '127.0.0.9 $UDP', 'text': 'a small request still goes'}");
    }

    private static void manyStreams(SmallNode node) throws Exception {
        AppClient dispatch = open(node);
        for (int i = 0; i < 256; i++) {
            assertThat(SmallNode.line(node.connect("127.0.0.2", "$CLIENTS", "GET /v1/stream" + HEAD + UPGRADE)))
                    .contains("101");
        }
        try (AppStream oneMore = dispatch.withToken(AppClient.tokenOf("cad")).stream()) {
            assertThat(oneMore.next().get("reason").asText()).isEqualTo("too-many-connections");
        }
        node.endRow();
        Rig.eventually(() ->
                assertThat(node.metrics().sum("dataswitch_client_streams")).isZero());
    }

    /** The times run side by side. */
    private static void times(SmallNode node) throws Exception {
        AppClient dispatch = open(node);
        AppStream lazy = node.own(dispatch.stream());
        dispatch.send("{'to': 'dispatch 8000', 'text': 'x'}");
        JsonNode unacknowledged = lazy.next();
        Socket slow = node.connect("127.0.0.2", "$CLIENTS", "POST /v1/telegrams" + HEAD + "Content-Length: 2\r\n\r\n{");
        AppStream anonymous = node.own(dispatch.withToken("").stream());
        node.expectRise(
                () -> {
                    node.connect("127.0.0.2", "$CLIENTS", "GET /v1/stream" + HEAD + UPGRADE);
                    for (int i = 0; i < 200; i++) {
                        dispatch.send("{'to': 'cad 8000', 'text': '" + "x".repeat(60_000) + "'}");
                    }
                },
                "dataswitch_client_problems_total",
                "reason=slow-reader");

        assertThat(SmallNode.line(slow)).contains("408");
        assertThat(anonymous.closeStatus()).isEqualTo(1008);
        assertThat(lazy.next(Duration.ofSeconds(60))).isEqualTo(unacknowledged);
        assertThat(dispatch.withToken(AppClient.tokenOf("cad")).take(200)).hasSize(200);
    }
}
