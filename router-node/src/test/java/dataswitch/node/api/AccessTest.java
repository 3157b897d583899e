package dataswitch.node.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.Node;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.OpenApi;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ServerKeys;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two agencies on one radio link, and who may see their data. */
class AccessTest extends WithTetra {
    private static final String ADMIN = "admin-0123456789abcdef";
    private static final String VIEWER = "viewer-0123456789abcdef";
    private static final String POLICE = "police-0123456789abcdef";
    private static final String TOKENS = """
            admin.tokens {
              chief { token = %s, role = admin }
              wall { token = %s }
              desk { token = %s, application = police, bodies = on }
            }
            """.formatted(ADMIN, VIEWER, POLICE);

    private final Operator local = new Operator(rig, "");
    private Air air;

    private void configure(String admin) throws IOException {
        Files.writeString(
                rig.file().resolveSibling("fleet.csv"),
                "issi,name,groups,application\n7001,=Patrol 1,patrol,police\n8001,Medic 1,medics,medical\n");
        Files.writeString(rig.file().resolveSibling("base.geojson"), """
                {"type": "Feature", "properties": {"name": "medical base"}, "geometry": {"type": "Polygon",
                 "coordinates": [[[18, -34], [19, -34], [19, -33], [18, -34]]]}}""");
        rig.configure(admin + tetra.pei("radio", "")
                + tetra.pei("medical", "direct-mode.repeaters.1.position = \"-34, 18\"") + """
                node.drain-time = 0s, directory = fleet.csv
                cells { town { radios = [7001, 8001], site = "-34, 18" }, medical-yard.radios = 8002 }
                applications.police {
                  gateways { $A = ${udp} { subscribers = "127.0.0.2" }, $B = ${sds} { pi = 10, handler = lip } }
                  routes = [{ from = "@patrol $B", to = "127.0.0.2 $A" }]
                  locations { history = 1h, track = [{ radios = 7001, interval = 60s }] }
                }
                applications.medical {
                  gateways { $C = ${udp} { subscribers = "127.0.0.8" }
                    $D = ${sds} { pi = 10, handler = lip, subscribers = "8000-8999" }
                    130 = ${sds} { link = medical$A, subscribers = "8000-8999" } }
                  routes = [{ from = "* $D", to = "127.0.0.8 $C" }]
                  locations { history = 1h, track = [{ radios = [8001, 8002], interval = 30s }]
                    geofences = base.geojson, events-to = "127.0.0.8 $C" }
                }""");
    }

