package dataswitch.node.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.loadtest.carrier.SimulatedSmsc;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.Quirk;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.AppClient;
import dataswitch.node.rig.FreePorts;
import dataswitch.node.rig.Metrics;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedRadio;
import dataswitch.node.rig.WithClients;
import dataswitch.protocol.Endpoint;
import java.io.IOException;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each copy gets one receipt, at its final end. */
class ReceiptsTest extends WithClients {
    private static final String RECEIPT = "type reference to state reason";

    private Air air;

    private void configureRadio(String gateway, String fleet, Quirk... quirks) throws IOException {
        air = tetra.air(null, quirks);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        configure(tetra.pei("radio", ""), "gateways.$B = ${sds} { pi = 130, %s }\n%s".formatted(gateway, fleet));
        tetra.awaitUp("radio", true);
    }

    /** A receipt that is made later comes later, so it shows that no other came before. */
    private void assertNoOtherReceipt() {
        dispatch.post("{'to': 'nobody 1', 'text': 'x', 'reference': 'last'}");
        assertFields(dispatch.take(), RECEIPT, "receipt last nobody 1 dropped unknown-port");
    }

    @Test
    void twoTextsThatStartAlikeAreToldApart() throws IOException {
        configureRadio("", "");
        air.switchOff("7002");
        ToLongFunction<Metrics> timed = it -> it.sum("dataswitch_telegram_receipt_seconds_count", "application=fleet");
        long timedBefore = timed.applyAsLong(rig.metrics());

        String id = dispatch.send("{'to': '7001 $B', 'text': 'Return to base', 'reference': 'job \\'1\\''}");
        JsonNode receipt = dispatch.take();
        dispatch.send("{'to': '7002 $B', 'text': 'Return to base', 'reference': 'job 2'}");

        assertFields(receipt, "telegram_id copy " + RECEIPT, id + " 0 receipt job \"1\" 7001 $B received");
        assertFields(dispatch.take(), RECEIPT, "receipt job 2 7002 $B failed");
        assertThat(dispatch.states(id)).containsExactly(rig.fill("7001 $B received"));
        // Neither the failure nor the client's acknowledgements of its two receipts are timed.
        rig.awaitMetric(timed, timedBefore + 1);
        assertNoOtherReceipt();
    }

    @Test
    void aLongTextGetsOneReceiptAndATextWithoutReportsIsOnlySent() throws IOException {
        configureRadio("", "gateways.131 = ${sds} { request-reports = none }");

        dispatch.send("{'to': '7001 $B', 'text': '" + "long ".repeat(80) + "', 'reference': 'long'}");
        assertFields(dispatch.take(), RECEIPT, "receipt long 7001 $B received");
        dispatch.send("{'to': '7001 131', 'text': 'x', 'receipt': true}");
        dispatch.send("{'to': '7001 131', 'text': 'x', 'reference': 'unasked', 'receipt': false}");

        assertFields(dispatch.take(), RECEIPT, "receipt 7001 131 sent");
        rig.awaitMetric(it -> it.queued(131), 0);
        assertNoOtherReceipt();
    }

    @Test
    void aReportThatNeverComesEndsAsUnconfirmed() throws IOException {
        ScriptedRadio radio = scriptedRadio();
        configure(
                tetra.pei("radio", "transmit-timeout = 0s"),
                "gateways.$B = ${sds} { pi = 192, report-time = 300ms, source-header = off }");
        radio.startUp().accept("AT+CTSP=1,2,20", "AT+CTSP=1,3,192");

        String id = dispatch.send("{'to': '7001 $B', 'text': 'a', 'reference': 'r'}");
        radio.expectSend("12,0", "7001,32", "C0048061").say("\r\n+CMGS: 0\r\n" + ScriptedRadio.OK);

        assertFields(dispatch.take(), RECEIPT, "receipt r 7001 $B unconfirmed");
        assertThat(dispatch.states(id)).containsExactly(rig.fill("7001 $B unconfirmed"));
    }

    @Test
    void aTextThatAnotherLinkSendsAgainIsNotJudgedByItsFirstTry() throws IOException {
        air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.radio(air, "spare", "1001", SimulatedRadio.Dialect.ETSI);
        air.switchOff("7001");
        configure(tetra.pei("radio", "min-gap = 1min"), "gateways.$B = ${sds} { pi = 130 }");
        String id = dispatch.send("{'to': '7001 $B', 'text': '" + "long ".repeat(40) + "', 'reference': 'r'}");
        Rig.eventually(() -> assertThat(tetra.stage("failed")).isOne());

        air.switchOn("7001");
        configure(tetra.pei("spare", ""), "gateways.$B = ${sds} { pi = 130, link = spare$A }");

        assertFields(dispatch.take(), RECEIPT, "receipt r 7001 $B received");
        assertThat(dispatch.states(id)).containsExactly(rig.fill("7001 $B received"));
        assertNoOtherReceipt();
    }

