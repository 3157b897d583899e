package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedRadio;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The mistakes that implementations of the PEI are known to make, and bad input on the line. */
class PeiPitfallsTest extends WithTetra {
    private static final String OK = ScriptedRadio.OK;
    private static final String TAKEN = "\r\n+CMGS: 0\r\n" + OK;
    private static final String GOOD = "\r\n+CTSDSR: 12,7001,0,1000,0,32\r\nC0020161\r\n";

    private ScriptedRadio radio;
    private Peer application;

    private void start(String link, int pi, String gateway) throws IOException {
        radio = scriptedRadio();
        application =
                tetra.configure(tetra.pei("radio", link), "pi = %s, source-header = off, %s".formatted(pi, gateway));
        radio.startUp();
        if (pi >= 128) radio.accept("AT+CTSP=1,2,20");
        radio.accept("AT+CTSP=1,3," + pi);
        tetra.awaitUp("radio", true);
    }

    @ParameterizedTest
    @CsvSource({
        "84, 0A1120123A16C3B7FFE81",
        "84, 0a1120123a16c3b7ffe810",
        "84, 0A1120123A16C3B7FFE81F",
        "88, 0A1120123A16C3B7FFE810"
    })
    void lengthsCountBitsWhateverThePadding(int bits, String digits) throws IOException {
        start("", 10, "");
        radio.say("\r\n+CTSDSR: 12,7001,0,1000,0," + bits + "\r\n" + digits + "\r\n");
        application.expect(rig.bytes("<7001 $B>").concat(Bytes.hex("1120123A16C3B7FFE810")));
    }

    @Test
    void aReadMayEndAnywhereAndDataMayLookLikeAnything() throws IOException {
        start("", 10, "");
        radio.say("\r\n+CTSDSR: 12,70").expectNothingFor(Duration.ofMillis(100));
        radio.say("01,0,1000,0,2").expectNothingFor(Duration.ofMillis(100));
        radio.say("4\r").expectNothingFor(Duration.ofMillis(100));
        radio.say("\n0A3132\r\n");
        application.expect("<7001 $B>12");
    }

    @Test
    void emptyAndExtraFieldsDoNotShiftTheOthers() throws IOException {
        start("", 192, "");
        radio.say("\r\n+CTSDSR: 12,7001,,1000,0,32,1,99,\"more\"\r\nC0020161\r\n");
        application.expect("<7001 $B>a");
    }

    @Test
    void takenTransmittedAndReceivedAreKeptApartAndReportsMayComeShortLateTwiceOrNever() throws IOException {
        start("transmit-timeout = 1h", 192, "reports-to = sender, request-reports = both, report-time = 2s");
        application.send("<7001 $B>a");
        radio.expectSend("12,0", "7001,32", "C00C8061").say(TAKEN);
        application.expect("<7001 $B>report taken 128 - a");
        assertThat(rig.metrics().delivered(rig.b())).isZero();
        radio.say("\r\n+CMGS: 0,4,128\r\n");
        application.expect("<7001 $B>report transmitted 128 - a", "<7001 $B>report unconfirmed 128 - a");
        radio.say("\r\n+CTSDSR: 13,7001,0,1000,0,16\r\n7E80\r\n\r\n+CTSDSR: 12,7001,0,1000,0,32\r\nC0100080\r\n");
        radio.say("\r\n+CTSDSR: 13,7002,0,1000,0,16\r\n7F80\r\n\r\n+CTSDSR: 13,7001,0,1000,0,16\r\n7F80\r\n");
        application.expect("<7001 $B>report received 128 00 a", "<7001 $B>report consumed 128 02 a");
        assertThat(Stream.of("taken", "transmitted", "received", "consumed", "failed")
                        .map(tetra::stage))
                .containsExactly(1L, 1L, 1L, 1L, 0L);
        assertThat(tetra.events("report-unmatched")).isOne();
    }

    @Test
    void referencesCountForEachDestinationAndWrap() throws IOException {
        start("references = 240-255, transmit-timeout = 0s", 192, "");
        for (int i = 0; i < 18; i++) {
            for (String to : List.of("7001", "7002")) {
                application.send("<" + to + " $B>a");
                radio.expectSend("12,0", to + ",32", "C004%02X61".formatted(240 + i % 16))
                        .say(TAKEN);
            }
        }
        Rig.eventually(() -> assertThat(tetra.stage("unconfirmed")).isEqualTo(4));
    }

    @Test
    void anErrorAfterOkBelongsToTheLastSendWhichIsTriedAgainUnderItsReference() throws IOException {
        start("transmit-timeout = 1h", 192, "");
        application.send("<7001 $B>a");
        application.send("<7001 $B>b");
        radio.expectSend("12,0", "7001,32", "C0048061").say(TAKEN).expectNothingFor(Duration.ofMillis(200));
        radio.say("\r\n+CME ERROR: 42\r\n\r\n+CMGS: 0,5,128\r\n");
        radio.expectSend("12,0", "7001,32", "C0048061").say(TAKEN + "\r\n+CMGS: 0,5,7\r\n\r\n+CMGS: 0,4,128\r\n");
        radio.expectSend("12,0", "7001,32", "C0048162").say(TAKEN + "\r\n+CMGS: 0,4,129\r\n");
        rig.awaitMetric(it -> it.delivered(rig.b()), 2);
    }

