package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.DirectModeArea;
import dataswitch.loadtest.tetra.Quirk;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Repeater 1 stands 900 m east of our radio and repeater 2 as far north. Every transmitter reaches 1,000 m. */
class DirectModeTest extends WithTetra {
    private static final String FIELD = """
            direct-mode {
              position = "0, 0", ack-timeout = 1s, %s
              repeaters { 2.position = "0.0081, 0", 1.position = "0, 0.0080" }
            }""";

    private final DirectModeArea area = new DirectModeArea(1000);
    private Air air;
    private Peer application;

    private void start(String settings, int pi, Quirk... quirks) throws IOException {
        startRadio(quirks);
        application = tetra.configure(
                tetra.pei("radio", FIELD.formatted(settings)), "source-header = off, groups = 9000, pi = " + pi);
        tetra.awaitUp("radio", true);
    }

    /** The texts are on PI 2, which is never acknowledged. So no search can make up for a wrong choice. */
    private void startWithReports(String settings, String reportsGateway) throws IOException {
        startRadio();
        application = rig.udp("127.0.0.2", rig.a());
        rig.configure(tetra.pei("radio", FIELD.formatted(settings)) + """
                node.drain-time = 1s
                applications.fleet {
                  gateways { $A = ${udp}, $B = ${sds} { pi = 2, source-header = off }, $C = ${sds} { %s } }
                  routes = [{ from = "* $C", to = "127.0.0.2 $A" }]
                }""".formatted(reportsGateway));
        tetra.awaitUp("radio", true);
    }

    private void report(String from, String hex) {
        air.send(from, "1000", AirMessage.TYPE_4, hex);
        assertThat(application.receiveText()).startsWith("<" + from + " ");
    }

    private static String lip(double north, double east) {
        return "0A"
                + LipRadio.shortReport(new Position(north, east), LipRadio.INTERVAL)
                        .toHex();
    }

    private void startRadio(Quirk... quirks) throws IOException {
        area.addRepeater(1, new DirectModeArea.Place(900, 0));
        area.addRepeater(2, new DirectModeArea.Place(0, 900));
        area.move("7001", new DirectModeArea.Place(0, 1700));
        air = tetra.air(area, quirks);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
    }

    @Test
    void pollingFindsAPathKeepsItAndSearchesAgainWhenItFails() throws Exception {
        start("", 130);
        application.send("<7001 $B>a");
        application.send("<7001 $B>b");
        application.send("<7002 $B>near");
        tetra.expectShown(
                "1000 -> 7002: text \"near\"",
                "1000 -> 7001 via repeater 2: text \"a\"",
                "1000 -> 7001 via repeater 2: text \"b\"");
        assertThat(tetra.events("path-search")).isEqualTo(2);
        rig.awaitMetric(it -> it.sum("dataswitch_direct_mode_radios", "path=repeater-2"), 1);

        area.move("7001", new DirectModeArea.Place(1700, 0));
        application.send("<7001 $B>c");
        tetra.expectShown("1000 -> 7001 via repeater 1: text \"c\"");
        assertThat(tetra.events("path-search")).isEqualTo(4);
    }

    @Test
    void anUnreachableRadioIsSearchedForOnceOnEachPath() throws IOException {
        start("", 130);
        air.switchOff("7001");
        application.send("<7001 $B>a");
        rig.awaitDropped(rig.b(), "send-failed", 1);
        assertThat(tetra.events("path-search")).isEqualTo(2);
    }

    @Test
    void aConfiguredPositionPicksThePathWithoutASearch() throws Exception {
        start("radios.7001.position = \"0.0153, 0\"", 2);
        application.send("<7001 $B>a");
        tetra.expectShown("1000 -> 7001 via repeater 2: text \"a\"");
        assertThat(tetra.events("path-search")).isZero();
    }

    @Test
    void thePathFollowsThePositionsThatARadioReports() throws Exception {
        startWithReports("radios.7001 { position = \"0, 0.0153\", path = 1 }", "pi = 10, handler = lip");
        report("7001", lip(0.0153, 0));
        application.send("<7001 $B>north");
        tetra.expectShown("1000 -> 7001 via repeater 2: text \"north\"");

        area.move("7001", new DirectModeArea.Place(1700, 0));
        report("7001", lip(0, 0.0153));
        application.send("<7001 $B>east");
        tetra.expectShown("1000 -> 7001 via repeater 1: text \"east\"");
    }

    @Test
    void aRepeaterThatReportsItsPositionInNmeaIsChosenWhereItIsNow() throws Exception {
        startWithReports("repeaters.1.issi = 7901, radios.7002.position = \"-0.0153, 0\"", "pi = 3, handler = nmea");
        area.addRepeater(1, new DirectModeArea.Place(0, -900));
        area.move("7002", new DirectModeArea.Place(0, -1700));
        report(
                "7901",
                "0300" + Bytes.utf8("$GPGLL,0000.486,S,00000.000,E,101500,A").toHex());
        application.send("<7002 $B>south");
        tetra.expectShown("1000 -> 7002 via repeater 1: text \"south\"");
    }

    @Test
    void eachRepeaterNeedsAnAddressOfItsOwn() {
        String repeaters = "direct-mode.repeaters { 1.issi = 7901, 2.issi = 7901, 3.issi = east }";
        assertThat(rig.tryToConfigure(tetra.pei("radio", repeaters) + "applications {}")
                        .orElseThrow())
                .contains("another repeater has that address", "not a TETRA address");
    }

    @Test
    void aPathIsLearnedFromARadioThatReportsIt() throws Exception {
        start("", 130, Quirk.TELLS_PATH, Quirk.IDENTITY_TAIL);
        air.sendText("7001", "1000", "here");
        application.expect("<7001 $B>here");
        application.send("<7001 $B>a");
        tetra.expectShown(
                "1000 -> 7001 via repeater 2: report 00 on reference 1", "1000 -> 7001 via repeater 2: text \"a\"");
        assertThat(tetra.events("path-search")).isZero();
    }

    @Test
    void trafficThatIsNeverAcknowledgedIsPrecededByAPoll() throws Exception {
        start("poll-pi = 200", 2);
        application.send("<7001 $B>a");
        application.send("<7001 $B>b");
        tetra.expectShown(
                "1000 -> 7001 via repeater 2: PI 200 0480",
                "1000 -> 7001 via repeater 2: text \"a\"",
                "1000 -> 7001 via repeater 2: text \"b\"");
    }

    @Test
    void aGroupGoesByItsConfiguredPath() throws Exception {
        start("radios.9000.path = 2", 130, Quirk.GROUPS_ONLY);
        air.addGroup("9000", List.of("7001"));
        application.send("<9000 $B>all");
        tetra.expectShown("1000 -> 7001 via repeater 2: text \"all\"");
    }
}
