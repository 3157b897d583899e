package dataswitch.node.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.standardwebhooks.Webhook;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.AppStream;
import dataswitch.node.rig.OpenApi;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import dataswitch.node.rig.WithClients;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Webhooks, checked with the library of Standard Webhooks. */
class WebhookTest extends WithClients {
    private static final String SECRET =
            "whsec_" + Base64.getEncoder().encodeToString("0123456789abcdef01234567".getBytes(UTF_8));
    private static final String NEXT_SECRET =
            "whsec_" + Base64.getEncoder().encodeToString("76543210fedcba9876543210".getBytes(UTF_8));

    private record Post(URI uri, HttpHeaders headers, String body) {
        String text() {
            return AppClient.parse(body).get("text").asText();
        }
    }

    private final BlockingQueue<Post> posts = new LinkedBlockingQueue<>();

    /** The statuses of the next answers. After them comes 204. */
    private final Queue<Integer> statuses = new ConcurrentLinkedQueue<>();

    private void listen(HttpServer server) throws IOException {
        server.bind(new InetSocketAddress("127.0.0.1", rig.b()), 0);
        server.createContext("/", exchange -> {
            int status = requireNonNullElse(statuses.poll(), 204);
            posts.add(new Post(
                    exchange.getRequestURI(),
                    HttpHeaders.of(exchange.getRequestHeaders(), (name, value) -> true),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        server.start();
        rig.own(() -> server.stop(0));
    }

    private Post nextPost() throws InterruptedException {
        return requireNonNull(posts.poll(Rig.TIMEOUT.toSeconds(), SECONDS), "no request came");
    }

    private static String webhook(String more) {
        return "clients.cad.webhook { " + more + (more.contains("url") ? "" : "\nurl = \"http://127.0.0.1:$B/in\"")
                + (more.contains("secret") ? "" : "\nsecret = \"" + SECRET + "\"") + " }\n";
    }

    @Test
    void anItemIsSignedWithEachSecretAndItsAnswerIsTheReceipt() throws Exception {
        listen(HttpServer.create());
        configure("", webhook("secret = [\"" + SECRET + "\", \"" + NEXT_SECRET + "\"]"));

        String id = dispatch.send("{'to': 'cad $C', 'text': 'Grüße', 'reference': 'r'}");

        Post post = nextPost();
        new Webhook(SECRET).verify(post.body, post.headers);
        new Webhook(NEXT_SECRET).verify(post.body, post.headers);
        assertThatThrownBy(() -> new Webhook(SECRET).verify(post.body + " ", post.headers))
                .hasMessageContaining("signature");
        OpenApi.CLIENTS.checkEvent("item", AppClient.parse(post.body));
        assertThat(post.headers.firstValue("webhook-id")).contains(id);
        assertFields(dispatch.take(), "reference state", "r received");
        assertThat(cad.get("/v1/inbox").problem()).isEqualTo("409 items-are-pushed");
    }

    @Test
    void anEmergencyReachesAWebhookAndAStream() throws Exception {
        listen(HttpServer.create());
        configure("", webhook("") + "gateways.$A.handler = lip, locations.events-to = [\"cad $C\", \"dispatch $C\"]");
        AppStream stream = rig.own(dispatch.stream());

        rig.udp("127.0.0.2", rig.a()).send(LipRadio.shortReport(new Position(-33.9, 18.43), LipRadio.EMERGENCY));

        for (String event : List.of("emergency", "emergency-raised")) {
            assertFields(AppClient.parse(nextPost().body), "event", event);
            assertFields(stream.next(), "event", event);
        }
    }

    @Test
    void aFailedItemIsTriedAgainBeforeTheNextAndNoRedirectIsFollowed() throws Exception {
        statuses.addAll(List.of(500, 307));
        listen(HttpServer.create());
        configure("", webhook(""));

        dispatch.post("[{'to': 'cad $C', 'text': 'one'}, {'to': 'cad $C', 'text': 'two'}]");

        List<Post> all = List.of(nextPost(), nextPost(), nextPost(), nextPost());
        assertThat(all.stream().map(post -> post.uri + " " + post.text()))
                .containsExactly("/in one", "/in one", "/in one", "/in two");
        assertThat(all.stream()
                        .limit(3)
                        .map(post -> post.headers.firstValue("webhook-id"))
                        .distinct())
                .hasSize(1);
    }

    @Test
    void aReceiverThatHangsDelaysNoOtherClientAndItsItemExpires() throws IOException {
        rig.own(new ServerSocket(rig.b(), 10, InetAddress.getLoopbackAddress()));
        configure("", webhook("timeout = 300ms") + "gateways.$C.queue.max-age = 3s");

        dispatch.send("{'to': 'cad $C', 'text': 'x', 'reference': 'r'}");
        cad.send("{'to': 'dispatch $C', 'text': 'meanwhile'}");

        assertFields(dispatch.take(), "text", "meanwhile");
        assertFields(dispatch.take(), "reference state reason", "r dropped expired");
    }

    @Test
    void httpsNeedsATrustedCertificate(@TempDir Path folder) throws Exception {
        ServerKeys keys = ServerKeys.in(folder);
        HttpsServer server = HttpsServer.create();
        server.setHttpsConfigurator(new HttpsConfigurator(keys.server()));
        listen(server);
        String url = "url = \"https://127.0.0.1:$B/in\"";
        long retried = rig.metrics().sum("dataswitch_webhook_posts_total", "result=retried");
        configure("", webhook(url));
        dispatch.send("{'to': 'cad $C', 'text': 'x'}");
        Rig.eventually(() -> assertThat(rig.metrics().sum("dataswitch_webhook_posts_total", "result=retried"))
                .isGreaterThan(retried));
        assertThat(posts).isEmpty();

        configure("", webhook(url + ", ca-file = \"" + keys.certificate() + "\""));

        assertThat(nextPost().text()).isEqualTo("x");
    }

    @Test
    void traccarGetsPositionsInItsOwnFormAndAnUnknownDeviceHoldsNothingUp() throws Exception {
        statuses.add(400);
        listen(HttpServer.create());
        Peer tracker = rig.udp("127.0.0.2", rig.a());
        configure("", """
        gateways.$A.handler = tracking
        clients.cad.webhook { url = "http://127.0.0.1:$B/?key=1", format = osmand }
        routes = [{ from = "* $A", to = "cad $C" }]""");

        tracker.send("unknown,1,20260301,101500,1,2,0,N\nvan 7,1,20260301,101500,-33.92500,18.42500,18.52,N");

        nextPost();
        Post post = nextPost();
        assertThat(post.body).isEqualTo("id=van+7&timestamp=1772360100&lat=-33.925&lon=18.425&speed=9.989201");
        assertThat(post.uri.getRawQuery()).isEqualTo("key=1&" + post.body);
        rig.awaitDropped(rig.c(), "send-failed", 1);
    }
}
