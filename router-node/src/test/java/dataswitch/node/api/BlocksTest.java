package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.WithClients;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.net.ServerSocket;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocks on one node: both ways, what waits, positions, the end time and roles. */
class BlocksTest extends WithClients {
    private static final String POLICE = "police-0123456789abcdef";
    private static final String MEDICAL = "medical-0123456789abcdef";

    private final Operator admin = new Operator(rig, "");

    @AfterEach
    void liftAll() {
        admin.get("/blocks")
                .get("blocks")
                .forEach(block -> admin.call(
                        "DELETE",
                        "/blocks/" + block.get("service").asText() + "/"
                                + block.get("subscriber").asText(),
                        ""));
    }

    private static CommandRun run(String line) {
        return CommandRun.of((line + " --admin " + rig.adminPort()).split(" "));
    }

    private static void succeed(String line) {
        CommandRun run = run(line);
        assertThat(run.err()).isEmpty();
        assertThat(run.exit()).isZero();
    }

    private static Http block(Operator user, String host) {
        return user.call(
                "POST", "/blocks", "{\"service\": \"udp\", \"subscriber\": \"" + host + "\", \"reason\": \"lost\"}");
    }

    @Test
    void aBlockStopsBothWaysUntilItIsLifted() {
        rig.gateways("$A = ${udp}, $B = ${tcp}");
        Peer stolen = rig.udp("127.0.0.2", rig.a());
        Peer other = rig.udp("127.0.0.3", rig.a());
        assertThat(run("block udp 127.0.0.2 --reason stolen").out()).startsWith("Blocked udp 127.0.0.2 (stolen).");
        stolen.send("<127.0.0.3 $A>from");
        other.send("<127.0.0.2 $A>to");
        other.send("<127.0.0.2 $B>by TCP");
        rig.awaitDropped(rig.a(), "blocked", 3);
        assertThat(run("block").out()).containsPattern("udp +127.0.0.2 +\\(all\\) .* \\(loopback\\) +stolen");
        assertThat(admin.get("/audit").at("/entries/0/action").asText()).isEqualTo("block udp 127.0.0.2: stolen");
        assertThat(admin.call("POST", "/explain", "{\"from\": \"127.0.0.3 $A\", \"text\": \"<127.0.0.2 $A>x\"}")
                        .body())
                .contains("as blocked", "has blocked the destination");
        Rig.eventually(() -> assertThat(Operator.each(
                        admin.get("/journal?gateway=$A&reason=blocked").get("entries"), "/state"))
                .containsExactly("dropped", "dropped", "dropped"));

        succeed("unblock udp 127.0.0.2");
        stolen.send("<127.0.0.3 $A>found");
        other.expect("<127.0.0.2 $A>found");
        other.send("<127.0.0.2 $A>welcome");
        stolen.expect("<127.0.0.3 $A>welcome");
        assertThat(run("unblock udp 127.0.0.2").err()).contains("404", "not blocked");
    }

