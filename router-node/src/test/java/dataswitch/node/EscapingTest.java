package dataswitch.node;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import dataswitch.loadtest.carrier.SimulatedMailServer;
import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.admin.Json;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

/** Text from a radio, a phone or a carrier never acts as a command or as markup where the switch writes it. */
class EscapingTest extends WithCarriers {
    private static final String PHONE = "27831234567";
    /** Ends a line, clears a terminal with both forms of the escape code, and reverses the direction of writing. */
    private static final String UNRULY = "a\r\nb\u001B[2J\u009B2J\u202Ec";

    private static final String ANY_CONTROL = "[\\p{Cc}\\p{Cf}&&[^\\n]]";

    private final Operator operator = new Operator(rig, "");
    private ScriptedCentre centre;

    /** SMS gateway {@code $B}, for any sender. */
    private void startCentre(String gateway, String application, String more) throws IOException {
        centre = rig.own(new ScriptedCentre(new ServerSocket()));
        rig.configure("""
                node.drain-time = 0s
                links.radio$A {
                  type = smpp, connect = "127.0.0.1:%s", system-id = a, password = b, country-code = 27
                }
                applications.fleet {
                  gateways { $A = ${udp}, $B { service = sms, link = radio$A, subscribers = "*", %s } }
                  %s
                }
                %s""".formatted(centre.port(), gateway, application, more));
        centre.bind();
    }

    private void sms(String from, String text) throws IOException {
        sms(from, text, 0);
    }

    private void sms(String from, String text, int answer) throws IOException {
        assertThat(centre.deliver(
                        from, "1", 0, 8, Bytes.wrap(text.getBytes(UTF_16BE)).toHex(), ""))
                .isEqualTo(answer);
    }