    @Test
    void aSendIsRetriedHoweverOftenTheRadioAnswersBusy() throws IOException {
        start("retry-time = 0s", 192, "");
        application.send("<7001 $B>a");
        for (int code : List.of(42, 30, 41, 0)) {
            radio.expectSend("12,0", "7001,32", "C0048061").say("\r\n+CME ERROR: " + code + "\r\n");
        }
        radio.expectSend("12,0", "7001,32", "C0048061").say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
    }

    @Test
    void aDestinationThatIsAlwaysRefusedForNowDelaysNoOther() throws IOException {
        start("command-timeout = 1h", 192, "");
        application.send("<7001 $B>a");
        radio.expectSend("12,0", "7001,32", "C0048061");
        application.send("<7002 $B>b");
        rig.awaitMetric(it -> it.queued(rig.b()), 2);
        radio.say("\r\n+CME ERROR: 31\r\n")
                .expectSend("12,0", "7002,32", "C0048062")
                .say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");
        radio.expectSend("12,0", "7001,32", "C0048061").say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");
    }

    @Test
    void aMessageThatFailedJustBeforeTheCableWasPulledGoesAgainUnderItsReference() throws IOException {
        start("transmit-timeout = 1h", 192, "");
        application.send("<7001 $B>a");
        radio.expectSend("12,0", "7001,32", "C0048061").say(TAKEN + "\r\n+CME ERROR: 42\r\n" + GOOD);
        application.expect("<7001 $B>a");
        radio.close();
        radio = scriptedRadio().startUp().accept("AT+CTSP=1,2,20", "AT+CTSP=1,3,192");
        radio.expectSend("12,0", "7001,32", "C0048061").say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
        assertThat(tetra.stage("taken")).isOne();
    }

    @Test
    void aPathThatIsRefusedOrNotTransmittedOnDoesNotEndTheSearch() throws IOException {
        radio = scriptedRadio();
        application =
                tetra.configure(tetra.pei("radio", "direct-mode.repeaters { 1 {} }"), "pi = 192, source-header = off");
        radio.startUp().accept("AT+CTOM=1", "AT+CTSP=1,2,20", "AT+CTSP=1,3,192");
        application.send("<7001 $B>a");
        radio.accept("AT+CTDCT=1").expectSend("12,0", "7001,32", "C0048061").say(TAKEN + "\r\n+CMGS: 0,5,128\r\n");
        radio.expect("AT+CTDCT=2,1\r").say("\r\n+CME ERROR: 34\r\n");
        radio.accept("AT+CTDCT=1")
                .expectSend("12,0", "7001,32", "C0048061")
                .say(TAKEN + "\r\n+CTSDSR: 13,7001,0,1000,0,16\r\n7E80\r\n");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
    }

    @Test
    void aRadioThatEchoesAgainHasRestartedAndIsSetUpAgain() throws IOException {
        start("", 192, "");
        application.send("<7001 $B>a");
        radio.expect("AT+CTSDS=12,0\r").say("AT+CTSDS=12,0\r" + OK);
        radio.startUp()
                .accept("AT+CTSP=1,2,20", "AT+CTSP=1,3,192", "AT+CTSDS=12,0")
                .expect("AT+CMGS=7001,32\r\nC0048061\u001A")
                .say(TAKEN);
    }

    @Test
    void onlyItsOwnRangeOfStatusesIsAShortReport() throws IOException {
        radio = scriptedRadio();
        application = tetra.configure(tetra.pei("radio", ""), "sds-type = status, format = text");
        radio.startUp().accept("AT+CTSP=1,2,20");
        for (String status : List.of("FEFD", "7C00", "7FFF", "7BFF", "8000", "0000")) {
            radio.say("\r\n+CTSDSR: 13,7001,0,1000,0,16\r\n" + status + "\r\n");
        }
        application.expect("<7001 $B>65277", "<7001 $B>31743", "<7001 $B>32768", "<7001 $B>0");
    }

    /**
     * Nothing here decodes a position, so the sign cannot be wrong, and a report without a fix keeps its reason.
     */
    @ParameterizedTest
    @ValueSource(strings = {"0A1FFFFFFFFFFFFFFFE81", "0A0000000000000FFE020"})
    void locationReportsPassBitForBit(String digits) throws IOException {
        start("", 10, "");
        radio.say("\r\n+CTSDSR: 12,7001,0,1000,0,84\r\n" + digits + "\r\n");
        application.expect(rig.bytes("<7001 $B>").concat(Bytes.hex(digits.substring(2) + "0")));
    }

