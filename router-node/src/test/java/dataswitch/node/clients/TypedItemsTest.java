package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithClients;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Positions, statuses and events as JSON fields, and the routes for positions. */
class TypedItemsTest extends WithClients {
    private static final Position HARBOUR = new Position(-33.9, 18.43);
    private static final String LIP_GATEWAY = "gateways.$B = ${sds} { pi = 10, handler = lip }";

    private Air air;

    @BeforeEach
    void start() throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
    }

    private void configureRadios(String top, String fleet) {
        configure(tetra.pei("radio", "") + top, fleet);
        tetra.awaitUp("radio", true);
    }

    private void report(String radio, int reason) {
        air.send(
                radio,
                "1000",
                AirMessage.TYPE_4,
                "0A" + LipRadio.shortReport(HARBOUR, reason).toHex());
    }

    @Test
    void anEmergencyInAGeofenceGivesAPositionAndTwoEventsWithIdsOfTheirOwn() throws IOException {
        Files.writeString(rig.file().resolveSibling("zones.geojson"), """
        {"type": "Feature", "properties": {"name": "Harbour"}, "geometry": {"type": "Polygon",
         "coordinates": [[[18, -34], [19, -34], [19, -33], [18, -33], [18, -34]]]}}""");
        Files.writeString(rig.file().resolveSibling("names.csv"), "ISSI,Name\n7001,Patrol 1\n");
        Peer udp = rig.udp("127.0.0.2", rig.a());
        configureRadios("directory = \"names.csv\"", """
        gateways.$B = ${sds} { pi = 10, handler = lip }
        routes = [{ from = "* $B", to = ["127.0.0.2 $A", "dispatch $C"] }]
        locations { geofences = "zones.geojson", events-to = "dispatch $C" }""");
        air.send(
                "7001",
                "1000",
                AirMessage.TYPE_4,
                "0A"
                        + LipRadio.shortReport(new Position(60, 18), LipRadio.INTERVAL)
                                .toHex());
        assertFields(dispatch.take(), "type reason emergency", "position interval false");

        report("7001", 2);

        List<JsonNode> items = dispatch.take(3);
        assertFields(
                items.get(0),
                "type from from_name radio reason emergency",
                "position 7001 $B Patrol 1 7001 emergency true");
        assertFields(items.get(1), "type event geofence radio", "event enter Harbour 7001");
        assertFields(items.get(2), "type event geofence radio", "event emergency 7001");
        assertThat(items)
                .allSatisfy(item -> assertThat(item.get("latitude").asDouble()).isCloseTo(-33.9, within(0.0001)));
        assertThat(items.stream().map(item -> item.get("id").asText())).doesNotHaveDuplicates();
        assertThat(udp.receiveText()).startsWith(rig.fill("<7001 $B>7001,1,"));
        Rig.eventually(() -> assertFields(dispatch.get("/v1/radios/7001").json(), "radio emergency", "7001 true"));
        Operator admin = new Operator(rig, "");
        String emergency = "/emergencies/"
                + admin.get("/emergencies?subscriber=7001")
                        .at("/emergencies/0/id")
                        .asText();
        admin.post(emergency + "/acknowledge");
        admin.post(emergency + "/close");
        assertFields(dispatch.get("/v1/radios/7001").json(), "radio emergency", "7001 false");
    }

    @Test
    void aStatusHasItsNumberAndItsName() {
        configureRadios("", """
        gateways.$B = ${sds} { sds-type = status, subscribers = 7001, statuses { 32770 = "En route" } }
        gateways.13 = ${sds} { sds-type = status, subscribers = 7002, format = raw }
        routes = [{ from = ["* $B", "* 13"], to = "dispatch $C" }]""");

        air.send("7001", "1000", AirMessage.STATUS, "8002");
        assertFields(dispatch.take(), "type status status_name text", "telegram 32770 En route 32770 En route");
        air.send("7002", "1000", AirMessage.STATUS, "4142");
        assertFields(dispatch.take(), "status status_name base64", "16706 QUI=");
    }

    /** Returns when the node has read a POST, which stays unanswered until radio 7001 reports. */
    private CompletableFuture<AppClient.Answer> unansweredPost(String body) throws InterruptedException {
        CompletableFuture<AppClient.Answer> answer =
                dispatch.callLater("POST", "/v1/radios/7001/locate?wait=60s", body);
        tetra.nextShown();
        return answer;
    }

    @Test
    void aPostCountsAgainstTheMemoryBudgetUntilItIsAnswered() throws InterruptedException {
        // That is 2 MiB for reading, and a request may take no more than it leaves free.
        configureRadios("node.memory = 16MiB", LIP_GATEWAY);
        String padding = " ".repeat(900_000);
        String large = "{'to': 'cad $C', 'text': 'x'}" + padding;
        CompletableFuture<AppClient.Answer> first = unansweredPost(padding);

        assertFields(cad.post(large).json(), "status detail", "503 Too many large requests are being read.");

        report("7001", LipRadio.ANSWER);
        assertThat(first.join().status()).isEqualTo(200);
        assertThat(cad.post(large).status()).isEqualTo(202);
    }

    @Test
    void aReloadThatRevokesItsTokenLetsAPostInFlightFinish() throws InterruptedException {
        configureRadios("", LIP_GATEWAY);
        CompletableFuture<AppClient.Answer> inFlight = unansweredPost("");

        configureRadios("", LIP_GATEWAY + "\nclients.dispatch.token = \"" + AppClient.tokenOf("new") + "\"");
        report("7001", LipRadio.ANSWER);

        assertFields(inFlight.join().json(), "radio reason", "7001 answer");
        assertThat(inFlight.join().headers().firstValue("Connection")).contains("close");
        assertThat(dispatch.get("/v1/radios").problem()).isEqualTo("401 unauthorized");
    }

    @Test
    void aClientReadsAndAsksOnlyItsOwnRadios() throws InterruptedException {
        configureRadios(
                "applications.other { gateways.8000 { service = app, subscribers = rival }, "
                        + AppClient.settingsOf("rival") + "}",
                LIP_GATEWAY);
        report("7002", LipRadio.INTERVAL);

        CompletableFuture<AppClient.Answer> fresh = dispatch.callLater("POST", "/v1/radios/7001/locate", "");
        AirMessage order = tetra.nextShown();
        assertThat(order.to() + " "
                        + LipRadio.decodeInstruction(Bytes.hex(order.hex()).drop(1)))
                .isEqualTo("7001 " + LipRadio.Plain.REPORT_NOW);
        report("7001", LipRadio.ANSWER);

        assertFields(fresh.join().json(), "radio reason", "7001 answer");
        assertThat(dispatch.get("/v1/radios/7001").json().has("estimate")).isFalse();
        assertThat(dispatch.get("/v1/radios/7001?estimate=true")
                        .json()
                        .at("/estimate/latitude")
                        .asDouble())
                .isCloseTo(-33.9, within(0.0001));
        assertThat(dispatch.get("/v1/radios?estimate=true").json().findValues("uncertainty_m"))
                .hasSize(2);
        assertThat(dispatch.get("/v1/radios?estimate=1").problem()).isEqualTo("400 malformed");

        AppClient.Answer page = dispatch.get("/v1/radios?limit=1");
        assertThat(page.json().findValuesAsText("radio")).containsExactly("7001");
        assertThat(dispatch.get("/v1/radios?cursor=" + page.text("next")).json().findValuesAsText("radio"))
                .containsExactly("7002");
        assertThat(dispatch.call("POST", "/v1/radios/7003/locate?wait=200ms", "")
                        .problem())
                .isEqualTo("504 no-answer");
        AppClient rival = client("rival");
        assertThat(rival.get("/v1/radios").json().get("radios")).isEmpty();
        assertThat(rival.get("/v1/radios/7001").problem()).isEqualTo("404 not-found");
        assertThat(rival.call("POST", "/v1/radios/7001/locate", "").problem()).isEqualTo("404 not-found");
    }
}
