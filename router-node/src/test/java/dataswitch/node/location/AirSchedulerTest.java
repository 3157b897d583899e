package dataswitch.node.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The scheduler in a node, with a simulated radio on a pseudo-terminal. */
class AirSchedulerTest extends WithTetra {
    private static final Position NORTH = new Position(60, 18);
    private static final Position SOUTH = new Position(-34, 18);

    private Air air;
    private MlpClient mlp;
    private Peer dispatch;

    @BeforeEach
    void start() throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        mlp = new MlpClient(rig.adminPort(), "c" + rig.a());
        dispatch = rig.udp("127.0.0.2", rig.a());
    }

    private void configure(String top, String fleet) {
        rig.configure(tetra.pei("radio", "") + """
                node.drain-time = 1s
                %s
                applications.fleet {
                  gateways { $A = ${udp}, $B = ${sds} { pi = 10, handler = lip } }
                  routes = [{ from = "* $B", to = "127.0.0.2 $A" }]
                  mlp-clients.%s { password = "%s", push-to = "http://127.0.0.1:$D" }
                  %s
                }""".formatted(top, mlp.client(), mlp.password(), fleet));
        tetra.awaitUp("radio", true);
    }

    private void report(String radio, Position place, int reason) {
        air.send(
                radio,
                "1000",
                AirMessage.TYPE_4,
                "0A" + LipRadio.shortReport(place, reason).toHex());
        assertThat(dispatch.receiveText()).startsWith(rig.fill("<" + radio + " $B>" + radio + ",1,"));
    }

    private void expectCommand(String radio, LipRadio.Instruction instruction) throws InterruptedException {
        AirMessage airMessage = tetra.nextShown();
        assertThat(airMessage.to() + " "
                        + LipRadio.decodeInstruction(Bytes.hex(airMessage.hex()).drop(1)))
                .isEqualTo(radio + " " + instruction);
    }

    private static JsonNode cell(String name) {
        return Http.get(rig.adminPort(), rig.fill("/api/v1/cells/" + name)).json();
    }

    @Test
    void aSubscriptionSetsARadioWithinTheBudgetAndItsEndStopsIt() throws InterruptedException {
        configure("air.budget = 0.3", "");
        report("7002", SOUTH, LipRadio.INTERVAL);
        String id = mlp.subscribe(MlpClient.msids("0007001") + "<interval>00000005</interval>");
        expectCommand("7001", new LipRadio.ReportEvery(30));
        String login = Base64.getEncoder().encodeToString((mlp.client() + ":" + mlp.password()).getBytes(UTF_8));
        assertThat(Http.send(rig.adminPort(), "/mlp/subscriptions/" + id, "", Map.of("Authorization", "Basic " + login))
                        .body())
                .contains("{\"msid\":\"0007001\",\"granted_interval_s\":30}");
        assertThat(Http.get(rig.adminPort(), "/mlp/subscriptions/" + id).status())
                .isEqualTo(401);
        Rig.eventually(
                () -> assertThat(cell("link:radio$A").get("other").asDouble()).isPositive());
        mlp.stop(id);
        expectCommand("7001", LipRadio.Plain.STOP);
        Rig.eventually(() -> assertThat(cell("link:radio$A").get("radios")).isEmpty());
    }

    @Test
    void anImmediateRequestPollsTheRadioAndReportsARadioThatStaysSilent() throws Exception {
        configure("", "");
        CompletableFuture<MlpClient.Document> answer =
                CompletableFuture.supplyAsync(() -> mlp.ask("<slir>" + MlpClient.msids("7001") + "</slir>"));
        expectCommand("7001", LipRadio.Plain.REPORT_NOW);
        report("7001", NORTH, LipRadio.ANSWER);
        assertThat(answer.get().at("concat(substring(//X, 1, 8), ' ', //radius)"))
                .isEqualTo("59 59 59 20");
        assertThat(mlp.ask("<slir>" + MlpClient.msids("7002") + "<eqop><resp_timer>1</resp_timer></eqop></slir>")
                        .result())
                .isEqualTo("5");
    }

    @Test
    void aLongReportThatRequestsAnAckIsAcknowledged() throws InterruptedException {
        configure("", "");
        air.send("7001", "1000", AirMessage.TYPE_4, "0A4DA82468ADECF1354440");
        tetra.expectShown("1000 -> 7001: PI 10 5000");
    }

    @Test
    void aRadioFollowsItsNearestSiteAndADryRunSendsNothing() throws InterruptedException {
        configure(
                "cells { north$A { site = \"60, 18\", dry-run = on }, south$A.site = \"-34, 18\" }",
                "locations.track = [{ radios = \"70*\", interval = 1min }]");
        report("7001", NORTH, LipRadio.INTERVAL);
        Rig.eventually(() -> assertThat(
                        cell("north$A").path("radios").path(0).path("told").asBoolean())
                .isTrue());
        assertThat(rig.metrics().copied(rig.b())).isZero();
        report("7001", SOUTH, LipRadio.INTERVAL);
        expectCommand("7001", new LipRadio.ReportEvery(60));
        assertThat(cell("south$A").get("radios")).hasSize(1);
        assertThat(cell("north$A").get("radios")).isEmpty();
    }

    @Test
    void theDownlinkGoesByUrgencyThenPriorityAndStalePositionsAreSuperseded() throws InterruptedException {
        configure("""
                cells.one$A { radios = "*", downlink-rate = 0.5 }
                applications.low { priority = 1, gateways.$D = ${sds} { pi = 21, source-header = off } }""", """
                may-reach = low
                gateways.$A.handler = tracking
                gateways.$C = ${sds} { pi = 20, source-header = off }
                routes += { from = "* $A", to = "7005 $C" }""");
        report("7009", SOUTH, LipRadio.EMERGENCY);
        String record = "V1,1,20260301,10150%s,1.00000,1.00000,0.0,T";
        dispatch.send("<7001 $C>" + "1".repeat(10));
        tetra.nextShown();
        dispatch.send("<7002 $D>low");
        for (int i = 0; i < 3; i++) dispatch.send(record.formatted(i));
        dispatch.send("<7003 $C>high");
        dispatch.send("<7009 $D>help");
        tetra.expectShown(
                "1000 -> 7009: PI 21 " + hex("help"),
                "1000 -> 7003: PI 20 " + hex("high"),
                "1000 -> 7005: PI 20 " + hex(record.formatted(2)),
                "1000 -> 7002: PI 21 " + hex("low"));
        rig.awaitDropped(rig.c(), "superseded", 2);
    }

    @Test
    void neitherAnotherApplicationsPositionNorAnOldReportAnswersAPoll() throws Exception {
        configure(
                "applications.taxi { gateways.$C = ${udp} { handler = tracking }, locations.share-with = fleet }", "");
        rig.udp("127.0.0.3", rig.c()).send("7001,1,20990301,101500,1,1,0,T");
        rig.awaitMetric(it -> it.delivered(rig.c()), 1);
        CompletableFuture<MlpClient.Document> answer =
                CompletableFuture.supplyAsync(() -> mlp.ask("<eme_lir>" + MlpClient.msids("7001") + "</eme_lir>"));
        expectCommand("7001", LipRadio.Plain.REPORT_NOW);
        air.send("7001", "1000", AirMessage.TYPE_4, "0A2060D4826F5DF1574820");
        dispatch.receive();
        report("7001", SOUTH, LipRadio.ANSWER);
        assertThat(answer.get().at("//X")).endsWith("S");
    }
}