    @Test
    void theCodingByteIsWrittenOnceAndATextPiMayHoldNoText() throws IOException {
        start("", 130, "long-text = off");
        for (String payload : List.of("7F41", "1C41", "81", "")) {
            radio.say("\r\n+CTSDSR: 12,7001,0,1000,0,%s\r\n820201%s\r\n".formatted(24 + 4 * payload.length(), payload));
        }
        rig.awaitDropped(rig.b(), "malformed", 4);
        radio.say("\r\n+CTSDSR: 12,7001,0,1000,0,40\r\n820C067F41\r\n")
                .expectSend("12,0", "7001,32", "82105106")
                .say(TAKEN + "\r\n+CMGS: 0,4\r\n");
        radio.say("\r\n+CTSDSR: 12,7001,0,1000,0,40\r\nC102010141\r\n");
        tetra.awaitLinkDropped("unknown-port", 1);
        application.send("<7001 $B>A");
        radio.expectSend("12,0", "7001,40", "8204800141");
    }

    @Test
    void unknownCodesAreDataAndSizesAreCheckedBeforeSending() throws IOException {
        start("", 192, "reports-to = sender, max-size = 200");
        application.send("<7001 $B>" + "x".repeat(146));
        application.send("<7001 $B>a");
        application.send("<7001 $B>b");
        radio.expectSend("12,0", "7001,32", "C0048061").say("\r\n+CME ERROR: 777\r\n");
        radio.expectSend("12,0", "7001,32", "C0048062")
                .say(TAKEN + "\r\n+CMGS: 0,4,128\r\n\r\n+CTSDSR: 12,7001,0,1000,0,32\r\nC0105580\r\n");
        application.expect(
                "<7001 $B>report failed - - " + "x".repeat(40),
                "<7001 $B>report failed - - a",
                "<7001 $B>report taken 128 - b",
                "<7001 $B>report transmitted 128 - b",
                "<7001 $B>report failed 128 55 b");
        rig.awaitDropped(rig.b(), "too-long", 1);
        rig.awaitDropped(rig.b(), "send-failed", 1);
        assertThat(tetra.events("lost")).isZero();
    }

    @Test
    void unsolicitedLinesMayComeInsideAnAnswer() throws IOException {
        start("", 192, "");
        application.send("<7001 $B>a");
        radio.expectSend("12,0", "7001,32", "C0048061")
                .say("\r\n> \r\n+CTICN: 1,0,0,5,7002\r\n\r\n+CMGS: 0\r\n" + GOOD + OK + "\r\n+CMGS: 0,4,128\r\n");
        application.expect("<7001 $B>a");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
    }

    @Test
    void anAnswerLostInNoiseLosesNeitherTheMessageNorTheLink() throws IOException {
        start("command-timeout = 2s", 192, "");
        application.send("<7001 $B>a");
        radio.expectSend("12,0", "7001,32", "C0048061")
                .say("\r\n+C\u00ff\u0001K\r\n")
                .expect("\u001B")
                .accept("AT");
        radio.expectSend("12,0", "7001,32", "C0048061").say(TAKEN + "\r\n+CMGS: 0,4,128\r\n");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
        assertThat(tetra.events("lost")).isZero();
    }

    static Stream<Arguments> badInput() {
        String header = "\r\n+CTSDSR: 12,7001,0,1000,0,32\r\n";
        return Stream.of(
                Arguments.of("noise", "\r\n\u0000\u00ff\u0080junk\r\n", 0, 1),
                Arguments.of("data without its header", "\r\nC0020161\r\n", 0, 1),
                Arguments.of("an overlong line", "\r\n" + "x".repeat(3000) + "\r\n", 0, 1),
                Arguments.of("overlong data", header + "AB".repeat(1500) + "\r\n", 1, 0),
                Arguments.of("a digit too few", header + "C002016\r\n", 1, 0),
                Arguments.of("a digit too many", header + "C00201610\r\n", 1, 0),
                Arguments.of("noise in the data", header + "C0\u00ff20161\r\n", 1, 0),
                Arguments.of("a header without its data", header, 1, 0),
                Arguments.of("a length that is no number", header.replace("32", "3x") + "C0020161\r\n", 1, 0),
                Arguments.of("an address out of range", header.replace("7001", "99999999") + "C0020161\r\n", 1, 0),
                Arguments.of("a header cut short", "\r\n+CTSDSR: 12,7001,0,1000,0,16\r\nC002\r\n", 1, 0));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("badInput")
    void badInputCausesAtMostOneCountedDrop(String name, String bytes, int malformed, int noise) throws IOException {
        start("", 192, "");
        radio.say(bytes + GOOD);
        application.expect("<7001 $B>a");
        tetra.awaitLinkDropped("malformed", malformed);
        assertThat(tetra.events("noise")).isEqualTo(noise);
        assertThat(tetra.events("lost")).isZero();
    }
}
