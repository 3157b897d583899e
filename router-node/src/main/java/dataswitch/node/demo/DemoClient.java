package dataswitch.node.demo;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;

/** The demo's client of the HTTP API, which sends one text in the tour. Then the user plays it. */
final class DemoClient {
    static final int PREFERRED_PORT = 8081;

    private static final String SETTINGS = """
              # The origins are those of "python3 -m http.server", for the example page.
              client-api { listen = "%s", origins = ["http://127.0.0.1:8000", "http://localhost:8000"] }
              applications.fleet {
                gateways.8000 { service = app, subscribers = ["cad"] }
                clients.cad.token = "%s"
              }
            """;

    /**
     * The receipt is acknowledged, or the next run would show it again. The pause is for an inbox that holds an older
     * item: the read would return that item at once, before the new receipt has come.
     */
    private static final String COMMAND = """
            $CURL $API/telegrams -d '{"to": "$TO", "text": "Hello from curl", "reference": "job-1"}' \
            && sleep 1 && inbox=$($CURL '$API/inbox?wait=10s') && printf '%s\\n' "$inbox" \
            && $CURL $API/inbox/ack \
            -d "{\\"ids\\": [$(printf %s "$inbox" | grep -o '"id":"[^"]*"' | cut -d: -f2- | paste -sd, -)]}\"""";

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String token;

    DemoClient() {
        byte[] random = new byte[12];
        new SecureRandom().nextBytes(random);
        token = HexFormat.of().formatHex(random);
    }

    String configuration(Endpoint listen) {
        return SETTINGS.formatted(listen, token);
    }

    /** Returns the telegram's id. {@code destination} is a subscriber and a port. */
    String send(DemoPeers peers, Endpoint listen, String destination) throws IOException, InterruptedException {
        String body =
                "{\"to\": \"%s\", \"text\": \"Job 17: Dock Road\", \"reference\": \"job-17\"}".formatted(destination);
        peers.say("cad", "posts", body);
        return call(listen, "telegrams", body).path("id").asText();
    }

    void expectReceipt(DemoPeers peers, Endpoint listen) throws IOException, InterruptedException {
        JsonNode receipt = call(listen, "inbox?wait=10s", "").at("/items/0");
        if (receipt.isMissingNode()) throw new IOException("The client got no receipt.");
        peers.say(
                "cad",
                "gets",
                "a receipt for " + receipt.path("reference").asText() + ": "
                        + receipt.path("state").asText());
        call(listen, "inbox/ack", "{\"ids\": [" + receipt.get("id") + "]}");
    }

    /** A request without a body is a GET. */
    private JsonNode call(Endpoint listen, String path, String body) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://" + listen + "/v1/" + path))
                .header("Authorization", "Bearer " + token)
                .timeout(Duration.ofSeconds(20));
        if (!body.isEmpty()) request.POST(HttpRequest.BodyPublishers.ofString(body));
        HttpResponse<String> answer = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() >= 300) throw new IOException("The client was refused: " + answer.body());
        return Json.MAPPER.readTree(answer.body());
    }

    /** {@code destination} is a subscriber and a port. */
    void printHints(PrintWriter out, Endpoint listen, String destination) {
        out.println("Text " + destination + " as the client cad, show the receipt, and acknowledge it:");
        out.println("  "
                + COMMAND.replace("$CURL", "curl -sS -H 'Authorization: Bearer " + token + "'")
                        .replace("$API", "http://" + listen + "/v1")
                        .replace("$TO", destination));
        out.println();
        out.println("The examples in docs/examples/clients need:");
        out.printf("  export DATASWITCH_URL=http://%s DATASWITCH_TOKEN=%s%n%n", listen, token);
    }
}
