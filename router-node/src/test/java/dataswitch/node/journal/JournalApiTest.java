package dataswitch.node.journal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.WithCarriers;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What became of a telegram, and what it has cost, as an operator asks a real node. */
class JournalApiTest extends WithCarriers {
    private static final String TOKENS = """
            admin.tokens {
              chief { token = chief-0123456789abcdef, role = admin }
              police { token = police-0123456789abcdef, application = police, bodies = on }
              medical { token = medical-0123456789abcdef, application = medical }
            }
            """;

    private final Operator operator = new Operator(rig, "");
    private final Operator police = new Operator(rig, "police-0123456789abcdef");
    private final Operator medical = new Operator(rig, "medical-0123456789abcdef");
    private Air air;

    private void startRadio(String gateway, String more) throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.reconfigure(tetra.pei("radio", "") + more + "\n", gateway, "");
        tetra.awaitUp("radio", true);
    }

    /** Returns the entries, oldest first, each as its destination and its state. */
    private static List<String> states(Operator viewer, String query) {
        List<String> states = new ArrayList<>();
        viewer.get("/journal?" + query)
                .get("entries")
                .forEach(entry -> states.add(
                        0,
                        entry.at("/destination/subscriber").asText("-") + " "
                                + entry.get("state").asText()));
        return states;
    }

    private void awaitStates(String query, String... expected) {
        Rig.eventually(() -> assertThat(states(operator, query)).containsExactly(expected));
    }

    private JsonNode latest(String query) {
        return operator.get("/journal?" + query).at("/entries/0");
    }

    private static CommandRun run(String command) {
        return CommandRun.of((rig.fill(command) + " --admin " + rig.adminPort()).split(" "));
    }

    private List<String> usage(String by, int gateway) {
        return operator.get("/usage?by=" + by)
                .get("usage")
                .valueStream()
                .filter(row -> row.get("gateway").asInt() == gateway)
                .map(row -> Stream.of("application", "direction", "kind", "subscriber", "telegrams", "parts", "dropped")
                        .map(field -> row.get(field).asText("-"))
                        .collect(joining(" ")))
                .toList();
    }

    @Test
    void aReceivedAFailedARefusedAndAnUnknownTelegramAreToldApart() throws IOException {
        ScriptedCentre centre = rig.own(new ScriptedCentre(new ServerSocket()));
        configure(
                "type = smpp, connect = \"127.0.0.1:%s\", system-id = a, password = b, country-code = 27"
                        .formatted(centre.port()),
                "service = sms, subscribers = \"*\"",
                "");
        centre.bind();
        for (int i = 1; i <= 4; i++) {
            dispatch.send("<083000000" + i + " $B>hello");
            centre.answer(centre.next(), i == 4 ? 0x0B : 0, "a" + i);
        }
        centre.deliver("27830000001", "1", 4, 0, hex("id:a1 stat:DELIVRD"), "");
        centre.deliver("27830000002", "1", 4, 0, hex("id:a2 stat:UNDELIV"), "");

        awaitStates(
                "gateway=$B", "27830000001 received", "27830000002 failed", "27830000003 sent", "27830000004 dropped");
        awaitStates("gateway=$B&state=failed&subscriber=0830000002", "27830000002 failed");
        awaitStates("gateway=link:radio$A&state=received", "27830000001 received");
        awaitStates("gateway=link:radio$A&subscriber=2783*&reason=send-failed", "27830000004 dropped");
        JsonNode failed = latest("subscriber=0830000002");
        assertThat(Operator.each(failed.get("steps"), "/step"))
                .containsExactly("arrived", "reported", "sent", "reported");
        assertThat(failed.get("steps").toString()).contains("with the reference a2", "UNDELIV");
        assertThat(latest("id=" + failed.get("id").asText().toLowerCase(Locale.ROOT)))
                .isEqualTo(failed);
        assertThat(run("status --subscriber 0830000002").out())
                .contains("failed", "could not deliver it (status UNDELIV)");
        assertThat(run("status --subscriber 0830000009").out()).contains("The journal has no such entry.");
    }

    @Test
    void partsOnTheAirAreCountedBothWaysAndTheSwitchsOwnMessagesApart() throws IOException {
        startRadio("pi = 130, source-header = off, reports-to = sender", "");
        air.switchOff("7002");
        dispatch.send("<7001 $B>" + "x".repeat(300));
        awaitStates("subscriber=7001&gateway=link:radio$A", "7001 received");
        dispatch.send("<7002 $B>short");
        air.send("7001", "1000", AirMessage.TYPE_4, "8A060101050003070201" + hex("a"));
        air.send("7001", "1000", AirMessage.TYPE_4, "8A060201050003070202" + hex("b"));

        awaitStates("gateway=$B&state=failed", "7002 failed");
        assertThat(latest("gateway=$B&state=received").get("parts").asInt()).isEqualTo(3);
        assertThat(Operator.each(latest("gateway=$B&state=received").get("steps"), "/detail"))
                .filteredOn(rig.fill("link radio$A has sent one of 3 parts")::equals)
                .hasSize(3);
        assertThat(run(rig.fill("journal --gateway $B --state failed --steps")).out())
                .containsPattern("taken .*\\R.* transmitted .*\\R.* sent +link radio\\d+ has finished sending it")
                .doesNotContain("part-sent");
        Rig.eventually(() -> assertThat(usage("subscriber", rig.b()))
                .containsExactly(
                        "fleet in traffic 7001 1 2 0",
                        "fleet out acknowledgement 7001 0 2 0",
                        "fleet out traffic 7001 1 3 0",
                        "fleet out traffic 7002 1 1 0"));
        Rig.eventually(() -> assertThat(usage("gateway", rig.a()))
                .containsExactly("fleet in traffic - 2 2 0", "fleet out report - 6 6 0", "fleet out traffic - 1 1 0"));
        assertThat(run("usage").out())
                .containsPattern(rig.fill("fleet +$B +out +2 +4 +305 +0"))
                .contains("The switch's own:");
        assertThat(run("usage --by subscriber --csv").out())
                .startsWith("\uFEFFmonth,application,")
                .contains(rig.fill(",fleet,$B,out,traffic,7001,,1,3,300,0\r\n"));
    }

    @Test
    void aGroupMessageShowsEachRadiosReportAndIsFoundByAMember() throws IOException {
        startRadio(
                "pi = 195, groups = [9000, 9001], report-time = 1s, call-out { alert = \"0D10\", test = \"0D20\" }",
                "");
        air.addGroup("9000", List.of("7011", "7012", "7013"));
        air.switchOff("7013");

        dispatch.send("<9000 $B>test");

        Rig.eventually(() -> assertThat(Operator.each(latest("subscriber=9000").path("steps"), "/member/subscriber"))
                .contains("7011", "7012")
                .doesNotContain("7013"));
        awaitStates("subscriber=7012&state=received", "9000 received");
        awaitStates("subscriber=9000&state=received", "9000 received");
        assertThat(run("journal -s 9000").out()).contains(rig.fill("7011 $B: the destination has received it"));

        air.addGroup("9001", List.of("7013"));
        dispatch.send("<9001 $B>test");
        awaitStates("gateway=$B&state=unconfirmed", "9001 unconfirmed");
    }

    @Test
    void everyCopyHasAnEntryAndAWaitingOneSaysWhy() {
        rig.application("""
                gateways { $A = ${udp}, $B = ${tcp} { store-and-forward = 1h } }
                gateways { $C = ${udp} { max-size = 20 }, $D = ${udp} }
                routes = [{ from = "* $A", to = ["127.0.0.3 $A", "127.0.0.4 $B", "127.0.0.5 $C", "127.0.0.6 $D"] }]""");
        operator.post("/gateways/$D/pause");

        dispatch.send("too long for one");

        awaitStates("gateway=$A", "127.0.0.6 waiting", "127.0.0.5 dropped", "127.0.0.4 waiting", "127.0.0.3 sent");
        assertThat(latest("gateway=$D&state=waiting").get("waiting_for").asText())
                .isEqualTo("the gateway is paused");
        assertThat(latest("gateway=$C").at("/drop/reason").asText()).isEqualTo("too-long");
        Rig.eventually(() -> assertThat(latest("gateway=$B").get("waiting_for").asText())
                .startsWith("on disk; the last try ended with send-failed"));
        operator.post("/gateways/$D/resume");
        operator.call("DELETE", "/queues/$B", "");
        awaitStates("gateway=$A", "127.0.0.6 sent", "127.0.0.5 dropped", "127.0.0.4 dropped", "127.0.0.3 sent");
        awaitStates("gateway=$A&subscriber=127.0.0.2&reason=purged", "127.0.0.4 dropped");
    }

    @Test
    void aHeaderThatNeverRoutedIsFoundByWhatItNames() throws IOException {
        Files.writeString(rig.file().resolveSibling("crews.csv"), "issi,name,groups\n7501,Patrol 1,night\n");
        rig.configure(tetra.pei("radio", "")
                + "directory = crews.csv, applications.fleet.gateways { $A = ${udp}, $B = ${sds} { pi = 130 } }");

        for (String header : List.of("<7501 1>", "<8502 $B>", "<no_body! $B>")) dispatch.send(header + "hello");

        awaitStates("gateway=$A", "7501 dropped", "8502 dropped", "no_body! dropped");
        for (String search : List.of("7501", "7500-7599", "patrol+1", "@night")) {
            awaitStates("subscriber=" + search, "7501 dropped");
        }
        awaitStates("subscriber=8502", "8502 dropped");
        awaitStates("subscriber=no_body!", "no_body! dropped");
    }

    @ParameterizedTest
    @CsvSource({
        "journal?subscriber=@nobody, is no address or pattern",
        "journal?subscriber=Patrol+999, is no address or pattern",
        "journal?subscriber=10.0.0.0/33, is no address or pattern",
        "journal?state=recieved, received",
        "journal?since=yesterday, since is not a time",
        "journal?since=1h&until=2h, later than until",
        "journal?id=7034, 26 letters",
        "journal?cursor=5, cursor must be",
        "journal?radio=7034, there is no parameter radio",
        "journal?application=polcie, there is no application",
        "usage?month=12, like 2026-12",
        "usage?by=radio, subscriber",
        "usage?by=subscriber&cursor=e30, cursor must be"
    })
    void aSearchThatIsNotUnderstoodSaysSo(String path, String message) {
        Http answer = operator.call("GET", "/" + path, "");

        assertThat(answer.status()).isIn(400, 404);
        assertThat(answer.body()).contains(message);
    }

    @Test
    void pagesTimesAndCsvGiveEachEntryOnce() {
        rig.gateways("$A = ${udp} { journal.bodies = on }");
        for (int i = 0; i < 25; i++) dispatch.send("=no route " + i);
        rig.awaitDropped(rig.a(), "no-route", 25);
        List<JsonNode> entries = new ArrayList<>();

        String cursor = "";
        for (int page = 0; page < 5; page++) {
            JsonNode answer = operator.get("/journal?gateway=$A&limit=5&since=10min&cursor=" + cursor);
            answer.get("entries").forEach(entries::add);
            cursor = answer.get("next").asText(null);
        }

        assertThat(cursor).isNull();
        assertThat(entries)
                .extracting(entry -> entry.at("/body/text").asText())
                .isEqualTo(IntStream.range(0, 25)
                        .mapToObj(i -> "=no route " + (24 - i))
                        .toList());
        assertThat(states(operator, "gateway=$A&until=10min")).isEmpty();
        String csv = operator.call("GET", "/journal?gateway=$A&format=csv", "").body();
        assertThat(csv.lines()).hasSize(26).last().asString().endsWith(",'=no route 0");
        assertThat(run("journal -g $A --csv").out()).isEqualTo(csv);
        assertThat(run("journal -g $A -n 3").err()).contains("--cursor");
    }

    @Test
    void anAgencySeesWhatItSentOrWasSentAtTheTimeAndBodiesAreAudited() {
        String both = TOKENS + """
                applications.%s { may-reach = %s, gateways.$A = ${udp} { journal.bodies = on } }
                applications.%2$s.gateways.$B = ${udp}
                """;
        rig.configure(both.formatted("police", "medical"));
        dispatch.send("<127.0.0.3 $A>for police");
        dispatch.send("<127.0.0.4 $B>for medical");
        dispatch.send("<10.0.0.1 $B>refused");
        awaitStates("gateway=$A&bodies=off", "127.0.0.3 sent", "127.0.0.4 sent", "10.0.0.1 dropped");
        rig.configure(both.formatted("medical", "police"));

        assertThat(states(medical, "gateway=$A")).containsExactly("127.0.0.4 sent");
        assertThat(states(medical, "gateway=$A&state=dropped&application=police"))
                .isEmpty();
        assertThat(medical.get("/journal?gateway=$A").at("/entries/0/body").isNull())
                .isTrue();
        assertThat(medical.call("GET", "/journal?bodies=on", "").status()).isEqualTo(403);
        assertThat(medical.get("/drops?gateway=$A").get("drops")).isEmpty();
        assertThat(medical.get("/usage").get("usage").toString()).doesNotContain("police");
        assertThat(medical.call("DELETE", "/journal/udp/127.0.0.4", "").status())
                .isEqualTo(403);
        assertThat(operator.get("/audit").toString()).doesNotContain(rig.fill("gateway=$A"));

        assertThat(police.get("/drops?gateway=$A").get("drops")).hasSize(1);
        assertThat(Operator.each(police.get("/journal?gateway=$A").get("entries"), "/body/text"))
                .containsExactly(rig.fill("<10.0.0.1 $B>refused"), "for medical", "for police");
        assertThat(operator.get("/audit").at("/entries/0").toString())
                .contains("police", rig.fill("gateway=$A"), "3 bodies shown");
        assertThat(usage("gateway", rig.b())).containsExactly("police out traffic - 1 1 0");
    }

    @Test
    void whatWaitsIsChargedToItsSenderEvenAfterAPurgeOrAMoveOfItsGateway() {
        String both = TOKENS + """
                applications.%s { may-reach = city, gateways.$A = ${udp} }
                applications.city.gateways { $B = ${tcp} { store-and-forward = 1h }, $C = ${udp} }
                applications.%s {}
                """;
        rig.configure(both.formatted("police", "medical"));
        operator.post("/gateways/$B/pause");
        operator.post("/gateways/$C/pause");
        dispatch.send("<127.0.0.3 $C>sent");
        for (int i = 0; i < 3; i++) dispatch.send("<127.0.0.3 $B>purged");
        rig.awaitMetric(metrics -> metrics.sum("dataswitch_telegrams_stored", "gateway=" + rig.b()), 3);

        rig.configure(both.formatted("medical", "police"));
        operator.call("DELETE", "/queues/$B", "");
        operator.post("/gateways/$B/resume");
        operator.post("/gateways/$C/resume");

        Rig.eventually(() -> assertThat(usage("gateway", rig.b())).containsExactly("police out traffic - 0 0 3"));
        Rig.eventually(() -> assertThat(usage("gateway", rig.c())).containsExactly("police out traffic - 1 1 0"));
        assertThat(medical.get("/drops?gateway=$B").get("drops")).isEmpty();
    }

    @Test
    void aGatewayThatOptsOutHasNoEntriesButIsStillCounted() {
        rig.gateways("$A = ${udp}, $B = ${udp} { journal = off }");

        dispatch.send("<127.0.0.3 $B>left out");
        rig.udp("127.0.0.4", rig.b()).send("left out, and no route");
        dispatch.send("<127.0.0.3 $A>kept");
        rig.awaitDropped(rig.b(), "no-route", 1);

        awaitStates("gateway=$A", "127.0.0.3 sent");
        assertThat(latest("gateway=$A").get("body").isNull()).isTrue();
        assertThat(states(operator, "gateway=$B")).isEmpty();
        assertThat(usage("day", rig.b())).containsExactly("fleet in traffic - 1 1 1", "fleet out traffic - 1 1 0");
        rig.configure("journal.keep = off, applications {}");
        assertThat(run("journal").err()).contains("the journal is off");
        assertThat(run("status -s 7001").exit()).isZero();
    }

    @Test
    void anErasureTakesOneSubscribersEntriesDropsAndPositions() throws IOException {
        startRadio("pi = 10, handler = lip", "applications.fleet.locations.history = 1h");
        for (String radio : List.of("7601", "7602")) {
            air.send(radio, "1000", AirMessage.TYPE_4, "0A4DA82468ADECF1354440");
            dispatch.send("<" + radio + " 1>lost");
            Rig.eventually(() -> assertThat(operator.get("/radios/fleet/" + radio + "/history"))
                    .hasSize(1));
        }
        Rig.eventually(
                () -> assertThat(states(operator, "subscriber=7601-7602")).hasSize(6));

        assertThat(run("erase sds 7601").out()).contains("Erased 3 entries");

        assertThat(states(operator, "subscriber=7601")).isEmpty();
        assertThat(operator.get("/drops?subscriber=7601").get("drops")).isEmpty();
        assertThat(operator.call("GET", "/radios/fleet/7601", "").status()).isEqualTo(404);
        assertThat(operator.get("/radios/fleet/7601/history")).isEmpty();
        assertThat(states(operator, "subscriber=7602")).hasSize(3);
        assertThat(operator.get("/radios/fleet/7602/history")).hasSize(1);
        assertThat(operator.get("/audit").at("/entries/0/action").asText()).isEqualTo("erase sds 7601");
        assertThat(run("erase sds 7000-7999").err()).contains("not an address");
    }

    @Test
    void aQuotaWarnsAndThenDropsExceptForEmergencies() throws IOException {
        startRadio(
                "pi = 130",
                "applications.fleet.quotas { $B { telegrams = 3 }, $C { telegrams = 0 } }\n"
                        + "applications.fleet.gateways.$C = ${sds} { pi = 192, urgent = on }");

        for (int i = 0; i < 5; i++) dispatch.send("<7001 $B>" + i);
        dispatch.send("<7001 $C>fire");

        rig.awaitDropped(rig.a(), "over-quota", 2);
        rig.awaitMetric(metrics -> metrics.delivered(rig.b()) + metrics.delivered(rig.c()), 4);
        assertThat(rig.metrics().sum("dataswitch_quota_warning", "gateway=" + rig.b()))
                .isOne();
        assertThat(run("usage").out()).containsPattern(rig.fill("fleet +$B +3 +3 telegrams +exhausted"));
        awaitStates("gateway=$B&reason=over-quota", "7001 dropped", "7001 dropped");
    }

    /** Every test of this class has added to both, with drops of all kinds. */
    @AfterAll
    static void usageAddsUpToTheLedger() {
        Operator operator = new Operator(rig, "");
        Rig.eventually(() -> UsageSums.assertEqualToLedger(
                operator.get("/usage"),
                rig.node().totals().received(),
                rig.node().totals().delivered(),
                rig.node().totals().dropped()));
    }
}
