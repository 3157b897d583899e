package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dataswitch.loadtest.carrier.SimulatedIridium;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import org.junit.jupiter.api.Test;

class IridiumTest extends WithCarriers {
    private static final String UNIT = "300234010000010";

    private final Endpoint sessions = freeEndpoint();
    private final Endpoint gateway = freeEndpoint();

    private SimulatedIridium start(String link, String settings) throws IOException {
        configure(
                "type = directip, listen = \"%s\", connect = \"%s\", %s".formatted(sessions, gateway, link),
                "service = sbd, subscribers = \"300234*\", " + settings,
                "");
        tetra.awaitUp("radio", true);
        return rig.own(SimulatedIridium.start(gateway, sessions, shown::add));
    }

    @Test
    void onlyAGoodSessionWithANewPayloadIsATelegramButAllAreConfirmed() throws IOException {
        SimulatedIridium iridium = start("", "");
        assertThat(iridium.send(UNIT, 7, 13, Bytes.utf8("one"))).isTrue();
        assertThat(iridium.send(UNIT, 7, 0, Bytes.EMPTY)).isTrue();
        assertThat(iridium.send(UNIT, 7, 1, Bytes.utf8("one"))).isTrue();
        assertThat(iridium.send(UNIT, 7, 0, Bytes.utf8("one"))).isTrue();
        assertThat(iridium.send("999999999999999", 7, 0, Bytes.utf8("stranger")))
                .isTrue();
        assertThat(iridium.send(UNIT, 65_535, 2, Bytes.utf8("two"))).isTrue();
        dispatch.expect("<" + UNIT + " $B>one", "<" + UNIT + " $B>two");
        rig.awaitDropped(rig.b(), "duplicate", 1);
        rig.awaitDropped(rig.b(), "unknown-source", 1);
        assertThat(rig.metrics().received(rig.b())).isEqualTo(4);
    }

    @Test
    void iridiumsEstimateIsACoarsePositionThatTheUnitsOwnFixOverrides() throws IOException {
        SimulatedIridium iridium = start("", "handler = nmea");
        String path = "/api/v1/radios/fleet/" + UNIT;
        iridium.send(UNIT, Bytes.EMPTY);
        Rig.eventually(() -> assertThat(Http.get(rig.adminPort(), path).body())
                .contains("\"latitude\":-33.925", "\"radius_m\":4000", "\"coarse\":true"));
        iridium.send(UNIT, Bytes.utf8("GPGLL,1000,N,02000,E"));
        iridium.send(UNIT, Bytes.utf8("<127.0.0.2 $A>later".replace("$A", String.valueOf(rig.a()))));
        dispatch.receive();
        dispatch.expect("<" + UNIT + " $B>later");
        assertThat(Http.get(rig.adminPort(), path).body()).contains("\"latitude\":10.0", "\"coarse\":false");
    }

    @Test
    void aFullQueueWaitsWithoutHoldingOthersUpAndARefusalIsFinal() throws Exception {
        SimulatedIridium iridium = start("", "source-header = off");
        iridium.answerNextWith(-5);
        dispatch.send("<" + UNIT + " $B>first");
        Rig.eventually(() -> assertThat(tetra.events("busy")).isOne());
        dispatch.send("<" + UNIT + " $B>second");
        dispatch.send("<300234010000020 $B>other");
        assertThat(List.of(nextShown().text(), nextShown().text(), nextShown().text()))
                .containsSubsequence("first", "second")
                .contains("other");
        iridium.answerNextWith(-2);
        dispatch.send("<" + UNIT + " $B>refused");
        dispatch.send("<" + UNIT + " $B>" + "x".repeat(271));
        dispatch.send("<30002345768 $B>eleven digits");
        rig.awaitDropped(rig.b(), "send-failed", 1);
        rig.awaitDropped(rig.a(), "too-long", 1);
        rig.awaitDropped(rig.a(), "bad-address", 1);
    }

    @Test
    void theUserCanClassAStatusAsTemporaryOrPermanent() throws Exception {
        SimulatedIridium iridium = start("temporary-errors = [-2], permanent-errors = [-5]", "source-header = off");
        iridium.answerNextWith(-5);
        dispatch.send("<" + UNIT + " $B>refused");
        rig.awaitDropped(rig.b(), "send-failed", 1);
        iridium.answerNextWith(-2);
        dispatch.send("<" + UNIT + " $B>again");
        expectShown(UNIT + " again");
        assertThat(tetra.events("busy")).isOne();
    }

