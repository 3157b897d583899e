package dataswitch.node.location;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PositionsTest {
    @RegisterExtension
    static Rig rig = new Rig();

    private static final String DEPOT = """
            {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "Depot, north"},
              "geometry": {"type": "Polygon", "coordinates": [[[18, -34], [19, -34], [19, -33], [18, -33]]]}}]}""";

    private Peer unit;
    private Peer dispatch;

    private void configure(String handler, String more) {
        rig.configure("""
                applications.a$A {
                  gateways { $A = ${udp} { handler = %s }, $B = ${udp} { source-header = off } }
                  routes = [{ from = "* $A", to = "127.0.0.3 $B" }]
                  %s
                }""".formatted(handler, more));
        if (unit != null) return;
        unit = rig.udp("127.0.0.2", rig.a());
        dispatch = rig.udp("127.0.0.3", rig.b());
    }

    private void report(String record) {
        unit.send(record);
        dispatch.expect(record);
    }

    private static Http api(String path) {
        return Http.get(rig.adminPort(), rig.fill("/api/v1/radios/a$A" + path));
    }

    @Test
    void aRouteGetsTheRecordAndARawRouteTheBytes() {
        configure("nmea, message-type = 7", "routes += { from = \"* $A\", to = \"127.0.0.4 $B\", as = raw }");
        Peer vendor = rig.udp("127.0.0.4", rig.b());
        String sentence = "$GPRMC,101500,A,3355.500,S,01825.500,E,10.0,90.0,010326";
        unit.send("noise");
        unit.send(sentence);
        unit.send("<127.0.0.4 $B>by header");
        dispatch.expect("127.0.0.2,7,20260301,101500,-33.92500,18.42500,18.5,N");
        vendor.expect("noise", sentence, "by header");
        rig.awaitDropped(rig.a(), "malformed", 1);
    }

    @Test
    void aFixWithARolledOverDateBesideADamagedSentenceMovesTheUnitAndIsCounted() {
        configure("nmea", "");
        DateTimeFormatter rmc = DateTimeFormatter.ofPattern("'$GPRMC,'HHmmss',A,%s,0,0,'ddMMuu", Locale.ROOT)
                .withZone(ZoneOffset.UTC);
        Instant now = Instant.now();
        unit.send(rmc.format(now.minusSeconds(120)).formatted("0100,N,00100,E"));
        unit.send("$GPGSV,1,1,q0*79\r\n"
                + rmc.format(now.minus(Duration.ofDays(1024 * 7))).formatted("0200,N,00200,E"));
        rig.awaitMetric(it -> it.delivered(rig.b()), 2);
        assertThat(api("/127.0.0.2").json().get("latitude").asDouble()).isEqualTo(2);
        for (String repair : List.of("skipped-part", "corrected-date")) {
            assertThat(rig.metrics().sum("dataswitch_repairs_total", "gateway=" + rig.a(), "repair=" + repair))
                    .isOne();
        }
    }

    @Test
    void aLateReportIsRoutedButReplacesNoNewerPositionAndAFutureReportHidesNothing() {
        configure("tracking", "");
        report("V1,1,20260301,101500,1.00000,1.00000,0.0,T");
        report("V1,1,20260301,101400,2.00000,2.00000,0.0,T");
        assertThat(api("/V1").json().get("latitude").asDouble()).isEqualTo(1);
        report("V1,1,20990301,101500,3.00000,3.00000,0.0,T");
        report("V1,1,20980301,101500,4.00000,4.00000,0.0,T");
        assertThat(api("/V1").json().get("latitude").asDouble()).isEqualTo(4);
    }

    @Test
    void anEmergencyWithoutAFixRaisesAnEventAndKeepsTheLastPosition() {
        configure("lip", "locations.events-to = \"127.0.0.3 $B\"");
        unit.send(Bytes.hex("0060D4826F5DF1574820"));
        assertThat(dispatch.receiveText()).endsWith(",54.78811,8.51046,49.0,N");
        unit.send(Bytes.hex("30000000000007FFE020"));
        assertThat(dispatch.receiveText()).matches("event,emergency,127.0.0.2,\\d{8},\\d{6},,,");
        unit.send(Bytes.hex("30000000000007FFE810"));
        rig.awaitMetric(it -> it.delivered(rig.a()), 1);
        JsonNode last = api("/127.0.0.2").json();
        assertThat(last.get("latitude").asDouble()).isEqualTo(54.78811);
        assertThat(last.get("reason").asText()).isEqualTo("interval");
        assertThat(last.get("last_emergency").isTextual()).isTrue();
    }

    @Test
    void aFixThatWandersAboutAFenceRaisesOneEventEachWay() throws IOException {
        Files.writeString(rig.file().resolveSibling("depot.geojson"), DEPOT);
        String fences = "locations { geofences = depot.geojson, events-to = \"127.0.0.4 $B\" }";
        configure("tracking", fences);
        Peer events = rig.udp("127.0.0.4", rig.b());
        int second = 10;
        for (String longitude : "17.99000 18.00010 17.99980 18.00010 17.99970 17.99900 17.99990".split(" ")) {
            report("V1,1,20260301,1015" + second++ + ",-33.50000," + longitude + ",0.0,T");
            configure("tracking", fences);
        }
        report("V1,1,20260301,090000,-33.50000,18.50000,0.0,T");
        report("V1,1,20260301,110000,-33.50000,18.60000,0.0,T");
        events.expect(
                "event,enter,V1,20260301,101511,-33.50000,18.00010,Depot, north",
                "event,leave,V1,20260301,101515,-33.50000,17.99900,Depot, north",
                "event,enter,V1,20260301,110000,-33.50000,18.60000,Depot, north");
        assertThat(api("/V1").json().get("geofences").get(0).asText()).isEqualTo("Depot, north");
    }

    @Test
    void historyIsServedInOrderInEveryFormatAndNamesStayText() {
        configure("tracking", "locations.history = 1h");
        for (String minute : List.of("16", "15", "17")) {
            report("=<a&\"b>,1,20260301,10" + minute + "00,-33.92500,18.42500,1.5,T");
        }
        String history = "/%3D%3Ca%26%22b%3E/history";
        Rig.eventually(() -> assertThat(api(history).json().findValuesAsText("time"))
                .containsExactly("2026-03-01T10:15:00Z", "2026-03-01T10:16:00Z", "2026-03-01T10:17:00Z"));
        assertThat(api(history + "?from=2026-03-01T12:15:30+02:00&limit=1")
                        .json()
                        .findValuesAsText("time"))
                .containsExactly("2026-03-01T10:16:00Z");
        assertThat(api(history + "?format=geojson&to=2026-03-01T10:15:00Z")
                        .json()
                        .findValues("coordinates"))
                .hasToString("[[18.425,-33.925]]");
        assertThat(api(history + "?format=gpx").body())
                .contains(
                        "<name>=&lt;a&amp;&quot;b&gt;</name>",
                        "<trkpt lat=\"-33.925000\" lon=\"18.425000\"><time>2026-03-01T10:15:00Z</time>");
        assertThat(api("?format=csv").body())
                .contains(",\"'=<a&\"\"b>\",2026-03-01T10:17:00Z,-33.925000,18.425000,,,1.5,,");
        assertThat(api("?format=gpx").body()).contains("<wpt ");
        for (String query : List.of("format=kml", "limit=0", "from=today")) {
            assertThat(api(history + "?" + query).status()).isEqualTo(400);
        }
        assertThat(api("/nobody").status()).isEqualTo(404);
    }

    @Test
    void aFleetAtItsLimitIsStillRouted() {
        configure("tracking", "locations.max-radios = 1");
        report("V1,1,20260301,101500,1.00000,1.00000,0.0,T");
        report("V2,1,20260301,101500,1.00000,1.00000,0.0,T");
        assertThat(api("").json().findValuesAsText("radio")).containsExactly("V1");
    }

    @Test
    void theApiRefusesDnsRebinding() throws IOException {
        Socket socket = rig.connect("127.0.0.1", rig.adminPort());
        socket.getOutputStream().write("GET /api/v1/radios HTTP/1.1\r\nHost: evil.example\r\n\r\n".getBytes(UTF_8));
        assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 403");
    }

    @Test
    void reportsWithTheSameTimeAreAllKept() {
        configure("tracking", "locations.history = 1h");
        unit.send("V1,1,20990301,101500,1,1,0,T\nV1,1,20990301,101501,2,2,0,T\nV1,1,20990301,101502,3,3,0,T");
        Rig.eventually(() -> assertThat(api("/V1/history").json().findValuesAsText("latitude"))
                .containsExactly("1.0", "2.0", "3.0"));
    }
}
