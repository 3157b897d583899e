package dataswitch.node.location;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.MlpClient;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MlpTest {
    @RegisterExtension
    static Rig rig = new Rig();

    private static final String PERIODIC = MlpClient.msids("V1") + "<interval>00000001</interval>";

    private MlpClient mlp;
    private MlpClient otherClient;
    private MlpClient.Inbox inbox;
    private Peer unit;
    private java.net.ServerSocket neverAnswering;
    private int reports;

    @BeforeEach
    void start() throws IOException {
        mlp = new MlpClient(rig.adminPort(), "own" + rig.a());
        otherClient = new MlpClient(rig.adminPort(), "other" + rig.a());
        inbox = rig.own(new MlpClient.Inbox());
        neverAnswering = rig.own(new java.net.ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        configure("");
        unit = rig.udp("127.0.0.2", rig.a());
        moveTo("-33.92500,18.42500");
    }

    private void configure(String locations) {
        rig.configure("""
                applications.fleet {
                  gateways.$A = ${udp} { handler = tracking }
                  locations { %s }
                  mlp-clients.%s { password = "%s", push-to = ["%s", "http://127.0.0.1:%s"] }
                }
                applications.other.mlp-clients.%s { password = "%s", push-to = "%4$s" }
                """.formatted(
                        locations,
                        mlp.client(),
                        mlp.password(),
                        inbox.url(),
                        neverAnswering.getLocalPort(),
                        otherClient.client(),
                        otherClient.password()));
    }

    private void moveTo(String place) {
        unit.send("V1,1,20260301,1015%02d,%s,50.0,T".formatted(reports, place));
        rig.awaitMetric(it -> it.delivered(rig.a()), ++reports);
    }

    @Test
    void eachTargetGetsItsPositionOrItsError() {
        MlpClient.Document answer = mlp.ask(
                "<slir><msids><msid type='OPE_ID'>V1</msid><msid>127.0.0.9</msid><msid>&lt;7</msid></msids></slir>");
        assertThat(answer.toString())
                .contains("<pos><msid type=\"OPE_ID\">V1</msid><pd>"
                        + "<time utc_off=\"+0000\">20260301101500</time><shape><Point>"
                        + "<coord><X>33 55 30.000S</X><Y>18 25 30.000E</Y></coord></Point></shape>"
                        + "<speed>14</speed></pd></pos>");
        assertThat(answer.at("concat(//pos[2]//@resid, ' ', //pos[3]//@resid, ' ', //pos[3]/msid)"))
                .isEqualTo("5 4 <7");
        moveTo("-0.99999999,179.5");
        assertThat(mlp.ask("<eme_lir>" + MlpClient.msids("V1") + "</eme_lir>").at("//eme_pos//X"))
                .isEqualTo("1 00 00.000S");
    }

    @Test
    void aClientSeesAnotherApplicationsRadiosOnlyWhileTheyAreShared() {
        String inquiry = "<slir>" + MlpClient.msids("V1") + "</slir>";
        assertThat(otherClient.ask(inquiry).result()).isEqualTo("4");
        assertThat(otherClient.ask("<tlrr>" + PERIODIC + "</tlrr>").result()).isEqualTo("4");
        configure("share-with = other");
        assertThat(otherClient.ask(inquiry).at("//Y")).isEqualTo("18 25 30.000E");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            103 | <slir ver='2.0.0'>V1</slir>
            104 | <slir><msids>FROM1TO16777215END</msids></slir>
            104 | <slir><msids>FROM1TO99999999999999999999END</msids></slir>
            110 | <slir><msids>FROM9TO1END</msids></slir>
            104 | <eme_lir><msids>FROM1TO11END</msids></eme_lir>
            105 | <slir><msids>FROMaTObEND</msids></slir>
            106 | <slir/>
            106 | <slir>V1
            106 | <slir>&undeclared;</slir>
            111 | <slir>V1<loc_type type='SOON'/></slir>
            113 | <slir><msids><msid enc='CRP'>1</msid></msids></slir>
            201 | <slir>V1<eqop><max_loc_age>60</max_loc_age></eqop></slir>
            201 | <slir>V1<eqop><hor_acc qos_class='ASSURED'>5</hor_acc></eqop></slir>
            106 | <tlrr>V1</tlrr>
            105 | <tlrr>V1<interval>30</interval></tlrr>
            110 | <tlrr>V1<interval>00000000</interval></tlrr>
            110 | <tlrr>V1 EVERY<start_time>20020101000000</start_time></tlrr>
            110 | <tlrr>V1 EVERY<stop_time utc_off='+0300'>20020101000000</stop_time></tlrr>
            110 | <tlrr>V1 EVERY<pushaddr><url>http://127.0.0.9/mlp</url></pushaddr></tlrr>
            110 | <tlrr>V1 EVERY<pushaddr><url>INBOXx</url></pushaddr></tlrr>
            110 | <tlrr>V1 EVERY<pushaddr><url>INBOX/%2e%2e/x</url></pushaddr></tlrr>
            110 | <tlrsr><req_id>1</req_id></tlrsr>
            """)
    void aBadRequestGetsItsResultCode(String code, String request) {
        MlpClient.Document answer = mlp.ask(request.replace("V1", MlpClient.msids("V1"))
                .replace("EVERY", "<interval>00000030</interval>")
                .replace("INBOX", inbox.url())
                .replaceAll("FROM(.*)TO(.*)END", MlpClient.range("$1", "$2")));
        assertThat(answer.result()).as(answer.toString()).isEqualTo(code);
    }

    @Test
    void inputThatIsNoRequestGetsAResultCodeToo() throws IOException {
        String good = mlp.envelope("<slir>" + MlpClient.msids("V1") + "</slir>");
        assertThat(mlp.post("\n" + good).result()).isEmpty();
        assertThat(mlp.post(good.replace(mlp.password(), "guess")).result()).isEqualTo("3");
        assertThat(mlp.post("<a>".repeat(10_000)).result()).isEqualTo("106");
        assertThat(mlp.post(good + " ".repeat(1 << 20)).result()).isEqualTo("105");
        Http unknown = Http.send(rig.adminPort(), "/mlp", mlp.envelope("<hlir/>"), Map.of());
        assertThat(unknown.status()).isEqualTo(404);
        assertThat(new MlpClient.Document(unknown.body()).result()).isEqualTo("108");

        Path name = Files.writeString(rig.file().resolveSibling("name.txt"), "V1");
        String entity = good.replace(".DTD\">", ".DTD\" [<!ENTITY name SYSTEM '" + name.toUri() + "'>]>");
        assertThat(mlp.post(entity).result()).isEmpty();
        assertThat(mlp.post(entity.replace(">V1<", ">&name;<")).result()).isEqualTo("106");
    }

    @Test
    void thePublicRequestsAreUnderstood() throws IOException {
        Path vectors = Path.of(System.getProperty("root.dir"), "..", "shared", "vectors", "carriers.jsonl");
        assumeTrue(Files.exists(vectors), "the public captures are not beside this checkout");
        List<JsonNode> inquiries = new ObjectMapper()
                .readerFor(JsonNode.class).<JsonNode>readValues(vectors.toFile()).readAll().stream()
                        .filter(it -> it.path("expect").path("service").asText().equals("slir"))
                        .toList();
        assertThat(inquiries).isNotEmpty().allSatisfy(vector -> {
            MlpClient.Document answer = mlp.post(vector.get("input")
                    .asText()
                    .replaceFirst(
                            "(?s)<id>.*</pwd>", "<id>" + mlp.client() + "</id><pwd>" + mlp.password() + "</pwd>"));
            assertThat(Pattern.compile("<msid[^>]*>([^<]*)")
                            .matcher(answer.toString())
                            .results()
                            .map(it -> it.group(1))
                            .collect(joining(",")))
                    .isEqualTo(vector.get("expect").get("msids").asText());
        });
    }

    @Test
    void periodicReportsComeInBatchesDespiteADeadAddressUntilTheirOwnerStopsThem() throws InterruptedException {
        String dead = mlp.subscribe(
                PERIODIC + "<pushaddr><url>http://127.0.0.1:" + neverAnswering.getLocalPort() + "/x</url></pushaddr>");
        String id = mlp.subscribe("<msids><msid>V1</msid>" + MlpClient.range("1", "599") + "</msids>"
                + "<interval>00000001</interval><pushaddr><url>" + inbox.url()
                + "</url><id>me</id><pwd>mine</pwd></pushaddr>");
        for (int round = 0; round < 2; round++) {
            assertThat(inbox.next().at("concat(//req_id, //pwd, count(//trl_pos[@trl_trigger='PERIODIC']), //X)"))
                    .isEqualTo(id + "mine50033 55 30.000S");
            assertThat(inbox.next().at("count(//trl_pos)")).isEqualTo("100");
        }
        assertThat(otherClient.stop(id).result()).isEqualTo("110");
        assertThat(mlp.stop(id).at("//tlrsa/req_id")).isEqualTo(id);
        assertThat(mlp.stop(id).result()).isEqualTo("110");
        assertThat(mlp.stop(dead).result()).isEmpty();
    }

    private MlpClient.Document stop(MlpClient client, String id, String radios) {
        return client.ask("<tlrsr ver='3.5.0'>" + radios + "<req_id>" + id + "</req_id></tlrsr>");
    }

    @Test
    void aStopThatNamesRadiosStopsOnlyThose() throws InterruptedException {
        String id = mlp.subscribe(
                MlpClient.msids("V1", "V2", "007034") + "<tlrr_event><ms_action type='MS_AVAIL'/></tlrr_event>");
        assertThat(stop(otherClient, id, MlpClient.msids("V1")).result()).isEqualTo("110");
        assertThat(stop(mlp, id, MlpClient.msids("V9")).result()).isEqualTo("4");
        assertThat(stop(mlp, id, MlpClient.msids("7034", "V9")).at("concat(count(//msid), ' ', //msid, ' ', //req_id)"))
                .isEqualTo("1 007034 " + id);
        assertThat(stop(mlp, id, "<msid type='OPE_ID'>V2</msid>").at("//msid")).isEqualTo("V2");

        moveTo("1,1");
        assertThat(inbox.next().at("concat(//req_id, //msid)")).isEqualTo(id + "V1");
        rig.awaitMetric(it -> it.sum("dataswitch_mlp_subscriptions"), 0);
    }

    @Test
    void anAreaMayBeAGeofenceOfTheClientsOwnApplication() throws IOException, InterruptedException {
        String request = MlpClient.msids("V1") + """
                <tlrr_event><change_area type="MS_ENTERING" loc_estimates="TRUE">
                <target_area><name_area>depot north</name_area></target_area></change_area></tlrr_event>""";
        assertThat(mlp.ask("<tlrr>" + request + "</tlrr>").result()).isEqualTo("110");
        configureDepotAt("20, 10");
        assertThat(otherClient.ask("<tlrr>" + request + "</tlrr>").result()).isEqualTo("110");
        mlp.subscribe(request);

        // The geofence moves over the radio, which is no event.
        configureDepotAt("18.425, -33.925");
        Stream.of("-33.926,18.425", "10,20", "-33.927,18.425").forEach(this::moveTo);
        assertThat(inbox.next().at("//trl_pos[@trl_trigger='CHANGE_AREA']//time"))
                .isEqualTo("20260301101503");
        rig.awaitMetric(it -> it.sum("dataswitch_mlp_subscriptions"), 0);
    }

    private void configureDepotAt(String coordinates) throws IOException {
        Files.writeString(rig.file().resolveSibling("depot.geojson"), """
                {"type": "FeatureCollection", "features": [{"type": "Feature",
                  "properties": {"name": "Depot north", "radius": 1000},
                  "geometry": {"type": "Point", "coordinates": [%s]}}]}""".formatted(coordinates));
        configure("geofences = \"depot.geojson\", share-with = other");
    }

    @Test
    void aZeroDurationGivesOneReportAndEnds() throws InterruptedException {
        mlp.subscribe(PERIODIC + "<duration>00000000</duration>");
        assertThat(inbox.next().at("//time_remaining")).isEqualTo("00000000");
        rig.awaitMetric(it -> it.sum("dataswitch_mlp_subscriptions"), 0);
    }

    @Test
    void anAreaEventIsTriedAgainAndTheLastOneEndsTheSubscription() throws InterruptedException {
        mlp.subscribe(MlpClient.msids("V1") + """
                <tlrr_event><change_area type="MS_ENTERING" loc_estimates="TRUE"><target_area><shape><CircularArea>
                <coord><X>10 00 00N</X><Y>020 30 0.0W</Y></coord><radius>1000</radius>
                </CircularArea></shape></target_area>
                <no_of_reports>2</no_of_reports></change_area></tlrr_event>""");
        inbox.refuseNext();
        Stream.of("10.001,-20.5", "10.002,-20.5", "11,-20.5", "10.003,-20.5", "11,-20.5", "10.004,-20.5")
                .forEach(this::moveTo);
        List<String> times = new ArrayList<>();
        while (times.size() < 2) {
            Pattern.compile("CHANGE_AREA.*?>(\\d{14})<")
                    .matcher(inbox.next().toString())
                    .results()
                    .forEach(it -> times.add(it.group(1)));
        }
        assertThat(times).containsExactly("20260301101501", "20260301101504");
        rig.awaitMetric(it -> it.sum("dataswitch_mlp_subscriptions"), 0);
    }

    @Test
    void theAnswerToAnAsynchronousRequestIsPushed() throws InterruptedException {
        String id = mlp.ask("<slir res_type='ASYNC'>" + MlpClient.msids("V1") + "</slir>")
                .at("//slia/req_id");
        assertThat(inbox.next().at("concat(//slirep/req_id, //X)")).isEqualTo(id + "33 55 30.000S");
    }

    @Test
    void aSubscriptionUsesUpNoEventsWhileItsClientIsNotConfigured() throws InterruptedException {
        mlp.subscribe(MlpClient.msids("V1") + "<tlrr_event><ms_action type='MS_AVAIL'/></tlrr_event>");
        MlpClient own = mlp;
        mlp = new MlpClient(rig.adminPort(), "successor" + rig.a());
        configure("");
        moveTo("1,1");
        // Once another subscription has reported, the earlier location report has been processed.
        mlp.subscribe(PERIODIC + "<duration>00000000</duration>");
        assertThat(inbox.next().at("//@trl_trigger")).isEqualTo("PERIODIC");
        mlp = own;
        configure("");
        moveTo("2,2");
        assertThat(inbox.next().at("concat(//@trl_trigger, //X)")).isEqualTo("MS_AVAIL2 00 00.000N");
    }
}