    @Test
    void anUnknownStatusOrADamagedElementDoesNotCostThePayload() throws IOException {
        assertThat(start("", "").send(UNIT, 3, 3, Bytes.utf8("one"))).isTrue();
        Socket damaged = rig.connect("127.0.0.1", sessions.port());
        damaged.getOutputStream()
                .write(Bytes.hex("010028 01001C 00000001" + hex(UNIT) + "00 0008 0000 00000001 0200024869 03000B 02")
                        .toArray());
        assertThat(Bytes.wrap(damaged.getInputStream().readNBytes(7)).toHex()).isEqualTo("01000405000101");
        dispatch.expect("<" + UNIT + " $B>one", "<" + UNIT + " $B>Hi");
        rig.awaitMetric(it -> it.sum("dataswitch_repairs_total", "gateway=" + rig.b()), 1);
    }

    @Test
    void telegramsWaitWhileTheGatewayIsAwayAndSessionsStillComeIn() throws Exception {
        SimulatedIridium away = start("", "");
        away.close();
        dispatch.send("<" + UNIT + " $B>waiting");
        tetra.awaitUp("radio", false);
        away.send(UNIT, Bytes.utf8("meanwhile"));
        dispatch.expect("<" + UNIT + " $B>meanwhile");
        rig.own(SimulatedIridium.start(gateway, sessions, shown::add));
        expectShown(UNIT + " <127.0.0.2 $A>waiting");
    }

    @Test
    void aSplitMessageIsJoinedAndEachBadPeerCausesOneDrop() throws IOException {
        start("allow = \"127.0.0.1\", timeout = 2s", "");
        Socket silent = rig.connect("127.0.0.1", sessions.port());
        silent.getOutputStream().write(1);
        assertThat(rig.connect("127.0.0.9", sessions.port()).getInputStream().read())
                .isEqualTo(-1);
        Socket broken = rig.connect("127.0.0.1", sessions.port());
        broken.getOutputStream().write(Bytes.hex("01 0004 01 0002 00").toArray());
        assertThat(Bytes.wrap(broken.getInputStream().readNBytes(7)).toHex()).isEqualTo("01000405000100");
        Socket slow = rig.connect("127.0.0.1", sessions.port());
        slow.setTcpNoDelay(true);
        for (byte b : Bytes.hex("010028 0200024869 7F000100 01001C FFFFFFFF" + hex(UNIT) + "00 FFFF 0000 FFFFFFFF")
                .toArray()) {
            slow.getOutputStream().write(b);
        }
        assertThat(Bytes.wrap(slow.getInputStream().readNBytes(7)).toHex()).isEqualTo("01000405000101");
        dispatch.expect("<" + UNIT + " $B>Hi");
        for (String reason : List.of("unknown-source", "malformed", "incomplete")) tetra.awaitLinkDropped(reason, 1);
    }

    @Test
    void aConnectionOverTheLimitIsNotServedUntilAnotherEnds() throws IOException {
        start("max-connections = 1", "");
        Socket first = rig.connect("127.0.0.1", sessions.port());
        Socket second = rig.connect("127.0.0.1", sessions.port());
        second.getOutputStream().write(session("2"));
        second.setSoTimeout(300);
        assertThatThrownBy(second.getInputStream()::read).isInstanceOf(SocketTimeoutException.class);
        second.setSoTimeout((int) Rig.TIMEOUT.toMillis());
        first.getOutputStream().write(session("1"));
        for (Socket served : List.of(first, second)) {
            assertThat(Bytes.wrap(served.getInputStream().readAllBytes()).toHex())
                    .isEqualTo("01000405000101");
        }
        dispatch.expect("<" + UNIT + " $B>1", "<" + UNIT + " $B>2");
    }

    private static byte[] session(String digit) {
        return Bytes.hex("010023 01001C 00000001" + hex(UNIT) + "00 000" + digit + " 0000 00000001 020001" + hex(digit))
                .toArray();
    }
}
