package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithClients;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Emergencies on one node, from a radio to operators, clients and the metrics. Each test has its own radios. */
class EmergenciesTest extends WithClients {
    private static final Position HARBOUR = new Position(-33.9, 18.43);
    private static final String GATEWAYS = """
            gateways.$B = ${sds} { pi = 10, handler = lip }
            gateways.13 = ${sds} { sds-type = status
              statuses { 0 = Emergency, 0x8003 = "On the way", 0x8010 = "Man down" }
              emergency-statuses = [0, "man down", 0x8011] }
            """;

    private final Operator local = new Operator(rig, "");
    private Air air;

    @BeforeEach
    void start() throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
    }

    @AfterEach
    void closeAll() {
        for (JsonNode emergency : active()) {
            local.call("POST", pathOf(emergency) + "/acknowledge", "");
            local.post(pathOf(emergency) + "/close");
        }
    }

    private void configureRadios(String top, String fleet) {
        configure(tetra.pei("radio", "") + top, GATEWAYS + fleet);
        tetra.awaitUp("radio", true);
    }

    private void report(String radio, Position position, int reason) {
        air.send(
                radio,
                "1000",
                AirMessage.TYPE_4,
                "0A" + LipRadio.shortReport(position, reason).toHex());
    }

    private void status(String radio, String hex) {
        air.send(radio, "1000", AirMessage.STATUS, hex);
    }

    private JsonNode active() {
        return local.get("/emergencies").get("emergencies");
    }

    private JsonNode awaitReports(String radio, int reports) {
        String path = "/emergencies?subscriber=" + radio;
        Rig.eventually(() -> assertThat(Operator.each(local.get(path).get("emergencies"), "/reports"))
                .containsExactly(String.valueOf(reports)));
        return local.get(path).at("/emergencies/0");
    }

    private static String pathOf(JsonNode emergency) {
        return "/emergencies/" + emergency.get("id").asText();
    }

    private static void assertRefused(Http answer, int status, String cause) {
        assertThat(answer.status()).as(answer.body()).isEqualTo(status);
        assertThat(answer.body()).contains(cause);
    }

    private static long gauge(String state) {
        return rig.metrics().sum("dataswitch_emergencies", "application=fleet", "state=" + state);
    }

    private static CommandRun command(String... arguments) {
        return CommandRun.of(Stream.concat(Stream.of(arguments), Stream.of("--admin=" + rig.adminPort()))
                .toArray(String[]::new));
    }

    @Test
    void anEmergencyIsRaisedRepeatedAcknowledgedAndClosedAndEachStepReachesClientsMetricsAndTheAuditLog() {
        configureRadios("", "locations.events-to = \"dispatch $C\"");
        long raisedBefore = rig.metrics().sum("dataswitch_emergencies_raised_total");
        assertThat(Http.get(rig.adminPort(), "/metrics").body())
                .contains(
                        "dataswitch_emergencies{application=\"fleet\",state=\"open\"} 0",
                        "dataswitch_emergency_unacknowledged_seconds{application=\"fleet\"} 0",
                        "dataswitch_emergencies_raised_total{application=\"fleet\"}");

        report("7001", HARBOUR, LipRadio.EMERGENCY);
        JsonNode raised = awaitReports("7001", 1);
        String id = raised.get("id").asText();
        assertFields(raised, "application state source may_act", "fleet open location true");
        assertThat(dispatch.take(2))
                .extracting(item -> AppClient.fields(item, "event", "radio", "emergency_id"))
                .containsExactly("emergency 7001", "emergency-raised 7001 " + id);
        report("7001", new Position(-33.8, 18.43), LipRadio.EMERGENCY);
        assertThat(awaitReports("7001", 2).at("/position/at/0").asDouble()).isCloseTo(-33.8, within(0.0001));
        assertFields(dispatch.take(), "event", "emergency");
        assertThat(gauge("open")).isOne();
        assertThat(Http.get(rig.adminPort(), "/metrics").body())
                .doesNotContain("unacknowledged_seconds{application=\"fleet\"} 0.0\n");

        assertRefused(local.call("POST", pathOf(raised) + "/close", ""), 409, "acknowledge the emergency before");
        assertRefused(local.call("POST", pathOf(raised) + "/acknowledge", "{\"notes\": \"x\"}"), 400, "JSON like");
        assertRefused(local.call("POST", pathOf(raised) + "/acknowledge", "{\"note\": \"a\\nb\"}"), 400, "one line");
        assertThat(local.call("POST", pathOf(raised) + "/acknowledge", "{\"note\": \"unit 12 goes\"}")
                        .json()
                        .at("/acknowledged/note")
                        .asText())
                .isEqualTo("unit 12 goes");
        assertFields(dispatch.take(), "event by note", "emergency-acknowledged (loopback) unit 12 goes");
        assertRefused(local.call("POST", pathOf(raised) + "/acknowledge", ""), 409, "already acknowledged");
        assertThat(List.of(gauge("open"), gauge("acknowledged"))).containsExactly(0L, 1L);

        assertFields(local.post(pathOf(raised) + "/close"), "state reports", "closed 2");
        assertFields(dispatch.take(), "event emergency_id", "emergency-closed " + id);
        assertRefused(local.call("POST", pathOf(raised) + "/close", ""), 409, "already closed");
        assertThat(active()).isEmpty();
        assertThat(Operator.each(local.get("/audit").get("entries"), "/action"))
                .filteredOn(action -> action.contains(id))
                .containsExactlyInAnyOrder(
                        "raise emergency " + id + " of 7001 at fleet",
                        "acknowledge emergency " + id + " of 7001 at fleet: unit 12 goes",
                        "close emergency " + id + " of 7001 at fleet");

        report("7001", HARBOUR, LipRadio.EMERGENCY);
        assertThat(awaitReports("7001", 1).get("id").asText()).isNotEqualTo(id);
        dispatch.take(2);
        assertThat(rig.metrics().sum("dataswitch_emergencies_raised_total")).isEqualTo(raisedBefore + 2);
    }

    @Test
    void aMarkedStatusIsAnEmergencyWithOrWithoutARouteOrAFix() {
        Peer udp = rig.udp("127.0.0.2", rig.a());
        configureRadios("", """
                gateways.13.subscribers = "7011-7013"
                gateways.14 = ${sds} { sds-type = status, subscribers = 7014, format = raw, emergency-statuses = 0 }
                routes = [{ from = "7011 13", to = "dispatch $C" }]
                locations.events-to = "127.0.0.2 $A"
                """);
        status("7011", "8003");
        assertThat(dispatch.take().has("emergency")).isFalse();
        assertThat(active()).isEmpty();

        status("7011", "0000");
        assertFields(dispatch.take(), "status emergency", "0 true");
        assertThat(udp.receiveText()).startsWith("<7011 13>event,emergency,7011,");
        assertFields(awaitReports("7011", 1), "source detail position", "status Emergency null");
        report("7011", HARBOUR, LipRadio.EMERGENCY);
        assertThat(awaitReports("7011", 2).get("position").isNull()).isFalse();

        report("7012", HARBOUR, LipRadio.INTERVAL);
        status("7012", "8010");
        JsonNode unrouted = awaitReports("7012", 1);
        assertFields(unrouted, "detail", "Man down");
        assertThat(unrouted.at("/position/at/0").asDouble()).isCloseTo(-33.9, within(0.0001));
        status("7013", "8011");
        assertFields(awaitReports("7013", 1), "detail", "Status 32785");
        status("7014", "0000");
        assertFields(awaitReports("7014", 1), "detail", "Status 0");

        // A location report with the reason emergency, and no position.
        air.send("7015", "1000", AirMessage.TYPE_4, "0A30000000000007FFE020");
        assertFields(awaitReports("7015", 1), "source position", "location null");
    }

    @Test
    void neitherABlockNorARateLimitStopsAnEmergency() {
        configureRadios(
                "", "sender-rate-limit { per-second = 0.01, burst = 1 }, locations.events-to = \"dispatch $C\"");
        local.call("POST", "/blocks", "{\"service\": \"sds\", \"subscriber\": \"7021\", \"reason\": \"stolen\"}")
                .json();
        status("7021", "0000");
        assertFields(awaitReports("7021", 1), "blocked", "true");
        assertFields(dispatch.take(), "event radio", "emergency-raised 7021");
        report("7021", HARBOUR, LipRadio.EMERGENCY);
        awaitReports("7021", 2);
        local.call("DELETE", "/blocks/sds/7021", "").json();

        report("7022", HARBOUR, LipRadio.INTERVAL);
        report("7022", new Position(-33.8, 18.43), LipRadio.EMERGENCY);
        rig.awaitDropped(rig.b(), "rate-limited", 1);
        assertThat(awaitReports("7022", 1).at("/position/at/0").asDouble()).isCloseTo(-33.8, within(0.0001));
        assertFields(dispatch.take(), "event radio", "emergency-raised 7022");
        status("7022", "0000");
        rig.awaitDropped(13, "rate-limited", 1);
        awaitReports("7022", 2);
    }

    @Test
    void anAgencySeesSharedEmergenciesAndActsOnlyOnItsOwn() {
        configureRadios("""
                applications { medical {}, water {} }
                admin.tokens {
                  desk { token = desk-0123456789abcdef, role = operator, application = fleet }
                  wall { token = wall-0123456789abcdef, application = fleet }
                  medic { token = medic-0123456789abcdef, role = operator, application = medical }
                  water { token = water-0123456789abcdef, role = operator, application = water }
                }""", "locations.share-with = medical");
        Function<String, Operator> as = name -> new Operator(rig, name + "-0123456789abcdef");
        status("7031", "0000");
        String acknowledge = pathOf(awaitReports("7031", 1)) + "/acknowledge";

        assertFields(as.apply("water").get("/emergencies?state=all"), "open acknowledged", "0 0");
        assertThat(as.apply("water").get("/emergencies?state=all").get("emergencies"))
                .isEmpty();
        assertRefused(as.apply("water").call("POST", acknowledge, ""), 404, "no such emergency");
        for (String name : List.of("wall", "medic")) {
            assertFields(as.apply(name).get("/emergencies").at("/emergencies/0"), "state may_act", "open false");
            assertRefused(as.apply(name).call("POST", acknowledge, ""), 403, "operator");
        }
        assertFields(
                as.apply("desk")
                        .call("POST", acknowledge, "{\"note\": \"private\"}")
                        .json()
                        .get("acknowledged"),
                "by",
                "desk");
        assertThat(as.apply("wall").get("/emergencies").toString()).contains("private");
        assertThat(as.apply("medic").get("/emergencies").toString())
                .contains("desk")
                .doesNotContain("private");
    }

    @Test
    void theCommandsListAndHandleEmergenciesInOrderAndEraseSparesThoseNotClosed() {
        configureRadios("", "");
        assertThat(command("status").out()).contains("Emergencies: none");
        List<String> ids = new ArrayList<>();
        for (String radio : List.of("7041", "7042", "7043", "7044")) {
            status(radio, "0000");
            ids.add(awaitReports(radio, 1).get("id").asText());
        }
        assertThat(command("emergencies", "close", ids.get(3)).err()).contains("409", "acknowledge the emergency");
        assertThat(command("emergencies", "acknowledge", ids.get(3), "--note", "on it")
                        .out())
                .contains("7044 13 is acknowledged");
        command("emergencies", "acknowledge", ids.get(2));
        assertThat(command("emergencies", "close", ids.get(2)).exit()).isZero();

        assertThat(command("status").out()).contains("2 open, 1 acknowledged");
        assertThat(command("emergencies").out())
                .containsSubsequence(ids.get(1), ids.get(0), ids.get(3), "on it")
                .doesNotContain(ids.get(2));
        List<String> paged = new ArrayList<>();
        for (String cursor = ""; !cursor.equals("null"); ) {
            JsonNode page = local.get("/emergencies?state=all&subscriber=7041-7044&limit=1&cursor=" + cursor);
            paged.addAll(Operator.each(page.get("emergencies"), "/radio/subscriber"));
            cursor = page.get("next").asText();
        }
        assertThat(paged).containsExactly("7042", "7041", "7044", "7043");

        for (String radio : List.of("7043", "7044")) {
            assertThat(command("erase", "sds", radio).exit()).isZero();
        }
        assertThat(command("emergencies", "--state=all").out())
                .contains(ids.get(3))
                .doesNotContain(ids.get(2));
    }

    @Test
    void checkWarnsOfAStatusThatIsOnlyCalledAnEmergency() {
        configureRadios("", "");
        assertThat(CommandRun.of("check", "--config", rig.file().toString()).toString())
                .doesNotContain("raises no emergency");
        configure(tetra.pei("radio", ""), "gateways.13 = ${sds} { sds-type = status, statuses.0 = Emergency }");
        assertThat(CommandRun.of("check", "--config", rig.file().toString()).toString())
                .contains("Add emergency-statuses = [0]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sds-type = status, emergency-statuses = [0, Help] | "Help" is not a status
            sds-type = status, emergency-statuses = 0x7C00    | are reports
            sds-type = status, emergency-statuses = []        | is empty
            pi = 130, emergency-statuses = 0                  | it needs sds-type = status
            """)
    void aFaultInTheMarkedStatusesIsNamed(String gateway, String fault) {
        assertThat(rig.tryToConfigure(
                                tetra.pei("radio", "") + "applications.fleet.gateways.13 = ${sds} { " + gateway + " }")
                        .orElseThrow())
                .contains(fault);
    }
}