    @Test
    void aStoredTextGetsNoReceiptForTriesThatAreRepeated() throws IOException {
        configureRadio("store-and-forward = 1h", "");
        air.switchOff("7001");
        dispatch.send("{'to': '7001 $B', 'text': 'x', 'reference': 'r'}");
        Rig.eventually(() -> assertThat(tetra.stage("failed")).isGreaterThan(1));

        air.switchOn("7001");

        assertFields(dispatch.take(), RECEIPT, "receipt r 7001 $B received");
        assertNoOtherReceipt();
    }

    @Test
    void aStoredTextThatExpiresOrIsPurgedGetsItsReceipt() throws IOException {
        configureRadio("store-and-forward = 2s", "gateways.131 = ${sds} { store-and-forward = 1h }");
        air.switchOff("7001");
        dispatch.send("{'to': '7001 $B', 'text': 'x', 'reference': 'old'}");
        assertFields(dispatch.take(), RECEIPT, "receipt old 7001 $B dropped expired");
        Operator operator = new Operator(rig, "");
        operator.post("/gateways/131/pause");
        dispatch.post("[{'to': '7001 131', 'text': 'x', 'reference': 'a'},"
                + " {'to': '7001 131', 'text': 'x', 'reference': 'b'}]");
        rig.awaitMetric(it -> it.sum("dataswitch_telegrams_stored", "gateway=131"), 2);

        Rig.eventually(() -> {
            operator.call("DELETE", "/queues/131", "");
            assertThat(rig.metrics().queued(131)).isZero();
        });

        assertThat(dispatch.take(2).stream().map(it -> AppClient.fields(it, "reference", "state", "reason")))
                .containsExactlyInAnyOrder("a dropped purged", "b dropped purged");
        operator.post("/gateways/131/resume");
        assertNoOtherReceipt();
    }

    @Test
    void eachCopyOfAFanOutGetsItsOwnReceipt() {
        rig.udp("127.0.0.2", rig.a());
        configure("", """
        gateways.$B = ${tcp}
        routes = [{ from = "dispatch $C", to = ["127.0.0.2 $A", "127.0.0.3 $B", "cad $C"] }]""");

        String id = dispatch.send("{'text': 'all', 'reference': 'r'}");

        assertThat(dispatch.take(2).stream().map(it -> AppClient.fields(it, "copy", "to", "state", "reason")))
                .containsExactlyInAnyOrder(
                        rig.fill("0 127.0.0.2 $A sent"), rig.fill("1 127.0.0.3 $B dropped send-failed"));
        assertThat(cad.take().get("id").asText()).isEqualTo(id);
        assertFields(dispatch.take(), "copy to state", "2 cad $C received");
        assertNoOtherReceipt();
    }

    @Test
    void aPhonesReceiptIsFinal() throws IOException {
        Endpoint centre = Rig.endpoint("127.0.0.1", FreePorts.free());
        rig.own(SimulatedSmsc.start(centre, message -> {}));
        configure(
                "links.smsc$A { type = smpp, connect = \"" + centre + "\", system-id = a, password = b }",
                "gateways.$B { service = sms, link = smsc$A, subscribers = \"27*\", number = \"40404\" }");

        dispatch.send("{'to': '27831234567 $B', 'text': 'x', 'reference': 'r'}");

        assertFields(dispatch.take(), RECEIPT, "receipt r 27831234567 $B received");
        assertNoOtherReceipt();
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp", "tcp"})
    void anIpApplicationAsksWithATag(String service) throws Exception {
        configureRadio("source-header = off", "gateways.$A { service = " + service + ", receipts = on }");
        Peer application = service.equals("udp") ? rig.udp("127.0.0.2", rig.a()) : rig.tcp("127.0.0.2", rig.a());

        application.send("<7001 $B>not asked");
        tetra.expectShown("1000 -> 7001: text \"not asked\"");
        application.send("<ref=job-17><7001 $B>asked");
        tetra.expectShown("1000 -> 7001: text \"asked\"");
        assertThat(application.receiveText())
                .matches(rig.fill("<127.0.0.2 $A>receipt job-17 received - \\w{26} 0 7001 $B"));
        application.send("<ref=job-18>no route");

        assertThat(application.receiveText()).matches(".*>receipt job-18 dropped no-route \\w{26} 0 - -");
    }

    @Test
    void withoutTheSettingATagIsPartOfTheBody() {
        Peer application = rig.udp("127.0.0.2", rig.a());
        configure("", "routes = [{ from = \"* $A\", to = \"cad $C\" }]");

        application.send("<ref=job-17>hello");

        assertFields(cad.take(), "text", "<ref=job-17>hello");
    }
}