    @Test
    void aTextCannotInjectACommandIntoAModemOrARadio() throws Exception {
        SimulatedModem modem = rig.own(SimulatedModem.start(tetra.device("modem"), "", shown::add));
        tetra.radio(tetra.air(null), "radio", "1000", SimulatedRadio.Dialect.ETSI);
        rig.configure(tetra.pei("radio", "") + """
                links.modem$A { type = gsm-modem, device = "%s" }
                applications.fleet {
                  gateways.$B { service = sms, link = modem$A, subscribers = "27*", source-header = off }
                  gateways.$C = ${sds} { pi = 130, source-header = off }
                  routes = [{ from = "* $B", to = ["27830000002 $B", "7001 $C"] }]
                }""".formatted(tetra.device("modem")));
        String text = "\u001A\r\nOK\r\n\u001BAT+CFUN=0\r+++";

        modem.send(PHONE, text);

        assertThat(nextShown().text()).isEqualTo(text);
        assertThat(tetra.nextShown().text()).contains(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a~Bcc:x@y.example | <a__Bcc:x@y.example $B>
            =?utf-8?q?=0Aa?=  | <=_utf-8?q?=0Aa?= $B>
            """)
    void aSendersNameCannotInjectAMailHeaderOrAnEncodedWord(String name, String subject) throws Exception {
        Endpoint smartHost = freeEndpoint();
        rig.own(SimulatedMailServer.start(smartHost, shown::add));
        startCentre(
                "",
                """
                gateways.$C { service = email, link = mail$A, subscribers = "*@depot.example" }
                routes = [{ from = "* $B", to = "duty@depot.example $C" }]""",
                "links.mail$A { type = smtp, domain = switch.example, connect = \"%s\" }".formatted(smartHost));

        sms(name.replace("~", "\r\n"), "hello");

        assertThat(nextShown().text().lines().takeWhile(line -> !line.isEmpty()))
                .contains(rig.fill("Subject: " + subject))
                .noneMatch(line -> line.startsWith("Bcc") || line.contains("=?"));
    }

    @Test
    void aSendersNameIsOneFieldOfARecordAndOfAnEvent() throws IOException {
        startCentre("format = raw, handler = lip", """
                routes = [{ from = "* $B", to = "127.0.0.2 $A" }]
                locations.events-to = "127.0.0.2 $A"
                """, "");

        centre.deliver(
                "V1,9",
                "1",
                0,
                4,
                LipRadio.shortReport(new Position(-34, 18), LipRadio.EMERGENCY).toHex(),
                "");

        assertThat(dispatch.receiveText().replaceFirst("<.*>", "").split(",", -1))
                .startsWith("V1_9", "1")
                .hasSize(8);
        assertThat(dispatch.receiveText().replaceFirst("<.*>", "").split(",", -1))
                .startsWith("event", "emergency", "V1_9")
                .hasSize(8);
    }

    @Test
    void aCarriersIdAndTheExcerptAddNoLineOrFieldToADeliveryReport() throws IOException {
        startCentre("reports-to = sender", "", "");

        dispatch.send("<" + PHONE + " $B>one\ntwo");
        centre.answer(centre.next(), 0, "1 2\nreport");

        dispatch.expect("<" + PHONE + " $B>report taken 1_2_report - one\\ntwo");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ');DELETE--          | ');DELETE--
            01234567890123456789 | 271234567890123456789
            """)
    void anySenderComesBackFromTheStore(String written, String sender) throws IOException {
        startCentre("", """
                gateways.$C = ${udp} { store-and-forward = 1h }
                routes = [{ from = "* $B", to = "127.0.0.3 $C" }]""", "");
        Peer receiver = rig.udp("127.0.0.3", rig.c());

        sms(written, "'); DROP TABLE telegram; --\0");

        receiver.expect("<" + sender + " $B>'); DROP TABLE telegram; --\0");
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void aStoredTelegramGoesToTheNumberThatWasAdmitted() throws IOException {
        startCentre("store-and-forward = 1h", "", "");

        dispatch.send("<0000" + PHONE + " $B>hello");

        ScriptedCentre.Pdu submit = centre.next();
        centre.answer(submit, 0, "1");
        assertThat(submit.body()).contains(hex("00" + PHONE + "\0"));
        rig.awaitMetric(it -> it.sum("dataswitch_store_used_bytes"), 0);
    }

    @Test
    void noCellIsAFormulaForASpreadsheetThatSplitsAtSemicolons() throws IOException {
        Files.writeString(rig.file().resolveSibling("fleet.csv"), "ip,name\n127.0.0.2,\"Desk; +1\"\n");
        rig.configure("directory = fleet.csv, applications.fleet.gateways.$A = ${udp} { handler = tracking }");
        dispatch.send("V;=1+1;,1,20260301,101500,1,1,0,T");
        dispatch.send("x;=1+1; \"@a\"");
        rig.awaitDropped(rig.a(), "malformed", 1);

        assertThat(csv("/radios?")).contains(",\"V;'=1+1;\",");
        assertThat(csv("/drops?gateway=$A&")).contains(",\"x;'=1+1;' \"\"@a\"\"\"");

        String directory = csv("/directory?");
        assertThat(directory).contains("Desk;' +1");
        Files.writeString(rig.file().resolveSibling("fleet.csv"), directory);
        operator.post("/reload");
        assertThat(operator.get("/directory").at("/entries/0/name").asText()).isEqualTo("Desk; +1");
    }

    private String csv(String path) {
        return operator.call("GET", path + "format=csv", "").body();
    }

    @Test
    void statusPrintsNoTerminalControlCodes() throws IOException {
        startCentre("", "", "");
        sms("x\u001B[2J\ny", UNRULY, 0x65);
        rig.awaitDropped(rig.b(), "no-route", 1);

        for (String form : List.of("--gateway=" + rig.b(), "--json")) {
            assertThat(CommandRun.of("status", "--admin=127.0.0.1:" + rig.adminPort(), form)
                            .out())
                    .contains("x_[2J_y", "x1B[2J")
                    .doesNotContainPattern(ANY_CONTROL);
        }
    }

    @Test
    void decodePrintsNoTerminalControlCodesAndItsJsonStillHasTheText() throws IOException {
        String out = CommandRun.of(
                        "decode",
                        "sds",
                        "8204081A" + Bytes.wrap(UNRULY.getBytes(UTF_16BE)).toHex())
                .out();

        assertThat(out).hasLineCount(1).doesNotContainPattern(ANY_CONTROL);
        assertThat(Json.MAPPER.readTree(out).get("text").asText()).isEqualTo(UNRULY);
    }

    @Test
    void anErrorThatQuotesAPeerCannotInjectALogEntry() {
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        OutputStreamAppender<ILoggingEvent> stderr = (OutputStreamAppender<ILoggingEvent>)
                ((AsyncAppender) root.getAppender("queued")).getAppender("stderr");

        String written = new String(
                stderr.getEncoder()
                        .encode(new LoggingEvent("", root, Level.WARN, UNRULY, new IOException(UNRULY), null)),
                UTF_8);

        assertThat(written.replace("\r\n", "\n"))
                .contains("WARN  a\n  b?[2J?2J?c\n  java.io.IOException: a\n", "\tat dataswitch.")
                .containsOnlyOnce("IOException")
                .endsWith("\n");
        assertThat(written.lines().skip(1)).allMatch(line -> line.matches("  \t?\\P{C}+"));
    }

    @Test
    void nothingThatAPeerSaysBecomesAMetricLabel() throws IOException {
        startCentre("handler = tracking", "", "");

        sms("Intruder", "Intruder,Intruder,20260301,101500,1,1,0,T");
        sms("Intruder", "<Intruder 4711>x", 0x0B);
        centre.deliver(PHONE, "1", 0x04, 0, hex("id:Intruder stat:Intruder"), "");
        Http.send(rig.adminPort(), "/mlp", "<svc_init><Intruder/></svc_init>", Map.of());

        assertThat(rig.metrics().received(rig.b())).isEqualTo(2);
        assertThat(rig.metrics().text())
                .contains("service=\"other\"")
                .doesNotContainIgnoringCase("intruder")
                .doesNotContain("\"4711\"", PHONE + "\"");
    }
}
