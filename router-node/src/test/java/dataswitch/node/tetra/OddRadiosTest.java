package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Http;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedRadio;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Repair;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Radios that differ from the standard, or from each other. */
class OddRadiosTest extends WithTetra {
    private static final String OK = ScriptedRadio.OK;
    private static final String TAKEN = "\r\n+CMGS: 0\r\n" + OK + "\r\n+CMGS: 0,4\r\n";

    private ScriptedRadio radio;
    private Peer application;

    private void start(String link) throws IOException {
        radio = scriptedRadio();
        application = tetra.configure(tetra.pei("radio", link), "pi = 130, subscribers = \"*\", source-header = off");
    }

    private void acceptTraffic() {
        radio.accept("AT+CTSP=1,2,20", "AT+CTSP=1,3,130", "AT+CTSP=1,3,138", "AT+CTSP=1,3,140");
    }

    private void receive(String sender, String hex) {
        radio.say("\r\n+CTSDSR: 12,%s,1000,0,%s\r\n%s\r\n".formatted(sender, 4 * hex.length(), hex));
    }

    @Test
    void aSenderIsKnownInEveryFormOfIdentityWhateverItsType() throws IOException {
        start("");
        radio.startUp();
        acceptTraffic();
        List<String> forms = List.of(
                "2620100100007034,1",
                "2620100100007034,5",
                "2620100100007034,0",
                "02620100100007034,1",
                "262100100007034,5",
                "262100100007034,",
                "26210017034,1",
                "7034,1");
        for (int i = 0; i < forms.size(); i++) {
            receive(forms.get(i), "82000" + i + "0161");
            application.expect("<7034 $B>a");
        }
        receive("2041633700007034,1", "8200090161");
        application.expect("<02041633700007034 $B>a");
    }

    @Test
    void aTextWithOddBytesIsRepairedAndCounted() throws IOException {
        start("");
        radio.startUp();
        acceptTraffic();
        receive("7001,0", "8200011A004100");
        receive("7001,0", "8200021AD83D0042");
        receive("7001,0", "8200030341A542");
        receive("7001,0", "8A00040105000307020343");
        application.expect("<7001 $B>A\uFFFD", "<7001 $B>\uFFFDB", "<7001 $B>A\uFFFDB", "<7001 $B>C");
        rig.awaitMetric(
                it -> it.sum("dataswitch_repairs_total", "gateway=" + rig.b(), "repair=replaced-characters"), 3);
        rig.awaitMetric(it -> it.sum("dataswitch_repairs_total", "gateway=" + rig.b(), "repair=skipped-part"), 1);
        Rig.eventually(() -> assertThat(Http.get(rig.adminPort(), rig.fill("/api/v1/journal?gateway=$B"))
                        .body())
                .contains(Repair.REPLACED_CHARACTERS.description()));
    }

    @Test
    void aRepairedTextReachesAGatewayWhoseCodingLacksTheReplacementCharacter() throws IOException {
        radio = scriptedRadio();
        application = tetra.configure(tetra.pei("radio", ""), "pi = 130, coding = 1, source-header = off");
        radio.startUp();
        acceptTraffic();
        application.send("<7001 $B>A\uFFFD");
        radio.expectSend("12,0", "7001,48", "82048001413F").say(TAKEN);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            encryption = on                                     | 12,0,0,0,1
            access-priority = emergency                         | 12,0,0,2
            area = 3, access-priority = high, encryption = off  | 12,0,3,1,0
            """)
    void theOptionalFieldsOfTheSelectionComeFromTheSettings(String settings, String fields) throws IOException {
        start(settings);
        radio.startUp();
        acceptTraffic();
        application.send("<7001 $B>a");
        radio.accept("AT+CTSDS=" + fields)
                .expectSend(fields, "7001,40", "8204800161")
                .say(TAKEN);
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
    }

    @Test
    void theUserDecidesWhichErrorsAreTemporary() throws IOException {
        start("temporary-errors = 100, permanent-errors = 30");
        radio.startUp();
        acceptTraffic();
        application.send("<7001 $B>a");
        radio.expectSend("12,0", "7001,40", "8204800161").say("\r\n+CME ERROR: 100\r\n");
        radio.expectSend("12,0", "7001,40", "8204800161").say("\r\n+CME ERROR: 30\r\n");
        rig.awaitDropped(rig.b(), "send-failed", 1);
    }

    @Test
    void anOptionalCommandThatIsRefusedOrIgnoredDoesNotKeepTheLinkDown() throws IOException {
        start("command-timeout = 1s");
        try (AnsweringRadio answering = new AnsweringRadio(radio, command -> switch (command) {
            case "AT+CTOM?" -> "";
            case "AT+CREG=2", "AT+CNUMF?" -> "\r\nERROR\r\n";
            default -> OK;
        })) {
            Rig.eventually(() -> assertThat(answering.commands()).contains("AT+CTSP=1,3,140"));
            tetra.awaitUp("radio", true);
        }
    }
}
