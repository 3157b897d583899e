package dataswitch.node.tetra;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.node.rig.LineReader;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.VendorJar;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manual's example plug-in in a node. The test plays the network, with literal lines. */
class PluginLinkTest extends WithTetra {
    @TempDir
    static Path plugins;

    private ServerSocket network;
    private Socket host;

    @BeforeAll
    static void build() throws IOException {
        VendorJar.build(VendorJar.EXAMPLES.resolve("tetra-link"), plugins);
    }

    @BeforeEach
    void listen() throws IOException {
        network = rig.own(new ServerSocket(rig.d(), 1, InetAddress.getLoopbackAddress()));
        network.setSoTimeout((int) Rig.TIMEOUT.toMillis());
    }

    private static String link(String settings) {
        return """
                plugins = "%s"
                links.radio$A { type = tetra-plugin, plugin = lines, connect = "127.0.0.1:$D", issi = 48888
                  settings.password = hunter2, command-timeout = 20s, %s }
                """.formatted(plugins, settings);
    }

    private void logIn() throws IOException {
        host = rig.own(network.accept());
        host.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        expect("LOGIN 48888 hunter2");
        say("WELCOME");
    }

    private String nextLine() throws IOException {
        String line = LineReader.next(host).strip();
        if (!line.equals("PING")) return line;
        say("PONG");
        return nextLine();
    }

    private void expect(String line) throws IOException {
        assertThat(nextLine()).isEqualTo(line);
    }

    private void say(String lines) throws IOException {
        host.getOutputStream().write((lines + "\n").getBytes(US_ASCII));
    }

    @Test
    void textsStatusesAndReportsPassBothWaysAndAReloadKeepsTheConnection() throws IOException {
        String gateway = "pi = 130, source-header = off, reports-to = sender";
        Peer application = tetra.configure(link(""), gateway);
        logIn();
        application.send("<7001 $B>Hi");
        expect("SEND 7001 TYPE_4 820400014869");
        say("TAKEN\nSDS 7001 48888 STATUS 7E00");
        application.expect("<7001 $B>report taken 0 - Hi", "<7001 $B>report received 0 00 Hi");

        say("NEWS\nSDS 7001 48888 TYPE_4 8\nSDS 7001 48888 TYPE_4 82040901596F");
        application.expect("<7001 $B>Yo");
        expect("SEND 7001 TYPE_4 82100009");
        say("TAKEN");
        tetra.awaitLinkDropped("malformed", 1);
        assertThat(tetra.events("unknown-pdu")).isOne();

        tetra.reconfigure(link(""), gateway, "$C = ${sds} { sds-type = status, format = text }");
        application.send("<7001 $C>0x8004");
        expect("SEND 7001 STATUS 8004");
        assertThat(tetra.events("connected")).isOne();
    }

    @Test
    void aLongTextIsSplitAndTheNetworksAnswersDecide() throws IOException {
        Peer application = tetra.configure(link(""), "pi = 130, source-header = off");
        logIn();
        application.send("<7001 $B>" + "x".repeat(200));
        for (String answer : List.of("BUSY", "TAKEN")) {
            assertThat(nextLine()).matches("SEND 7001 TYPE_4 8A040001050003..0201(78)+");
            say(answer);
        }
        assertThat(nextLine()).matches("SEND 7001 TYPE_4 8A040101050003..0202(78)+");
        say("TAKEN");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);

        application.send("<7002 $B>no");
        nextLine();
        say("REFUSED");
        rig.awaitDropped(rig.b(), "send-failed", 1);
    }

    @Test
    void aMessageWithoutAnAnswerIsSentAgainWithItsReferenceOnANewConnection() throws IOException {
        Peer application = tetra.configure(link(""), "pi = 192, source-header = off");
        logIn();
        application.send("<7001 $B>a");
        application.send("<7001 $B>b");
        expect("SEND 7001 TYPE_4 C0040061");
        host.close();
        logIn();
        expect("SEND 7001 TYPE_4 C0040061");
        say("TAKEN");
        expect("SEND 7001 TYPE_4 C0040162");
        say("TAKEN");
        rig.awaitMetric(it -> it.delivered(rig.b()), 2);
    }

    @Test
    void aLocationIsTrackedAndTheSchedulerSteersItsRadio() throws IOException {
        rig.configure(link("") + """
                applications.fleet {
                  gateways.$B = ${sds} { pi = 10, handler = lip }
                  locations.track = [{ radios = "70*", interval = 1min }]
                }""");
        logIn();
        say("SDS 7001 48888 TYPE_4 0A"
                + LipRadio.shortReport(new Position(60, 18), LipRadio.INTERVAL).toHex());
        String command = nextLine();
        assertThat(command).startsWith("SEND 7001 TYPE_4 0A");
        assertThat(LipRadio.decodeInstruction(Bytes.hex(command.substring("SEND 7001 TYPE_4 0A".length()))))
                .isEqualTo(new LipRadio.ReportEvery(60));
        say("TAKEN");
    }

    private void awaitScheduledIn(String cell, String radio) {
        Rig.eventually(() -> assertThat(Operator.each(
                        new Operator(rig, "").get("/cells/" + cell).get("radios"), "/radio"))
                .contains(radio));
    }

    @Test
    void theNetworksServingCellGoesBeforeTheNearestSite() throws IOException {
        rig.configure(link("") + """
                air.dry-run = on
                cells { near$A.site = "60, 18", far$A.site = "61, 18" }
                applications.fleet {
                  gateways.$B = ${sds} { pi = 10, handler = lip }
                  locations.track = [{ radios = "70*", interval = 1min }]
                }""");
        logIn();
        say("CELL 9001 elsewhere\nCELL 7001 " + rig.fill("far$A"));
        say("SDS 7001 48888 TYPE_4 0A"
                + LipRadio.shortReport(new Position(60, 18), LipRadio.INTERVAL).toHex());
        awaitScheduledIn("far$A", "7001");
        assertThat(tetra.events("cell-refused")).isZero();

        say("CELL 7001 elsewhere");
        awaitScheduledIn("near$A", "7001");
        assertThat(tetra.events("cell-refused")).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plugin = line                | Did you mean "lines"?
            settings.user = hunter2      | the plug-in refuses its settings: it takes one setting
            connect = "127.0.0.1"        | there is no such port
            issi = null                  | has no issi
            """)
    void aFaultInTheSettingsNamesItsCause(String setting, String cause) {
        assertThat(rig.tryToConfigure(link(setting) + "applications {}").orElseThrow())
                .contains(cause)
                .doesNotContain("hunter2");
    }
}
