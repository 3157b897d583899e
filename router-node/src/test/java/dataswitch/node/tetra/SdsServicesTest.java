package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.ScriptedRadio;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SdsServicesTest extends WithTetra {
    private static final String CALL_OUT = """
            pi = 195, groups = 9000, reports-to = "127.0.0.2 $A", call-out {
              alert = "0D 1 {number:8} {severity:4=1} 270F02308D {text:ISO-8859-15}"
              info = "0D 3 {number:8} 0 {text}", clear = "0D 4 {number:8} 0", test = "0D20"
            }""";

    private Air air;
    private Peer application;

    private void start(String link, String gateway, String moreGateways) throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        application = rig.udp("127.0.0.2", rig.a());
        tetra.reconfigure(tetra.pei("radio", link), gateway, moreGateways);
        tetra.awaitUp("radio", true);
    }

    private void start(String gateway) throws IOException {
        start("", gateway, "");
    }

    private void fromHandset(String... messages) {
        for (String message : messages) air.send("7001", "1000", AirMessage.TYPE_4, message);
    }

    @ParameterizedTest
    @CsvSource({"2, 0201E9", "9, 0901E9", "130, 82048001E9", "137, 89048001E9", "220, DC048001E9", "138, 8A04800100E9"})
    void textGoesBothWaysOnEveryTextPi(int pi, String message) throws Exception {
        start("source-header = off, pi = " + pi);
        application.send("<7001 $B>é");
        assertThat(tetra.nextShown().hex()).isEqualTo(message);
        fromHandset(message);
        application.expect("<7001 $B>é");
    }

    @ParameterizedTest
    @CsvSource({"1, 9, 3C41", "2, 10, 00FF0D0A", "3, 11, 3C3120323E000000", "status, 13, 8004"})
    void fixedTypesPassAsBytesAndNeverAsAHeader(String type, int service, String data) throws Exception {
        start("sds-type = " + type);
        application.send(rig.bytes("<7001 $B>").concat(Bytes.hex(data).drop(1)));
        application.send(rig.bytes("<7001 $B>").concat(Bytes.hex(data)));
        assertThat(tetra.nextShown()).isEqualTo(new AirMessage("1000", "7001", service, data, AirMessage.DIRECT));
        rig.awaitDropped(rig.a(), "malformed", 1);
        air.send("7001", "1000", service, data);
        application.expect(rig.bytes("<7001 $B>").concat(Bytes.hex(data)));
    }

    @Test
    void statusCodesAreTranslatedToWords() throws Exception {
        start("sds-type = status, statuses { 0x8004 = \"On scene\" }");
        for (String body : List.of("on scene\n", "32772 On scene", "0x7E01", "off duty", "32773")) {
            application.send("<7001 $B>" + body);
        }
        tetra.expectShown("1000 -> 7001: status 32772", "1000 -> 7001: status 32772", "1000 -> 7001: status 32773");
        rig.awaitDropped(rig.a(), "malformed", 2);
        air.send("7001", "1000", AirMessage.STATUS, "8004");
        application.expect("<7001 $B>32772 On scene");
    }

    @Test
    void gatewaysOnOnePiAreToldApartByTheirSubscribers() throws IOException {
        start("", "pi = 130", "$C = ${sds} { pi = 130, subscribers = \"8*\" }");
        air.sendText("8001", "1000", rig.fill("<127.0.0.2 $A>other"));
        application.expect("<8001 $C>other");
        air.sendText("6001", "1000", "stranger");
        tetra.awaitLinkDropped("unknown-source", 1);
    }

    @Test
    void aLongTextIsSplitAndItsReceiptIsReportedOnce() throws Exception {
        start("pi = 130, source-header = off, reports-to = sender");
        String text = "0123456789".repeat(100);
        application.send("<7001 $B>" + text + "!");
        application.send("<7001 $B>" + text);
        StringBuilder joined = new StringBuilder();
        for (int part = 1; part <= 8; part++) {
            AirMessage airMessage = tetra.nextShown();
            assertThat(airMessage.hex()).matches("8A04%02X01050003..08%02X.{2,266}".formatted(127 + part, part));
            joined.append(airMessage.text().orElseThrow());
        }
        assertThat(joined).hasToString(text);
        for (String stage : List.of("taken 128 -", "transmitted 128 -", "received 128 00")) {
            application.expect("<7001 $B>report " + stage + " " + text.substring(0, 40));
        }
        rig.awaitDropped(rig.a(), "too-long", 1);
    }

    @Test
    void partsAreJoinedInAnyOrderOnceAndWithinBounds() throws IOException {
        start("reassembly-time = 3s", "pi = 130", "");
        fromHandset(
                "8A020101050003070303" + hex("c"),
                "8A020281045A8F050003070301" + hex("a"),
                "8A020301050003070303" + hex("c"),
                "8A02041A08" + "7001FF" + "0003070302" + "03A9");
        application.expect("<7001 $B>aΩc");
        rig.awaitDropped(rig.b(), "duplicate", 1);

        fromHandset("8A02051A06080412340201" + "D83D", "8A02061A06080412340202" + "DE91");
        application.expect("<7001 $B>🚑");
        fromHandset("8C0207" + "030202" + hex("lo"), "8C0208" + "030201" + "82020901" + hex("hel"));
        application.expect("<7001 $B>hello");

        fromHandset(
                "8A0240010500030A0201" + hex("old "),
                "8A0241010500030A0201" + hex("new \r\r00007001"),
                "8A0242010500030A0202" + hex("text"));
        application.expect("<7001 $B>new text");

        for (int part = 1; part <= 9; part++) {
            fromHandset("8A02%02X0105000309%02X%02X".formatted(10 + part, 9, part) + "41".repeat(130));
        }
        fromHandset("8A023001050003080201" + hex("never finished"));
        rig.awaitDropped(rig.b(), "too-long", 1);
        rig.awaitDropped(rig.b(), "incomplete", 2);
    }

    @Test
    void homeModeTextIsLimitedToTheDisplaySize() throws Exception {
        start("pi = 220");
        application.send("<7001 $B>" + "x".repeat(25));
        application.send("<7001 $B>" + "Ω".repeat(24));
        tetra.expectShown("1000 -> 7001: text \"" + "Ω".repeat(24) + "\"");
        rig.awaitDropped(rig.a(), "too-long", 1);
    }

    @Test
    void theNetworkStoresForARadioThatIsOff() throws Exception {
        start(
                "",
                "pi = 192, source-header = off, reports-to = sender, validity = 5min, forward-address = 66051",
                "$C = ${sds} { pi = 193, reports-to = sender }");
        air.switchOff("7001");
        application.send("<7001 $B>a");
        application.expect(
                "<7001 $B>report taken 128 - a",
                "<7001 $B>report transmitted 128 - a",
                "<7001 $B>report stored 128 22 a");
        application.send("<7001 $C>b");
        application.expect(
                "<7001 $C>report taken 129 - b",
                "<7001 $C>report transmitted 129 - b",
                "<7001 $C>report failed 129 4B b");
        air.switchOn("7001");
        assertThat(tetra.nextShown().hex()).isEqualTo("C005805101020361");
        application.expect("<7001 $B>report received 128 00 a");
    }

    @Test
    void aCallOutIsLaidOutByItsTemplateAndEachRadiosAcknowledgementIsReported() throws Exception {
        start(CALL_OUT);
        air.addGroup("9000", List.of("7001", "8001", "7002"));
        application.send("<9000 $B>alert number=1 ALARM");
        assertThat(tetra.nextShown().hex()).isEqualTo("C306800D1011270F02308D414C41524D");
        for (String report : List.of(
                "<9000 $B>report taken 128 -",
                "<9000 $B>report transmitted 128 -",
                "<7001 $B>report received 128 00",
                "<7002 $B>report received 128 00")) {
            application.expect(report + " alert number=1 ALARM");
        }
        tetra.nextShown();
        tetra.nextShown();
        fromHandset("C30205AB01");
        application.expect("<7001 $B>report answered 5 - AB01");

        for (String body : List.of(
                "alert ALARM",
                "alert number=256",
                "clear number=1 text",
                "cancel",
                "INFO number=1 x=1",
                "clear number=255",
                "test")) {
            application.send("<7001 $B>" + body);
        }
        for (String payload : List.of("0D3010783D31", "0D4FF0", "0D20")) {
            assertThat(tetra.nextShown().hex().substring(6)).isEqualTo(payload);
        }
        rig.awaitDropped(rig.a(), "malformed", 4);
    }

    @Test
    void aGroupCallOutAvoidsAReferenceWhoseShortReportIsStillAwaited() throws Exception {
        start("", CALL_OUT, "$C = ${sds} { pi = 192, validity = 1h }");
        air.addGroup("9000", List.of("7002"));
        air.switchOff("7001");
        application.send("<7001 $C>a");
        rig.awaitMetric(it -> it.delivered(rig.c()), 1);
        application.send("<9000 $B>test");
        assertThat(tetra.nextShown().hex()).isEqualTo("C306810D20");
    }

    @Test
    void aCallOutGoesAheadOfABacklog() throws IOException {
        ScriptedRadio radio = scriptedRadio();
        application = rig.udp("127.0.0.2", rig.a());
        tetra.reconfigure(
                tetra.pei("radio", "min-gap = 1s, command-timeout = 1h, transmit-timeout = 0s"),
                "pi = 192, source-header = off",
                "$C = ${sds} { pi = 195 }");
        radio.startUp().accept("AT+CTSP=1,2,20", "AT+CTSP=1,3,192", "AT+CTSP=1,3,195");
        for (int i = 0; i < 9; i++) application.send("<700" + i + " $B>a");
        radio.expect("AT+CTSDS=12,0\r").say(ScriptedRadio.OK).expect("AT+CMGS=700");
        application.send("<7099 $C>!");
        rig.awaitMetric(it -> it.queued(rig.c()), 1);
        radio.skipPast('\u001A').say(ScriptedRadio.OK).expectSend("12,0", "7099,32", "C3048021");
    }
}
