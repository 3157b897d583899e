package dataswitch.node.demo;

import dataswitch.protocol.Endpoint;
import java.io.PrintWriter;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The demo's client of the HTTP API, which the user plays with curl or with an example. */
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

    private final String token;

    DemoClient() {
        byte[] random = new byte[12];
        new SecureRandom().nextBytes(random);
        token = HexFormat.of().formatHex(random);
    }

    String configuration(Endpoint listen) {
        return SETTINGS.formatted(listen, token);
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
