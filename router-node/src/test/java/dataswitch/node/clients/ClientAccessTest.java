package dataswitch.node.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.AppStream;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import dataswitch.node.rig.WithClients;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tokens, TLS, and the bounds of the clients' address. */
class ClientAccessTest extends WithClients {
    private static String exchange(String request) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", rig.d())) {
            socket.setSoTimeout((int) Rig.TIMEOUT.toMillis());
            socket.getOutputStream()
                    .write(rig.fill(request).replace("\n", "\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void onlyAClientsTokenIsAcceptedAndOnlyAtTheClientsAddress() {
        configure("admin.tokens.ann { token = \"" + AppClient.tokenOf("ann") + "\", role = admin }", "");

        assertThat(cad.withToken("").get("/v1/inbox").problem()).isEqualTo("401 unauthorized");
        assertThat(client("ann").get("/v1/inbox").problem()).isEqualTo("401 unauthorized");
        assertThat(cad.get("/api/v1/status").problem()).isEqualTo("404 not-found");
        assertThat(cad.get("/v1/telegrams").problem()).isEqualTo("405 wrong-method");
        assertThat(cad.get("/v1/inbox?wiat=5s").problem()).isEqualTo("400 malformed");
        assertThat(new Operator(rig, cad.token()).call("GET", "/status", "").status())
                .isEqualTo(401);
    }

    @Test
    void aTokenIsReplacedWithoutAGapAndTheOldOnesStreamsEnd() throws InterruptedException {
        configure("", "");
        AppClient renewed = cad.withToken(AppClient.tokenOf("new"));
        AppStream old = rig.own(cad.stream());
        configure("", "clients.cad.token = [\"%s\", \"%s\"]".formatted(cad.token(), renewed.token()));
        AppStream fresh = rig.own(renewed.stream());
        CompletableFuture<AppClient.Answer> poll = cad.callLater("GET", "/v1/inbox?wait=60s", "");
        rig.awaitMetric(it -> it.sum("dataswitch_client_connections"), 3);
        assertThat(cad.peek("wait=200ms")).isEmpty();
        assertThat(old.isOpen()).isTrue();

        configure("", "clients.cad.token = \"" + renewed.token() + "\"");

        assertFields(old.next(), "status detail", "401 The token has been revoked.");
        assertThat(old.closeStatus()).isEqualTo(1008);
        assertThat(poll.orTimeout(30, SECONDS).join().problem()).isEqualTo("401 unauthorized");
        dispatch.send("{'to': 'cad $C', 'text': 'x'}");
        assertFields(fresh.take(), "text", "x");
    }

    @Test
    void tlsCarriesHttpAndTheStream(@TempDir Path folder) throws Exception {
        ServerKeys keys = ServerKeys.in(folder);
        rig.configure(settings("client-api.tls { key-store = \"" + keys.store() + "\", password = secret }", ""));
        AppClient secure = new AppClient(
                HttpClient.newBuilder().sslContext(keys.client()).build(),
                URI.create("https://127.0.0.1:" + rig.d()),
                cad.token(),
                rig::fill);

        secure.send("{'to': 'cad $C', 'text': 'x'}");

        assertFields(rig.own(secure.stream()).take(), "text", "x");
        assertThatThrownBy(() -> cad.get("/v1/inbox")).hasCauseInstanceOf(IOException.class);
        assertThat(rig.metrics().sum("dataswitch_internal_failures_total")).isZero();
    }

    @Test
    void theAddressIsOpenOnlyWhileAGatewayHasClients() throws IOException {
        configure("", "");
        assertThat(cad.peek("")).isEmpty();
        assertThat(CommandRun.of("check", "--config", rig.file().toString()).err())
                .isEmpty();
        try (ServerSocket taken = new ServerSocket(rig.b(), 1, InetAddress.getLoopbackAddress())) {
            assertThat(rig.tryToConfigure(
                                    settings("client-api.listen = \"127.0.0.1:" + taken.getLocalPort() + "\"", ""))
                            .orElseThrow())
                    .contains("is in use");
        }
        assertThat(cad.peek("")).isEmpty();

        rig.configure("client-api.listen = \"127.0.0.1:$D\", applications {}");

        assertThat(Http.get(rig.d(), "/v1/openapi.yaml").status()).isZero();
    }

    @Test
    void aRequestThatIsTooLongOrBrokenIsAnsweredAtOnce() throws IOException {
        configure("", "");
        String head = "POST /v1/telegrams HTTP/1.1\nAuthorization: Bearer " + cad.token() + "\n";

        assertThat(exchange(head + "Content-Length: 2000000\n\n"))
                .startsWith("HTTP/1.1 413")
                .contains("\"too-long\"");
        assertThat(exchange(head + "Transfer-Encoding: chunked\n\n100001\n" + "x".repeat(0x100001)))
                .startsWith("HTTP/1.1 413");
        assertThat(exchange(head + "X: " + "x".repeat(9000) + "\n\n")).startsWith("HTTP/1.1 400");
        assertThat(exchange(head.replace("POST /v1/telegrams", "GET /v1/radios/%zz") + "\n"))
                .startsWith("HTTP/1.1 400");
        assertThat(exchange("hello\n\n")).startsWith("HTTP/1.1 400");
        assertThat(cad.post("[" + "{'text': 'x'},".repeat(1000) + "{'text': 'x'}]")
                        .problem())
                .isEqualTo("413 too-long");
        assertThat(rig.metrics().sum("dataswitch_internal_failures_total")).isZero();
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrder() throws IOException {
        configure("", "");
        String headers = " HTTP/1.1\nAuthorization: Bearer " + cad.token() + "\n";

        String answers =
                exchange("GET /v1/inbox?wait=200ms" + headers + "\nGET /v1/radios" + headers + "Connection: close\n\n");

        assertThat(answers).containsSubsequence("{\"items\":[]}", "{\"radios\":[]}");
    }

    @Test
    void neitherStrangersNorOneClientCanTakeAllConnections() throws IOException {
        configure("client-api.max-connections = 10", "");
        for (int i = 0; i < 30; i++) rig.connect("127.0.0.2", rig.d());

        for (int i = 0; i < 8; i++) rig.own(dispatch.stream());

        assertThat(dispatch.get("/v1/inbox").problem()).isEqualTo("429 too-many-connections");
        assertThat(cad.peek("")).isEmpty();
    }
}
