package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a sender is told about a telegram for a gateway with store and forward, and what then becomes of it. */
class ConfirmationTest extends WithCarriers {
    private static final String DUTY = "duty@depot.example";

    private final Endpoint listen = freeEndpoint();

    private void configure(String storedGateway, String more) {
        rig.configure("""
                links.radio$A { type = smtp, domain = "switch.example", listen = "%s", connect = "127.0.0.1:9" }
                applications.fleet {
                  gateways {
                    $B { service = email, link = radio$A, subscribers = "*" }
                    $C = ${tcp} { source-header = off, store-and-forward = 1h, %s }
                  }
                  %s
                }""".formatted(listen, storedGateway, more));
        tetra.awaitUp("radio", true);
    }

    private String mail(String text) throws IOException {
        return SimulatedMailServer.send(
                listen, DUTY, "desk@switch.example", rig.bytes("X: y\n\n<127.0.0.3 $C>" + text));
    }

    private void expectDelivered(String... texts) {
        rig.tcp("127.0.0.3", rig.c()).expect(texts);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "queue.max-count = 2  | ''",
                "queue.max-bytes = 1100 | ''",
                "'' | rate-limit { per-second = 0.001, burst = 2 }",
                "'' | quotas.$C.telegrams = 2"
            })
    void aBoundRefusesBeforeTheYes(String gateway, String application) throws IOException {
        configure(gateway, application);
        String text = "x".repeat(500);

        assertThat(List.of(mail("1" + text), mail("2" + text), mail("3" + text)))
                .extracting(reply -> reply.substring(0, 3))
                .containsExactly("250", "250", "451");

        expectDelivered("1" + text, "2" + text);
    }

    @Test
    void aDestinationThatAReloadForbidsKeepsItsTelegramsForTheNextReload() throws IOException {
        configure("", "");
        assertThat(mail("kept")).startsWith("250");
        configure("subscribers = \"127.0.0.4\"", "");
        Operator operator = new Operator(rig, "");
        Rig.eventually(
                () -> assertThat(operator.get("/journal?gateway=$C").toString()).contains("forbidden"));

        configure("", "");

        expectDelivered("kept");
    }
}