    @Test
    void aBlockedSenderDoesNotUseUpItsApplicationsRate() {
        rig.application("gateways.$A = ${udp}, rate-limit { per-second = 0.001, burst = 1 }");
        succeed("block udp 127.0.0.2 --reason floods");
        Peer flooder = rig.udp("127.0.0.2", rig.a());
        for (int i = 0; i < 5; i++) flooder.send("<127.0.0.3 $A>x");
        rig.awaitDropped(rig.a(), "blocked", 5);
        Peer other = rig.udp("127.0.0.3", rig.a());
        other.send("<127.0.0.3 $A>passes");
        other.expect("<127.0.0.3 $A>passes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "1h"})
    void whatWaitsIsDroppedAndTheRestKeepsItsOrder(String store) {
        rig.gateways("$A = ${udp}, $B = ${tcp} { store-and-forward = " + store + " }");
        admin.post("/gateways/$B/pause");
        Peer stolen = rig.udp("127.0.0.2", rig.a());
        Peer other = rig.udp("127.0.0.3", rig.a());
        int waiting = 0;
        for (Peer sender : List.of(stolen, other, stolen, other, stolen)) {
            sender.send("<127.0.0.4 $B>" + waiting);
            rig.awaitMetric(it -> it.queued(rig.b()), ++waiting);
        }
        for (int i = 0; i < 2; i++) other.send("<127.0.0.2 $B>to");
        rig.awaitMetric(it -> it.queued(rig.b()), 7);
        succeed("block udp 127.0.0.2 --reason stolen");
        rig.awaitDropped(rig.b(), "blocked", 5);

        succeed("unblock udp 127.0.0.2");
        Peer receiver = rig.tcp("127.0.0.4", rig.b());
        admin.post("/gateways/$B/resume");
        other.send("<127.0.0.4 $B>new");
        receiver.expect("<127.0.0.3 $A>1", "<127.0.0.3 $A>3", "<127.0.0.3 $A>new");
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void aStoredTelegramIsDroppedBehindAnotherThatCannotLeave() {
        rig.gateways("$A = ${udp}, $B = ${tcp} { store-and-forward = 1h }");
        rig.udp("127.0.0.3", rig.a()).send("<127.0.0.4 $B>nobody listens");
        rig.awaitMetric(it -> it.sum("dataswitch_telegrams_stored"), 1);
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.4 $B>behind");
        rig.awaitMetric(it -> it.sum("dataswitch_telegrams_stored"), 2);
        succeed("block udp 127.0.0.2 --reason stolen");
        rig.awaitDropped(rig.b(), "blocked", 1);
        succeed("block tcp 127.0.0.4 --reason stolen");
        rig.awaitDropped(rig.b(), "blocked", 2);
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void anInboxLosesWhatIsBlockedAndAClientIsToldWhy() {
        configure("", "");
        String id = dispatch.send("{'to': 'cad $C', 'text': 'bad'}");
        rig.udp("127.0.0.2", rig.a()).send("<cad $C>good");
        Rig.eventually(() -> assertThat(cad.peek("")).hasSize(2));
        succeed("block app dispatch --reason leaked");
        assertThat(cad.peek("")).extracting(item -> item.get("text").asText()).containsExactly("good");
        assertThat(dispatch.states(id)).containsExactly(rig.fill("cad $C dropped blocked"));
        assertThat(dispatch.post("{'to': 'cad $C', 'text': 'x'}").problem()).isEqualTo("403 blocked");
        assertThat(cad.post("{'to': 'dispatch $C', 'text': 'x'}").problem()).isEqualTo("403 blocked");
    }

    @Test
    void aTelegramThatBacksOffInALinkIsNotTriedAgain() throws IOException {
        ScriptedCentre centre = rig.own(new ScriptedCentre(new ServerSocket()));
        rig.configure("""
        links.centre$A { type = smpp, connect = "127.0.0.1:%s", system-id = a, password = b, country-code = 27 }
        applications.fleet.gateways {
          $A = ${udp}
          $B { service = sms, link = centre$A, subscribers = "*", source-header = off }
        }""".formatted(centre.port()));
        centre.bind();
        Peer sender = rig.udp("127.0.0.2", rig.a());
        sender.send("<27831234567 $B>first");
        ScriptedCentre.Pdu submit = centre.next();
        assertThat(run("block sms 0831234567 --reason stolen").out()).contains("27831234567");
        centre.answer(submit, 0x14, "");
        rig.awaitDropped(rig.b(), "blocked", 1);
        sender.send("<27830000001 $B>other");
        ScriptedCentre.Pdu next = centre.next();
        assertThat(next.body()).endsWith(hex("other"));
        centre.answer(next, 0, "1");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
    }

    @Test
    void aBlockedRadioIsStillTrackedAndPolled() throws Exception {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        MlpClient mlp = new MlpClient(rig.adminPort(), "c" + rig.a());
        Peer application = rig.udp("127.0.0.2", rig.a());
        rig.configure(tetra.pei("radio", "") + """
        node.drain-time = 0s
        applications.fleet {
          gateways { $A = ${udp}, $B = ${sds} { pi = 10, handler = lip } }
          routes = [{ from = "* $B", to = "127.0.0.2 $A" }]
          locations.history = 1h
          mlp-clients.%s.password = "%s"
        }""".formatted(mlp.client(), mlp.password()));
        tetra.awaitUp("radio", true);
        succeed("block sds 7001 --reason stolen");
        application.send("<7001 $B>not for a thief");
        rig.awaitDropped(rig.a(), "blocked", 1);

        CompletableFuture<MlpClient.Document> answer =
                CompletableFuture.supplyAsync(() -> mlp.ask("<slir>" + MlpClient.msids("7001") + "</slir>"));
        assertThat(LipRadio.decodeInstruction(Bytes.hex(tetra.nextShown().hex()).drop(1)))
                .isEqualTo(LipRadio.Plain.REPORT_NOW);
        air.send(
                "7001",
                "1000",
                AirMessage.TYPE_4,
                "0A"
                        + LipRadio.shortReport(new Position(-34, 18), LipRadio.ANSWER)
                                .toHex());
        assertThat(answer.get().at("//X")).endsWith("S");
        rig.awaitDropped(rig.b(), "blocked", 1);
        assertThat(admin.get("/map/radios").get("radios").toString()).contains("7001");
        Rig.eventually(() -> assertThat(admin.get("/radios/fleet/7001/history")).isNotEmpty());
        air.send("7001", "1000", AirMessage.TYPE_4, "0A4DA82468ADECF1354440");
        tetra.expectShown("1000 -> 7001: PI 10 5000");
        assertThat(rig.metrics().delivered(rig.a())).isZero();
    }

    @Test
    void aBlockEndsByItself() {
        rig.gateways("$A = ${udp}");
        Peer peer = rig.udp("127.0.0.2", rig.a());
        succeed("block udp 127.0.0.2 --reason test --for 1h");
        peer.send("<127.0.0.2 $A>early");
        rig.awaitDropped(rig.a(), "blocked", 1);
        succeed("block udp 127.0.0.2 --reason test --until " + Instant.now().plusSeconds(2));
        Rig.eventually(() -> assertThat(admin.get("/blocks").get("blocks")).isEmpty());
        peer.send("<127.0.0.2 $A>late");
        peer.expect("<127.0.0.2 $A>late");
    }

    @Test
    void anOperatorBlocksOnlyItsOwnSubscribersAtItsOwnGateways() {
        rig.configure("""
        admin.tokens {
          desk { token = %s, role = operator, application = police }
          ward { token = %s, role = operator, application = medical }
        }
        applications.police.gateways.$A = ${udp} { subscribers = ["127.0.0.2", "127.0.0.3"] }
        applications.medical.gateways.$B = ${udp} { subscribers = ["127.0.0.2", "127.0.0.8"] }
        """.formatted(POLICE, MEDICAL));
        Operator police = new Operator(rig, POLICE);
        Operator medical = new Operator(rig, MEDICAL);
        assertThat(police.get("/me").get("role").asText()).isEqualTo("operator");
        assertThat(police.call("POST", "/gateways/$A/pause", "").status()).isEqualTo(403);
        assertThat(block(police, "127.0.0.8").status()).isEqualTo(403);
        block(police, "127.0.0.2").json();
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.3 $A>x");
        rig.awaitDropped(rig.a(), "blocked", 1);
        Peer atMedical = rig.udp("127.0.0.2", rig.b());
        atMedical.send("<127.0.0.2 $B>passes");
        atMedical.expect("<127.0.0.2 $B>passes");
        block(admin, "127.0.0.3").json();
        assertThat(medical.get("/blocks").get("blocks")).isEmpty();
        assertThat(medical.call("DELETE", "/blocks/udp/127.0.0.2", "").status()).isEqualTo(404);
        assertThat(police.call("DELETE", "/blocks/udp/127.0.0.3", "").status()).isEqualTo(403);

        block(admin, "127.0.0.2").json();
        JsonNode answer = police.call("DELETE", "/blocks/udp/127.0.0.2", "").json();
        assertThat(Operator.each(answer.get("lifted"), "/by")).containsExactly("desk");
        assertThat(Operator.each(answer.get("remaining"), "/by")).containsExactly("(loopback)");
        assertThat(rig.tryToConfigure("applications.a {}, admin.tokens.a { token = " + POLICE + ", role = operator }")
                        .orElseThrow())
                .contains("an operator acts for one application");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        block sds 7034                                    | a reason
        block radio 7034 --reason x                       | service must be one of
        block sds 70* --reason x                          | one address on sds
        block sds 7034 --reason x --until 2001-01-01      | in the past
        block sds 7034 --reason x --until soon            | --until takes
        block sds 7034 --reason x --until 9:00 --for 1h   | not both
        """)
    void aFaultyCommandIsRefusedWithItsCause(String line, String cause) {
        assertThat(run(line).err()).contains(cause);
        assertThat(run("block").out()).contains("No subscriber is blocked");
    }
}
