package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/**
 * A test with the clients dispatch and cad on gateway {@code $C}, UDP gateway {@code $A}, and the clients' address on
 * port {@code $D}.
 */
public abstract class WithClients extends WithTetra {
    protected AppClient dispatch;
    protected AppClient cad;

    @BeforeEach
    void makeClients() {
        dispatch = client("dispatch");
        cad = client("cad");
    }

    protected static AppClient client(String name) {
        return AppClient.named(name, rig.d(), rig::fill);
    }

    /**
     * {@code top} goes into the block {@code dataswitch}, and {@code fleet} into the application. They may override
     * what is given here.
     */
    protected static String settings(String top, String fleet) {
        return """
        node.drain-time = 0s
        client-api = ${api}
        applications.fleet {
          gateways { $A = ${udp}, $C { service = app, subscribers = "*" } }
          clients = ${clients}
        }
        %s
        applications.fleet { %s }""".formatted(top, fleet);
    }

    /** Returns when this node has the clients' inboxes, and so knows when a queue is full. */
    protected void configure(String top, String fleet) {
        rig.configure(settings(top, fleet));
        Rig.eventually(() -> Stream.of(dispatch, cad)
                .forEach(client -> assertThat(client.get("/v1/inbox").status()).isNotEqualTo(503)));
    }

    /** Asserts the values of an item's fields, which are joined by spaces. */
    protected static void assertFields(JsonNode json, String names, String values) {
        assertThat(AppClient.fields(json, names.split(" "))).as(json.toString()).isEqualTo(rig.fill(values));
    }
}
