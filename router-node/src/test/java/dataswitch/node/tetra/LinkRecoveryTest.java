package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LinkRecoveryTest extends WithTetra {
    private static final String TEXT = "pi = 130, source-header = off";

    private Air air;
    private SimulatedRadio radio;
    private Peer application;

    private void start(SimulatedRadio.Dialect dialect, String link) throws IOException {
        air = tetra.air(null);
        radio = tetra.radio(air, "radio", "1000", dialect);
        application = tetra.configure(tetra.pei("radio", "dialect = " + dialect + ", " + link), TEXT);
        tetra.awaitUp("radio", true);
    }

    private void sendFive() {
        for (int i = 0; i < 5; i++) application.send("<7001 $B>" + i);
    }

    private void expectFiveAndAnAnswer() throws InterruptedException {
        for (int i = 0; i < 5; i++) tetra.expectShown("1000 -> 7001: text \"" + i + "\"");
        air.sendText("7001", "1000", "heard again");
        application.expect("<7001 $B>heard again");
        assertThat(rig.metrics().dropped(rig.b())).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void anUnpluggedRadioIsFoundAgain(SimulatedRadio.Dialect dialect) throws Exception {
        start(dialect, "");
        radio.unplug();
        tetra.awaitUp("radio", false);
        sendFive();
        rig.awaitMetric(it -> it.queued(rig.b()), 5);
        assertThat(Http.get(rig.adminPort(), "/ready").status()).isEqualTo(200);
        radio.plug();
        expectFiveAndAnAnswer();
    }

    @ParameterizedTest
    @EnumSource
    void aTelegramSentToAnUnresponsiveRadioIsNotLost(SimulatedRadio.Dialect dialect) throws Exception {
        start(dialect, "command-timeout = 700ms");
        radio.freeze(true);
        sendFive();
        tetra.awaitUp("radio", false);
        radio.freeze(false);
        expectFiveAndAnAnswer();
    }

    @ParameterizedTest
    @EnumSource
    void aRadioThatRebootsUnseenIsSetUpAtTheNextSend(SimulatedRadio.Dialect dialect) throws Exception {
        start(dialect, "");
        radio.reboot();
        sendFive();
        expectFiveAndAnAnswer();
    }

    @ParameterizedTest
    @CsvSource({"ETSI, probe-time = 100ms", "DIMETRA, refresh-time = 100ms"})
    void aRadioThatRebootsWhileIdleIsSetUpAgain(SimulatedRadio.Dialect dialect, String link) throws Exception {
        start(dialect, link);
        radio.reboot();
        Rig.eventually(() -> {
            air.sendText("7001", "1000", "anyone?");
            assertThat(application.poll(Duration.ofMillis(100))).isPresent();
        });
    }

    @Test
    void theProbeDetectsAnIdleRadioThatStopsAnswering() throws IOException {
        start(SimulatedRadio.Dialect.ETSI, "probe-time = 100ms, command-timeout = 500ms");
        radio.freeze(true);
        tetra.awaitUp("radio", false);
    }

    @Test
    void telegramsWaitWhileTheRadioHasNoNetwork() throws Exception {
        start(SimulatedRadio.Dialect.ETSI, "");
        radio.coverage(false);
        tetra.awaitUp("radio", false);
        sendFive();
        rig.awaitMetric(it -> it.queued(rig.b()), 5);
        radio.coverage(true);
        expectFiveAndAnAnswer();
    }

    @Test
    void telegramsExpireWhileTheLinkIsDown() {
        application = tetra.configure(tetra.pei("radio", ""), TEXT + ", queue.max-age = 200ms");
        sendFive();
        rig.awaitDropped(rig.b(), "expired", 5);
    }

    @Test
    void aReloadToAnotherDeviceKeepsQueuedTelegrams() throws Exception {
        air = tetra.air(null);
        tetra.radio(air, "other", "1000", SimulatedRadio.Dialect.ETSI);
        application = tetra.configure(tetra.pei("radio", ""), TEXT);
        sendFive();
        rig.awaitMetric(it -> it.queued(rig.b()), 5);
        tetra.reconfigure(tetra.pei("other", ""), TEXT + ", link = other$A", "");
        expectFiveAndAnAnswer();
    }

    @Test
    void anIdentifierCanPassToAnotherService() {
        application = tetra.configure(tetra.pei("radio", ""), TEXT);
        sendFive();
        rig.awaitMetric(it -> it.queued(rig.b()), 5);
        rig.configure("node.drain-time = 0s, applications.fleet.gateways { $A = ${udp}, $B = ${udp} }");
        rig.awaitDropped(rig.b(), "shutdown", 5);
        Peer successor = rig.udp("127.0.0.3", rig.b());
        application.send("<127.0.0.3 $B>x");
        successor.expect("<127.0.0.2 $A>x");
    }

    @Test
    void twoLinksShareTheLoadAndFailOverToEachOther() throws Exception {
        air = tetra.air(null);
        air.addGroup("7900", List.of("1000", "1001"));
        radio = tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        SimulatedRadio second = tetra.radio(air, "second", "1001", SimulatedRadio.Dialect.ETSI);
        application = tetra.configure(
                tetra.pei("radio", "min-gap = 100ms") + tetra.pei("second", "min-gap = 100ms"),
                TEXT + ", link = [radio$A, second$A], groups = 7900");
        tetra.awaitUp("radio", true);
        tetra.awaitUp("second", true);
        assertThat(sendersOfTwenty()).containsExactlyInAnyOrder("1000", "1001");

        // Both radios receive the group's messages, including the messages that the other radio sends.
        air.sendText("7001", "7900", "to the group");
        application.expect("<7001 $B>to the group");
        rig.awaitDropped(rig.b(), "duplicate", 1);
        application.send("<7900 $B>to the group");
        rig.awaitMetric(it -> it.sum("dataswitch_telegrams_dropped_total", "reason=loop"), 1);
        rig.awaitMetric(it -> it.queued(rig.b()), 0);

        radio.call(true);
        assertThat(sendersOfTwenty()).containsExactly("1001");
        radio.call(false);
        second.unplug();
        assertThat(sendersOfTwenty()).containsExactly("1000");
    }

    private Set<String> sendersOfTwenty() throws InterruptedException {
        for (int i = 0; i < 20; i++) application.send("<700" + i % 4 + " $B>" + i / 4);
        Set<String> senders = new HashSet<>();
        Map<String, String> receivedBy = new HashMap<>();
        for (int i = 0; i < 20; i++) {
            AirMessage airMessage = tetra.nextShown();
            senders.add(airMessage.from());
            receivedBy.merge(airMessage.to(), airMessage.text().orElseThrow(), String::concat);
        }
        assertThat(receivedBy.values()).containsOnly("01234");
        rig.awaitMetric(it -> it.queued(rig.b()), 0);
        return senders;
    }
}
