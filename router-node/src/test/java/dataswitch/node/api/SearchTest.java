package dataswitch.node.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What an operator has in hand leads to the telegram, and every list can be read to its end. */
class SearchTest extends WithTetra {
    private static final String POLICE = "police-token-0123456789";
    private static final String MEDICAL = "medical-token-0123456789";
    private static final String TOKENS = """
            admin.tokens {
              police { token = %s, application = police, bodies = on }
              medical { token = %s, application = medical, bodies = on }
            }
            """.formatted(POLICE, MEDICAL);

    private final Operator admin = new Operator(rig, "");

    private static String about(String text) {
        return "?subscriber=" + URLEncoder.encode(rig.fill(text), UTF_8);
    }

    private void expectFound(Operator user, String text, String field, String... values) {
        Rig.eventually(() -> assertThat(
                        Operator.each(user.get("/journal" + about(text)).get("entries"), field))
                .as(text)
                .containsExactlyInAnyOrder(values));
    }

    @Test
    void anEndpointIsFoundAsTheListsPrintItAndByItsName() throws IOException {
        Files.writeString(rig.file().resolveSibling("names.csv"), rig.fill("""
                ip,name
                127.0.0.2,Müller
                127.0.0.3,Desk $A
                127.0.0.4,12/34
                """));
        rig.configure("""
                directory = names.csv
                applications.fleet {
                  gateways { $A = ${udp}, $B = ${udp} }
                  routes = [
                    { from = "127.0.0.2 $A", to = ["127.0.0.4 $A"] }
                    { from = "127.0.0.9 $B", to = ["127.0.0.8 $B"] }
                  ]
                }
                """);
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $A>one");
        rig.udp("127.0.0.2", rig.b()).send("<127.0.0.4 $B>two");

        String to = "/destination/subscriber";
        expectFound(admin, "muller", to, "127.0.0.3", "127.0.0.4");
        for (String printed :
                List.of("127.0.0.2 $A", "<127.0.0.3 $A>", "Müller 127.0.0.2 $A", "127.0.0.2 $A (Müller)", "Desk $A")) {
            expectFound(admin, printed, to, "127.0.0.3");
        }
        expectFound(admin, "12/34", to, "127.0.0.4");
        assertThat(admin.call("GET", "/journal" + about("no such 12"), "").body())
                .contains("no such 12", "is no address");

        assertThat(admin.get("/subscribers" + about("muller"))
                        .get("subscribers")
                        .toString())
                .isEqualTo(rig.fill("""
                        [{"subscriber":"127.0.0.2","service":"udp","application":"fleet",\
                        "name":"Müller","groups":[],"gateways":%s}]""")
                        .formatted(Stream.of(rig.a(), rig.b())
                                .sorted()
                                .toList()
                                .toString()
                                .replace(" ", "")));
        assertThat(admin.get("/subscribers" + about("?!")).get("understood").asBoolean())
                .isFalse();
        assertThat(Operator.each(admin.get("/routes" + about("muller")).get("routes"), "/senders"))
                .containsExactly("127.0.0.2");
        assertThat(Operator.each(admin.get("/routes?offset=1").get("routes"), "/senders"))
                .hasSize(1);
        assertThat(admin.call("POST", "/explain", "{\"from\": \"müller $A\", \"text\": \"x\"}")
                        .body())
                .contains("from 127.0.0.2", "delivered to 127.0.0.4");
    }

    @Test
    void aWaitingTelegramIsFoundByItsSenderWhereverItWaits() {
        rig.configure(TOKENS + """
                applications.police { may-reach = [medical], gateways.$A = ${udp} }
                applications.medical.gateways { $B = ${udp}, $C = ${udp} { store-and-forward = 1h } }
                """);
        admin.post("/gateways/$B/pause");
        admin.post("/gateways/$C/pause");
        rig.udp("127.0.0.11", rig.a()).send("<127.0.0.13 $B>first in the queue");
        Peer second = rig.udp("127.0.0.12", rig.a());
        second.send("<127.0.0.13 $B>behind another sender's");
        second.send("<127.0.0.13 $C>stored");

        expectFound(admin, "127.0.0.12", "/state", "waiting", "waiting");
        expectFound(new Operator(rig, POLICE), "127.0.0.12", "/state", "waiting", "waiting");
        admin.call("DELETE", "/queues/$B", "");
        admin.call("DELETE", "/queues/$C", "");
    }

    @Test
    void theQueuesAreReadToTheirEndWhileTheyGrow() {
        rig.gateways("$A = ${udp}");
        admin.post("/gateways/$A/pause");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int host = 1; host <= 6; host++) sender.send("<127.0.1." + host + " $A>x");
        Rig.eventually(() ->
                assertThat(admin.get("/queues?gateway=$A").get("total").asInt()).isEqualTo(6));

        List<List<String>> pages = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page =
                    admin.get("/queues?gateway=$A&order=address&limit=3&cursor=" + URLEncoder.encode(cursor, UTF_8));
            pages.add(Operator.each(page.get("queues"), "/destination/subscriber"));
            cursor = page.get("next").textValue();
            sender.send("<127.0.1.6 $A>now the deepest");
        }

        assertThat(pages)
                .containsExactly(
                        List.of("127.0.1.1", "127.0.1.2", "127.0.1.3"), List.of("127.0.1.4", "127.0.1.5", "127.0.1.6"));
        admin.post("/gateways/$A/resume");
    }

    @Test
    void aGatewayThatMovesToAnotherApplicationTakesNoHistoryWithIt() {
        String owners = TOKENS + "applications { %s.gateways.$A = ${udp}, %s.gateways.$B = ${udp} }";
        rig.configure(owners.formatted("police", "medical"));
        Peer sender = rig.udp("127.0.0.31", rig.a());
        sender.send("a secret of the police");
        rig.awaitDropped(rig.a(), "no-route", 1);

        rig.configure(owners.formatted("medical", "police"));
        sender.send("<127.0.0.32 1>of the medics");
        rig.awaitDropped(rig.a(), "unknown-port", 1);

        Operator medical = new Operator(rig, MEDICAL);
        expectFound(medical, "127.0.0.31", "/reason", "unknown-port");
        assertThat(Operator.each(medical.get("/drops?gateway=$A").get("drops"), "/detail"))
                .containsExactly("unknown-port");
        assertThat(Operator.each(medical.get("/status").get("drops"), "/reason"))
                .containsExactly("unknown-port");
        assertThat(medical.get("/status").at("/ledger/received").asInt()).isOne();
        assertThat(admin.get("/status").at("/ledger/received").asInt()).isGreaterThan(1);
    }
}