    private void sendTrafficOfBothApplications() throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.awaitUp("radio", true);
        for (String radio : List.of("8001", "7001")) {
            air.send(
                    radio,
                    "1000",
                    AirMessage.TYPE_4,
                    "0A"
                            + LipRadio.shortReport(new Position(-33.9, 18.4), LipRadio.EMERGENCY)
                                    .toHex());
        }
        Peer medical = rig.udp("127.0.0.8", rig.c());
        medical.send("<8001 130>medical, waits");
        medical.send("<7001 $B>medical, forbidden");
        rig.awaitDropped(rig.c(), "forbidden", 1);
        rig.udp("127.0.0.2", rig.a()).send("police, no route");
        rig.awaitDropped(rig.a(), "no-route", 1);
        Rig.eventually(() -> assertThat(local.get("/cells/town").get("radios")).hasSize(2));
        Rig.eventually(
                () -> assertThat(local.get("/radios/police/7001/history")).isNotEmpty());
    }

    private static Stream<String> readings(String application, String radio) {
        return OpenApi.ADMIN.operations().keySet().stream()
                .filter(it -> it.startsWith("GET")
                        && !it.endsWith("/outlets")
                        && !it.matches(
                                ".*(trace|audit|yaml|backup|held|/config.*|/directory/.*|/map/(tiles|layers)/.*)"))
                .map(it -> it.substring(4)
                        .replace("{application}", application)
                        .replaceFirst("/map/view$", "/map/view?zoom=3")
                        .replaceFirst("/map/radio$", "/map/radio?radio=8001")
                        .replace("{radio}", radio)
                        .replace("{port}", rig.fill(application.equals("police") ? "$A" : "$C"))
                        .replace("{name}", "town"));
    }

    private static String raw(String start, String... headers) throws IOException {
        try (Socket socket = rig.connect("127.0.0.1", rig.adminPort())) {
            socket.getOutputStream()
                    .write((start + " HTTP/1.1\r\nConnection: close\r\n" + String.join("\r\n", headers) + "\r\n\r\n")
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void theOpenApiFileHasExactlyTheRoutesAndSaysWhichNeedAnAdmin() throws IOException {
        configure(TOKENS);
        assertThat(rig.node().api().operations().stream().map(it -> it.method() + " " + it.path()))
                .containsExactlyInAnyOrderElementsOf(OpenApi.ADMIN.operations().keySet());
        assertThat(local.call("GET", "/openapi.yaml", "").body()).startsWith("openapi: 3.1");

        OpenApi.ADMIN.operations().forEach((name, operation) -> {
            if (name.endsWith("trace")) return;
            String method = name.substring(0, name.indexOf(' '));
            int status = new Operator(rig, VIEWER)
                    .call(method, name.substring(method.length() + 1).replaceAll("\\{\\w+}", "0"), "")
                    .status();
            assertThat(status == 403)
                    .as(name)
                    .isEqualTo(operation.get("summary").asText().endsWith("(admin)"));
            if (!method.equals("GET") && !name.endsWith("explain")) {
                assertThat(status).as(name).isEqualTo(403);
            }
        });
        new Operator(rig, ADMIN).post("/gateways/$A/pause");
        assertThat(local.get("/audit").at("/entries/0/who").asText()).isEqualTo("chief");
    }

    @Test
    void aViewerOfOneApplicationSeesNothingOfTheOthers() throws IOException {
        configure(TOKENS);
        Operator police = new Operator(rig, POLICE);
        Operator.OpenTrace trace = rig.own(police.trace("", "", ""));
        sendTrafficOfBothApplications();
        Pattern medical =
                Pattern.compile(rig.fill("(?i)medic|\"800[12]\"|127\\.0\\.0\\.8|[\":,\\[]($C|$D|130)[\",\\]]"));
        // Removes the other numeric fields, since their value can be 130 by chance.
        UnaryOperator<String> names = json -> json.replaceAll("\"(?!port|gateway)\\w+\":\\[?[\\d,]+", "");

        assertThat(readings("police", "7001")
                        .filter(path -> medical.matcher(
                                        names.apply(local.get(path).toString()))
                                .find()))
                .contains(
                        "/status",
                        "/links",
                        "/gateways",
                        "/queues",
                        "/drops",
                        "/routes",
                        "/directory",
                        "/radios",
                        "/map",
                        "/map/radios",
                        "/map/view?zoom=3",
                        "/map/radio?radio=8001",
                        "/cells",
                        "/cells/town");
        assertThat(police.call("GET", "/outlets", "").status()).isEqualTo(403);
        readings("police", "7001")
                .forEach(path -> assertThat(names.apply(police.get(path).toString()))
                        .as(path)
                        .doesNotContainPattern(medical));
        assertThat(trace.until("dropped"))
                .allSatisfy(step -> assertThat(Json.write(step)).doesNotContainPattern(medical))
                .hasSizeGreaterThan(2);

        readings("medical", "8001")
                .filter(path -> path.contains("medical"))
                .forEach(path ->
                        assertThat(police.call("GET", path, "").status()).isEqualTo(404));
        assertThat(police.get("/drops?subscriber=@medics").get("drops")).isEmpty();
        assertThat(police.get("/cells/town").get("wanted").asDouble()).isEqualTo(0.017);
        assertThat(police.get("/cells/town").get("channel").isNull()).isTrue();
        assertThat(police.get("/status").at("/ledger/dropped").asInt())
                .isEqualTo(rig.metrics().dropped(rig.a()) + rig.metrics().dropped(rig.b()));
        assertThat(police.call("POST", "/explain", "{\"from\": \"127.0.0.8 $C\", \"text\": \"x\"}")
                        .body())
                .contains("There is no gateway")
                .doesNotContain(rig.fill("$D"));
        assertThat(raw("GET /metrics", "Host: localhost", "Authorization: Bearer " + POLICE))
                .startsWith("HTTP/1.1 403");
    }

    @Test
    void namesComeFromTheDirectoryAndItsExportReadsBack() throws IOException {
        configure("");
        sendTrafficOfBothApplications();
        assertThat(Operator.each(local.get("/map/radios").get("radios"), "/name"))
                .containsExactlyInAnyOrder("=Patrol 1", "Medic 1");
        assertThat(local.get("/queues?subscriber=medic+1")
                        .at("/queues/0/destination/name")
                        .asText())
                .isEqualTo("Medic 1");
        assertThat(Operator.each(local.get("/routes?subscriber=7001").get("routes"), "/senders"))
                .containsExactly("@patrol");

        JsonNode before = local.get("/directory");
        String csv = local.call("GET", "/directory?format=csv", "").body();
        assertThat(csv).contains("7001,sds,'=Patrol 1,patrol,police,\r\n");
        Files.writeString(rig.file().resolveSibling("fleet.csv"), csv);
        local.post("/reload");
        assertThat(local.get("/directory")).isEqualTo(before);
    }

    @Test
    void bodiesAreShownOnlyToThoseAllowed() throws IOException {
        configure(TOKENS);
        Operator viewer = new Operator(rig, VIEWER);
        Operator.OpenTrace trace = rig.own(viewer.trace("", "$A", ""));
        rig.udp("127.0.0.2", rig.a()).send("confidential");

        assertThat(trace.until("dropped")).hasSize(2).allMatch(step -> step.body() == null && step.size() == 12);
        for (String path : List.of("/drops?gateway=$A", "/drops?gateway=$A&format=csv")) {
            assertThat(viewer.call("GET", path, "").body())
                    .contains("no-route")
                    .doesNotContain("confidential", hex("confidential"));
            assertThat(new Operator(rig, POLICE).call("GET", path, "").body()).contains("confidential");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Host: localhost:1      | Origin: http://localhost:1   | 200
            Host: [::1]:1          | Sec-Fetch-Site: same-origin  | 200
            Host: rebound.example  | Accept: */*                  | 403
            Host: localhost:1      | Origin: http://other.example | 403
            Host: localhost:1      | Origin: http://localhost:2   | 403
            Host: localhost:1      | Origin: null                 | 403
            Host: localhost:1      | Sec-Fetch-Site: cross-site   | 403
            Host: localhost:1      | X-Forwarded-For: 127.0.0.9   | 403
            """)
    void loopbackNeedsNoLoginButHostAndOriginAreChecked(String host, String other, int status) throws IOException {
        rig.gateways("$A = ${udp}");
        assertThat(raw(rig.fill("POST /api/v1/gateways/$A/pause"), host, other, "Content-Length: 0"))
                .startsWith("HTTP/1.1 " + status);
        assertThat(rig.metrics().sum("dataswitch_gateway_paused")).isEqualTo(status == 200 ? 1 : 0);
    }

    @Test
    void onceTokensAreConfiguredRemoteAndProxiedRequestsNeedAToken() throws IOException {
        rig.gateways("$A = ${udp}");
        assertThat(raw("GET /metrics", "Host: switch.example")).startsWith("HTTP/1.1 200");
        configure(TOKENS);

        for (String path : List.of("/metrics", "/api/v1/status")) {
            assertThat(raw("GET " + path, "Host: switch.example"))
                    .startsWith("HTTP/1.1 401")
                    .contains("WWW-Authenticate: Bearer");
            assertThat(raw("GET " + path, "Host: localhost", "Forwarded: for=127.0.0.9"))
                    .startsWith("HTTP/1.1 401");
            assertThat(raw("GET " + path, "Host: localhost", "Authorization: Bearer " + ADMIN + "0"))
                    .startsWith("HTTP/1.1 401")
                    .doesNotContain(ADMIN);
            assertThat(raw("GET " + path, "Host: switch.example", "Authorization: Bearer " + VIEWER))
                    .startsWith("HTTP/1.1 200");
        }
        for (String open : List.of("/ready", "/alive", "/", "/console/lib/leaflet.js")) {
            assertThat(raw("GET " + open, "Host: switch.example")).startsWith("HTTP/1.1 200");
        }
        assertThat(raw("GET /console/../openapi.yaml", "Host: localhost")).startsWith("HTTP/1.1 404");
    }

    @Test
    void tracesAreLimitedForEachTokenAndEndWhenTheTokenChanges() throws IOException {
        // The token gets a name of its own, since another test's trace may still be closing.
        configure(TOKENS.replace("desk", "greedy"));
        Operator police = new Operator(rig, POLICE);
        List<Operator.OpenTrace> traces = new ArrayList<>();
        for (int i = 0; i < 8; i++) traces.add(rig.own(police.trace("", "", "")));
        assertThatThrownBy(() -> police.trace("", "", "")).hasMessageContaining("429");
        rig.own(new Operator(rig, VIEWER).trace("", "", ""));

        configure(TOKENS.replace("desk", "greedy").replace(POLICE, POLICE + "2"));

        assertThatThrownBy(() -> traces.get(0).until("never")).hasMessageStartingWith("The trace has ended");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tokens.a.token = hunter2                                                | 16 or more
            tokens { a.token = hunter2-0123456789, b.token = hunter2-0123456789 }   | the same token
            tokens.a { token = hunter2-0123456789, application = flet }             | Did you mean "fleet"
            tokens.a { token = hunter2-0123456789, role = admin, application = fleet } | an admin sees them all
            tokens.a = hunter2-0123456789                                           | must be a block
            tokens.a.token = hunter2:0123456789                                     | syntax error
            trust-loopback = off                                                    | nobody could use the API
            map.tiles = "https://tiles.example/?key=hunter2"                        | not the address of a tile server
            """)
    void aFaultInTheAdminBlockIsNamedWithoutItsSecret(String admin, String fault) {
        assertThat(rig.tryToConfigure("applications.fleet {}\nadmin {\n" + admin + "\n}")
                        .orElseThrow())
                .contains(fault)
                .doesNotContain("hunter2");
    }

    @Test
    void theAdminAddressOffersTlsAndTheCommandsReachIt(@TempDir Path folder) throws Exception {
        ServerKeys keys = ServerKeys.in(folder);
        Path file = Files.writeString(
                folder.resolve("tls.conf"),
                rig.fill("dataswitch { applications.police {}\n" + TOKENS
                        + "admin { listen = \"127.0.0.1:$A\", trust-loopback = off,"
                        + " tls { key-store = server.p12, password = secret } } }"));
        rig.own(Node.start(file));
        String admin = rig.fill("--admin=https://127.0.0.1:$A");
        String token = "--token-file=" + Files.writeString(folder.resolve("token"), VIEWER + "\r\n");
        String authority = "--authority=" + keys.certificate();

        assertThat(CommandRun.of("status", admin, authority, token).out()).contains("Ledger:");
        assertThat(CommandRun.of("status", admin, authority).err()).contains("401", "DATASWITCH_TOKEN");
        assertThat(CommandRun.of("status", admin, token).err()).contains("--authority");
        assertThat(CommandRun.of("check", "--config", file.toString()).exit()).isZero();
    }
}
