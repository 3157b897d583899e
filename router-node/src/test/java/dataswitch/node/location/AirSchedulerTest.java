package dataswitch.node.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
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

    private String grantsOf(String id) {
        String login = Base64.getEncoder().encodeToString((mlp.client() + ":" + mlp.password()).getBytes(UTF_8));
        return Http.send(rig.adminPort(), "/mlp/subscriptions/" + id, "", Map.of("Authorization", "Basic " + login))
                .body();
    }

    private void reportDrivingNorth(String radio) {
        air.send(
                radio,
                "1000",
                AirMessage.TYPE_4,
                "0A" + LipRadio.shortReport(SOUTH, 72, 0, LipRadio.INTERVAL).toHex());
        dispatch.receive();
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
        assertThat(grantsOf(id)).contains("{\"msid\":\"0007001\",\"granted_interval_s\":30}");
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
    void anEstimateIsAddedOnlyOnRequestAndLeavesTheReportedFieldsAlone() {
        configure("", "");
        reportDrivingNorth("7001");
        Operator admin = new Operator(rig, "");
        JsonNode reported = admin.get("/radios/fleet/7001");

        assertThat(reported.has("estimate")).isFalse();
        Rig.eventually(() -> assertThat(admin.get("/radios/fleet?estimate=true")
                        .at("/0/estimate/latitude")
                        .asDouble(-90))
                .isGreaterThan(reported.get("latitude").asDouble()));
        ObjectNode estimated = (ObjectNode) admin.get("/radios/fleet/7001?estimate=true");
        assertThat(estimated.remove("estimate").get("uncertainty_m").asDouble())
                .isGreaterThan(reported.get("radius_m").asDouble());
        assertThat(estimated).isEqualTo(reported);
        assertThat(List.of("estimate=yes", "estimate=true&format=csv"))
                .allSatisfy(query -> assertThat(
                                admin.call("GET", "/radios?" + query, "").status())
                        .isEqualTo(400));
    }

    @Test
    void onlyAnMlpClientThatAsksGetsEstimatesAndOnlyForLastPositions() throws Exception {
        String last = "<slir>" + MlpClient.msids("7001") + "%s<loc_type type='LAST'/></slir>";
        configure("", "");
        reportDrivingNorth("7001");
        MlpClient.Document reported = mlp.ask(last.formatted(""));
        assertThat(reported.at("//@pos_method")).isEmpty();

        configure("", "mlp-clients.c$A.estimates = on");
        Rig.eventually(() -> assertThat(
                        mlp.ask(last.formatted("")).at("//pos[@pos_method='OTHER']//CircularArea[radius > 20]//X"))
                .startsWith("33 59")
                .isNotEqualTo(reported.at("//X")));
        assertThat(List.of(
                        last.formatted("<eqop><hor_acc qos_class='ASSURED'>20</hor_acc></eqop>"),
                        last.formatted("").replace("slir", "eme_lir"),
                        last.formatted("<eqop><max_loc_age>3600</max_loc_age></eqop>")
                                .replace("LAST", "CURRENT")))
                .allSatisfy(request -> assertThat(mlp.ask(request).at("concat(//@pos_method, //X)"))
                        .isEqualTo(reported.at("//X")));

        CompletableFuture<MlpClient.Document> polled = CompletableFuture.supplyAsync(
                () -> mlp.ask(last.formatted("").replace("7001", "7002").replace("LAST", "LAST_OR_CURRENT")));
        expectCommand("7002", LipRadio.Plain.REPORT_NOW);
        report("7002", SOUTH, LipRadio.ANSWER);
        assertThat(polled.get().at("concat(//@pos_method, //X)")).isEqualTo(reported.at("//X"));
    }

    @Test
    void aSubscriptionToAnAccuracyGetsADistanceAndEstimatesAndItsAgencySeesItsQuality() throws Exception {
        MlpClient.Inbox inbox = rig.own(new MlpClient.Inbox());
        MlpClient estimating = new MlpClient(rig.adminPort(), "e" + rig.a());
        configure(
                "cells.one$A.radios = \"*\"",
                "mlp-clients.e$A { password = \"%s\", estimates = on, push-to = \"%s\" }"
                        .formatted(estimating.password(), inbox.url()));
        mlp = estimating;
        reportDrivingNorth("7001");
        Operator admin = new Operator(rig, "");

        String id = mlp.subscribe(
                MlpClient.msids("7001") + "<interval>00000100</interval><qop><hor_acc>200</hor_acc></qop>");
        assertThat(inbox.next().at("//trl_pos/@pos_method")).isEqualTo("OTHER");
        Rig.eventually(() -> assertThat(grantsOf(id)).contains("\"granted_distance_m\":200"));
        assertThat(admin.get("/radios/fleet/7001").get("granted_distance_m").asInt())
                .isEqualTo(200);
        Rig.eventually(() -> assertThat(
                        admin.get("/cells/one$A").at("/applications/0/quality").isObject())
                .isTrue());

        JsonNode cell = admin.get("/cells/one$A");
        assertThat(cell.get("applications").get(0).toString())
                .contains("\"wanted\":0.0,\"granted\":0.0,"
                        + "\"accuracy\":{\"radios\":1,\"wanted_m\":200,\"granted_m\":200}");
        assertThat(cell.get("radios").get(0).toString())
                .contains("\"wanted_distance_m\":200,\"granted_distance_m\":200");
        assertThat(cell.at("/channel/limit").asDouble())
                .isCloseTo(cell.get("budget").asDouble(), within(0.001));
        mlp.stop(id);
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

    /** Only the lower bound is checked, since a slow machine can only make the wait longer. */
    @Test
    void aLongMessageHoldsTheDownlinkForEachOfItsSlots() throws InterruptedException {
        configure(
                "cells.long$A { radios = \"*\", downlink-rate = 4 }",
                "gateways.$C = ${sds} { pi = 20, source-header = off }");
        long startNs = System.nanoTime();
        dispatch.send("<7001 $C>" + "x".repeat(130));
        tetra.nextShown();
        dispatch.send("<7002 $C>next");
        tetra.nextShown();
        assertThat(Duration.ofNanos(System.nanoTime() - startNs)).isGreaterThanOrEqualTo(Duration.ofMillis(5 * 250));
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
