package dataswitch.node.api;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdminActionsTest extends WithTetra {
    private final Operator operator = new Operator(rig, "");

    private List<String> queues() {
        return operator.get("/queues")
                .get("queues")
                .valueStream()
                .map(it -> it.at("/destination/subscriber").asText() + ":" + it.get("count"))
                .toList();
    }

    private String lastChange() {
        JsonNode entry = operator.get("/audit?limit=1").at("/entries/0");
        return Stream.of("who", "from", "action", "outcome")
                .map(field -> entry.get(field).asText())
                .collect(joining("|"));
    }

    @Test
    void aPausedGatewayKeepsItsTelegramsInOrderThroughAReloadAndStillReceives() {
        String gateways = "$A = ${udp}, $B = ${udp}";
        rig.gateways(gateways);
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Peer receiver = rig.udp("127.0.0.3", rig.b());
        operator.post("/gateways/$B/pause");
        assertThat(lastChange()).isEqualTo(rig.fill("(loopback)|127.0.0.1|pause gateway $B|done"));

        for (int i = 0; i < 3; i++) sender.send("<127.0.0.3 $B>" + i);
        rig.gateways(gateways);
        receiver.send("<127.0.0.2 $A>still heard");
        sender.expect("<127.0.0.3 $B>still heard");
        Rig.eventually(() -> assertThat(queues()).containsExactly("127.0.0.3:3"));
        rig.awaitMetric(it -> Math.min(1, it.sum("dataswitch_queue_oldest_seconds", "gateway=" + rig.b())), 1);
        assertThat(rig.metrics().sum("dataswitch_gateway_paused")).isOne();
        assertThat(rig.metrics().delivered(rig.b())).isZero();

        operator.post("/gateways/$B/resume");
        for (int i = 0; i < 3; i++) receiver.expect("<127.0.0.2 $A>" + i);
    }

    @Test
    void aPausedLinkReceivesButSendsNothingUntilItIsResumed() throws Exception {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        Peer application = tetra.configure(tetra.pei("radio", ""), "pi = 131, source-header = off");
        tetra.awaitUp("radio", true);
        operator.post("/links/radio$A/pause");
        air.send("7034", "1000", AirMessage.TYPE_4, "83020141");
        application.expect("<7034 $B>A");

        application.send("<7034 $B>B");
        air.send("7034", "1000", AirMessage.TYPE_4, "83020243");
        application.expect("<7034 $B>C");
        Rig.eventually(() -> assertThat(queues()).containsExactly("7034:1"));
        assertThat(operator.get("/links").at("/links/0/paused/by").asText()).isEqualTo("(loopback)");
        assertThat(tetra.stage("taken")).isZero();

        operator.post("/links/radio$A/resume");
        tetra.expectShown("1000 -> 7034: PI 131 048042");
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "1h"})
    void queuesAreListedDeepestFirstAndPurgedOneOrAll(String store) {
        rig.gateways("$A = ${udp}, $B = ${tcp} { store-and-forward = " + store + " }");
        operator.post("/gateways/$B/pause");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int host : List.of(3, 4, 4, 4, 5, 5)) sender.send("<127.0.0." + host + " $B>old");
        Rig.eventually(() -> assertThat(queues()).containsExactly("127.0.0.4:3", "127.0.0.5:2", "127.0.0.3:1"));

        assertThat(operator.call("DELETE", "/queues/$B?subscriber=127.0.0.4", "")
                        .status())
                .isEqualTo(400);
        // A purge skips a stored telegram that is being read at that moment. The next purge removes that telegram.
        Rig.eventually(() -> {
            operator.call("DELETE", "/queues/$B/127.0.0.4", "").json();
            assertThat(queues()).containsExactly("127.0.0.5:2", "127.0.0.3:1");
        });
        assertThat(operator.call("DELETE", "/queues/$B", "")
                        .json()
                        .get("purged")
                        .asInt())
                .isEqualTo(3);
        assertThat(lastChange()).endsWith(rig.fill("purge * $B|3 dropped"));
        rig.awaitDropped(rig.b(), "purged", 6);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);

        Peer receiver = rig.tcp("127.0.0.4", rig.b());
        operator.post("/gateways/$B/resume");
        sender.send("<127.0.0.4 $B>new");
        receiver.expect("<127.0.0.2 $A>new");
    }

    @Test
    void aPurgeEmptiesAStoredQueueBetweenRetries() {
        rig.gateways("$A = ${udp}, $B = ${tcp} { store-and-forward = 1h }");
        Peer sender = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 3; i++) sender.send("<127.0.0.3 $B>old");
        Rig.eventually(() -> assertThat(queues()).containsExactly("127.0.0.3:3"));

        Rig.eventually(() -> {
            operator.call("DELETE", "/queues/$B", "").json();
            assertThat(rig.metrics().dropped(rig.b(), "purged")).isEqualTo(3);
        });

        Peer receiver = rig.tcp("127.0.0.3", rig.b());
        sender.send("<127.0.0.3 $B>new");
        receiver.expect("<127.0.0.2 $A>new");
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void explainSendsNothingAndSendObeysEveryRule() {
        rig.gateways("$A = ${udp} { subscribers = \"127.0.0.2\" }, $B = ${udp}");
        Peer receiver = rig.udp("127.0.0.3", rig.b());
        String trial = "{\"from\": \"%s $A\", \"text\": \"<127.0.0.3 $B>%s\", \"hex\": \"21\"}";

        assertThat(operator.call("POST", "/explain", trial.formatted("127.0.0.2", "only asked"))
                        .json()
                        .get("all_delivered")
                        .asBoolean())
                .isTrue();
        assertThat(operator.call("POST", "/send", trial.formatted("127.0.0.9", "stranger"))
                        .json()
                        .get("lines")
                        .toString())
                .contains("unknown-source");
        operator.call("POST", "/send", trial.formatted("127.0.0.2", "confidential"))
                .json();

        receiver.expect("<127.0.0.2 $A>confidential!");
        assertThat(rig.metrics().dropped(rig.a(), "unknown-source")).isOne();
        assertThat(lastChange())
                .contains(rig.fill("bytes as 127.0.0.2 $A|taken"))
                .doesNotContain("confidential");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POST | /send              | nonsense                                   | 400 | must be JSON
            POST | /send              | null                                       | 400 | must be JSON
            POST | /send              | {"from": "127.0.0.2 $A"}                   | 400 | give text
            POST | /send              | {"from": "127.0.0.2 $A", "txt": ""}        | 400 | no field txt
            POST | /send              | {"from": "127.0.0.2 $A", "hex": "ABC"}     | 400 | pairs of hex
            POST | /explain           | {"from": "7034 $A", "text": "x"}           | 400 | not an address on udp
            POST | /explain           | {"from": "7034 1", "text": "x"}            | 400 | no gateway 1
            POST | /gateways/1/pause  | ''                                         | 404 | no such gateway
            POST | /links/none/pause  | ''                                         | 404 | no such link
            GET  | /reload            | ''                                         | 405 | takes POST
            GET  | /nothing           | ''                                         | 404 | openapi.yaml
            GET  | /drops?subsciber=1 | ''                                         | 400 | Did you mean
            GET  | /drops?limit=0     | ''                                         | 400 | from 1 to 1000
            GET  | /map/radios?within=1 | ''                                       | 400 | south,west
            """)
    void aFaultyRequestGetsAnErrorThatNamesTheFault(String method, String path, String body, int status, String words) {
        rig.gateways("$A = ${udp}");
        Http answer = operator.call(method, path, body);
        assertThat(answer.status()).isEqualTo(status);
        assertThat(answer.body()).contains(words);
    }

    @Test
    void aReloadReadsTheFileAndAFaultyFileChangesNothing() throws IOException {
        rig.gateways("$A = ${udp}");
        String good = Files.readString(rig.file());

        Files.writeString(rig.file(), good.replace("gateways", "gatways"));
        Http refused = operator.call("POST", "/reload", "");
        assertThat(refused.status()).isEqualTo(409);
        assertThat(refused.body()).contains("switch.conf:", "Did you mean");
        assertThat(lastChange()).endsWith("reload|applied on 0 of 1");
        assertThat(Operator.each(operator.get("/gateways").get("gateways"), "/port"))
                .containsExactly(rig.fill("$A"));

        Files.writeString(rig.file(), good.replace(rig.fill("$A ="), rig.fill("$B =")));
        assertThat(operator.post("/reload").get("applied").asBoolean()).isTrue();
        assertThat(Operator.each(operator.get("/gateways").get("gateways"), "/port"))
                .containsExactly(rig.fill("$B"));
        assertThat(rig.dataDir().resolve("audit.log")).content().contains("\"outcome\":\"applied on 1 of 1\"");
    }
}
