package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.ServerKeys;
import dataswitch.node.rig.WithCentre;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmppTest extends WithCentre {

    @Test
    void threeSpellingsAreOneSubscriberBothWays() throws IOException {
        start("", "number = 40404", "routes += { from = \"083* $B\", to = \"127.0.0.3 $A\" }");
        Peer national = rig.udp("127.0.0.3", rig.a());
        for (String spelling : List.of("+27831234567", "0027831234567", "0831234567")) {
            assertThat(submitted("<" + spelling + " $B>Hi"))
                    .isEqualTo("000000" + hex("40404\0") + "0101" + hex(PHONE + "\0") + "000000000001000000" + "02"
                            + hex("Hi"));
            assertThat(centre.deliver(spelling, "40404", 0, 0, hex("Ok"), "")).isZero();
            national.expect("<" + PHONE + " $B>Ok");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gsm        | @_€     | 00000400111B65
            gsm        | `       | 0800020060
            gsm-packed | Test    | 000004D4F29C0E
            gsm-packed | 1234567 | 00000731D98C56B3DD1A
            latin-1    | @é      | 00000240E9
            ascii      | é       | 08000200E9
            """)
    void textIsCodedInTheProvidersAlphabet(String alphabet, String text, String coded) throws IOException {
        start("default-alphabet = " + alphabet, "", "");
        assertThat(submitted("<" + PHONE + " $B>" + text)).endsWith(coded);
        centre.deliver(PHONE, "1", 0, Integer.parseInt(coded.substring(0, 2), 16), coded.substring(6), "");
        dispatch.expect("<" + PHONE + " $B>" + text);
    }

    @Test
    void longMessagesArriveInAllThreeFormsAndInAnyOrder() throws IOException {
        start("", "", "");
        centre.deliver(PHONE, "1", 0x40, 8, "050003070202" + "DE000021", "");
        centre.deliver(PHONE, "1", 0xC0, 8, "050003070201" + "0061D83D", "");
        centre.deliver(PHONE, "1", 0, 0, hex("one "), "020C0002012C 020E000102 020F000101 7777000100");
        centre.deliver(PHONE, "1", 0, 0, hex("two"), "020C0002012C 020E000102 020F000102");
        centre.deliver(PHONE, "1", 0, 0, "", "0424012C" + hex("x".repeat(300)));
        dispatch.expect("<" + PHONE + " $B>a😀!", "<" + PHONE + " $B>one two", "<" + PHONE + " $B>" + "x".repeat(300));
    }

    @Test
    void noPartEndsInsideACharacter() throws IOException {
        start("", "", "");
        assertThat(submitted("<" + PHONE + " $B>" + "a".repeat(152) + "€" + "b".repeat(10)))
                .matches(".*9E050003..0201(61){152}");
        assertThat(accept("2")).matches(".*12050003..02021B65(62){10}");
        assertThat(submitted("<" + PHONE + " $B>" + "a".repeat(66) + "😀bbb")).matches(".*8A050003..0201(0061){66}");
        assertThat(accept("3")).matches(".*0202D83DDE00(0062){3}");
    }

    @ParameterizedTest
    @CsvSource({"sar, .*020C0002....020E000102020F000101", "payload, .*00042400C8(61){200}"})
    void aLongMessageIsSentInTheConfiguredForm(String form, String firstPdu) throws IOException {
        start("long-messages = " + form, "", "");
        assertThat(submitted("<" + PHONE + " $B>" + "a".repeat(200))).matches(firstPdu);
    }

    @Test
    void portsAndCalledNumbersPickTheGatewayAndBinaryStaysBinary() throws IOException {
        start("", "number = 40404", """
                gateways.$C { service = sms, link = radio$A, subscribers = "*", application-port = 2948, format = raw }
                routes += { from = "* $C", to = "127.0.0.2 $A" }""");
        centre.deliver(PHONE, "40404", 0x40, 4, "0605040B8423F0" + "00FF3E80", "");
        dispatch.expect(rig.bytes("<" + PHONE + " $C>").concat(Bytes.hex("00FF3E80")));
        centre.deliver("My <Bank>", "40404", 0, 0, hex("Hello"), "");
        dispatch.expect("<My__Bank_ $B>Hello");
        centre.deliver(PHONE, "50505", 0, 0, hex("Hello"), "");
        tetra.awaitLinkDropped("unknown-port", 1);
        dispatch.send("<My__Bank_ $B>Thanks");
        rig.awaitDropped(rig.a(), "bad-address", 1);
        dispatch.send(rig.bytes("<" + PHONE + " $C>").concat(Bytes.hex("00FF")));
        assertThat(accept("1"))
                .matches(".*40000000000100" + "0400.." + "0605040B840B84" + hex("<127.0.0.2 $A>") + "00FF");
    }

    @Test
    void receiptsAreReportedAndNeverRouted() throws IOException {
        start("", "reports-to = sender", "");
        dispatch.send("<" + PHONE + " $B>first");
        accept("0A1F");
        centre.deliver(PHONE, "1", 0x20, 0, hex("id:2591 stat:ENROUTE"), "");
        centre.deliver(PHONE, "1", 0x04, 0, hex("ID:0000002591 sub:001 Stat:DELIVRD err:000"), "");
        dispatch.expect(
                "<" + PHONE + " $B>report taken 0A1F - first", "<" + PHONE + " $B>report received 0A1F DELIVRD first");
        dispatch.send("<" + PHONE + " $B>second");
        ScriptedCentre.Pdu submit = centre.next();
        centre.deliver(PHONE, "1", 0x44, 0, "", "001E0002" + hex("b\0") + "0427000105");
        centre.answer(submit, 0, "B");
        dispatch.expect(
                "<" + PHONE + " $B>report taken B - second", "<" + PHONE + " $B>report failed B UNDELIV second");
        assertThat(rig.metrics().received(rig.b())).isZero();
    }

    @Test
    void theWindowIsKeptAndAThrottledSubmitIsRetriedButAnUnansweredSubmitIsNot() throws IOException {
        start("window = 2", "", "");
        for (int i = 1; i <= 3; i++) dispatch.send("<2783000000" + i + " $B>" + i);
        ScriptedCentre.Pdu first = centre.next();
        ScriptedCentre.Pdu second = centre.next();
        assertThat(centre.request(0x15, Bytes.EMPTY).command())
                .as("not a third submit")
                .isEqualTo(0x8000_0015);
        centre.answer(second, 0x58, "");
        assertThat(centre.next().body()).isEqualTo(second.body());
        centre.answer(first, 0x0B, "");
        rig.awaitDropped(rig.b(), "send-failed", 1);
        accept("3");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
        centre.socket().close();
        tetra.awaitUp("radio", false);
        dispatch.send("<" + PHONE + " $B>later");
        centre.bind();
        assertThat(accept("4")).endsWith(hex("later"));
        rig.awaitDropped(rig.b(), "send-failed", 2);
    }

    @Test
    void aSilentCentreIsProbedAndThenDisconnected() throws IOException {
        start("probe-time = 100ms, command-timeout = 1s", "", "");
        assertThat(centre.next().command()).isEqualTo(0x15);
        assertThat(centre.bind().body()).isEqualTo(hex("switch\0secret\0\0") + "34000000");
    }

    @Test
    void aBrokenPduCausesOneDropAndKeepsTheLinkUp() throws IOException {
        start("", "", "");
        assertThat(centre.request(5, Bytes.of(0, 1)).status()).isEqualTo(0x65);
        assertThat(centre.deliver(PHONE, "1", 0x40, 0, "09", "")).isEqualTo(0x65);
        assertThat(centre.request(5, Bytes.wrap(new byte[100_000])).status()).isEqualTo(0x65);
        assertThat(centre.request(0x77, Bytes.EMPTY).command()).isEqualTo(0x8000_0000);
        centre.deliver(PHONE, "1", 0, 0, hex("fine"), "");
        dispatch.expect("<" + PHONE + " $B>fine");
        tetra.awaitLinkDropped("malformed", 3);
        assertThat(tetra.events("connected")).isOne();
    }

    @Test
    void separateTransmitterAndReceiverBindsWorkOverTls() throws Exception {
        ServerKeys keys = ServerKeys.in(rig.file().getParent());
        centre = rig.own(
                new ScriptedCentre(keys.server().getServerSocketFactory().createServerSocket()));
        start("bind = pair, tls = on, ca-file = server.pem", "", "");
        Socket transmitter = centre.socket();
        assertThat(centre.received().get(0).at(7)).isEqualTo(2);
        assertThat(centre.bind().command()).isOne();
        centre.deliver(PHONE, "1", 0, 0, hex("<" + PHONE + " $B>echo"), "");
        assertThat(transmitter.getInputStream().readNBytes(8)[7]).isEqualTo((byte) 4);
    }

    @Test
    void thePublicCapturesGiveTheExpectedTelegrams() throws IOException {
        Path vectors = Path.of(System.getProperty("root.dir"), "..", "shared", "vectors", "carriers.jsonl");
        assumeTrue(Files.exists(vectors), "the public captures are not beside this checkout");
        start("", "format = raw", "");
        Map<String, String> expected = new LinkedHashMap<>();
        expected.put("smpp-enquire-link", "");
        expected.put("smpp-default-coding", hex("<27700900113 $B>¡¤#!%&/:"));
        expected.put("smpp-receipt", "");
        expected.put("smpp-message-payload", hex("<277700900115 $B>Ok"));
        expected.put("smpp-data-sm", hex("<12025550117 $B>Test"));
        expected.put(
                "smpp-high-sequence",
                hex("<447700900118 $B>")
                        + Bytes.utf8("\uC1E1\uE9ED\uF3FA\uF1FC").toHex());
        expected.put("smpp-length-overrun", "");
        expected.put("smpp-udh-port", hex("<277700900123 $B>") + "00FF3C3E80");
        expected.put("smpp-sar", "");
        Map<String, Bytes> captures = new HashMap<>();
        for (JsonNode vector : new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(vectors.toFile())
                .readAll()) {
            if (vector.get("kind").asText().equals("smpp-pdu")) {
                captures.put(
                        vector.get("id").asText(), Bytes.hex(vector.get("input").asText()));
            }
        }
        for (Map.Entry<String, String> telegram : expected.entrySet()) {
            Bytes pdu = captures.get(telegram.getKey());
            centre.socket().getOutputStream().write(pdu.toArray());
            ScriptedCentre.Pdu answer = centre.next();
            assertThat(answer.sequence()).isEqualTo(pdu.number(12, 4));
            assertThat(answer.status() != 0)
                    .as(telegram.getKey())
                    .isEqualTo(telegram.getKey().endsWith("overrun"));
            if (!telegram.getValue().isEmpty()) dispatch.expect(Bytes.hex(telegram.getValue()));
        }
        centre.deliver("277700900124", "40404", 0, 0, hex("first, "), "020C0002012C 020E000102 020F000101");
        dispatch.expect("<277700900124 $B>first, second half");
        // A submit_sm has the layout of a deliver_sm.
        centre.request(5, captures.get("smpp-submit-dcs-f1").drop(16));
        dispatch.expect("<Switch $B>PLEASE IGNORE THIS MESSAGE");
        assertThat(centre.received().get(0).drop(16).toHex())
                .startsWith(captures.get("smpp-bind-transceiver").slice(16, 32).toHex());
        dispatch.send("<" + PHONE + " $B>x");
        ScriptedCentre.Pdu submit = centre.next();
        centre.answer(submit, captures.get("smpp-throttled").number(8, 4), "");
        assertThat(accept("1")).isEqualTo(submit.body());
    }

    @Test
    void aRepeatedPartIsNotJoinedToTheNextMessage() throws IOException {
        start("", "", "");
        for (String part : List.of(
                "01" + hex("10 "), "02" + hex("Ann"), "02" + hex("Ann"), "01" + hex("99 "), "02" + hex("Bob"))) {
            centre.deliver(PHONE, "1", 0x40, 0, "0500030702" + part, "");
        }
        dispatch.expect("<" + PHONE + " $B>10 Ann", "<" + PHONE + " $B>99 Bob");
        rig.awaitDropped(rig.b(), "duplicate", 1);
    }

    @Test
    void aFullQueueDelaysOnlyOneMessageWhichResumesAtTheRefusedPart() throws IOException {
        start("window = 1", "", "");
        submitted("<" + PHONE + " $B>" + "a".repeat(200));
        ScriptedCentre.Pdu second = centre.next();
        dispatch.send("<27830000001 $B>other");
        rig.awaitMetric(it -> it.queued(rig.b()), 2);
        centre.answer(second, 0x14, "");
        assertThat(accept("2")).endsWith(hex("other"));
        assertThat(accept("3")).isEqualTo(second.body());
    }

    @Test
    void anUnansweredSubmitFailsOnceAndFreesItsPlaceInTheWindow() throws IOException {
        start("window = 1, command-timeout = 2s", "", "");
        dispatch.send("<" + PHONE + " $B>unanswered");
        ScriptedCentre.Pdu unanswered = centre.next();
        rig.awaitDropped(rig.b(), "send-failed", 1);
        dispatch.send("<" + PHONE + " $B>next");
        ScriptedCentre.Pdu next = centre.next();
        assertThat(next.body()).endsWith(hex("next"));
        centre.answer(unanswered, 0x0B, "");
        centre.answer(next, 0, "2");
        rig.awaitMetric(it -> it.delivered(rig.b()), 1);
        assertThat(rig.metrics().dropped(rig.b())).isOne();
        assertThat(tetra.events("connected")).isOne();
    }

    @ParameterizedTest
    @CsvSource({"4, 0", "1 2 3 4, 3"})
    void aRefusedLongMessageIsTakenWholeWhenItComesAgain(String repeatedParts, int duplicates) throws IOException {
        String storing = "gateways.$A.store-and-forward = 1h";
        // The store is too small for the message. The braces close the application's block, to set a node's setting.
        start("", "", storing + " }, store { max-size = 1024");
        for (int part = 1; part <= 3; part++) assertThat(deliverPart(part)).isZero();
        assertThat(deliverPart(4)).as("a temporary error").isEqualTo(0x64);
        rig.awaitDropped(rig.a(), "store-full", 1);

        reload("", "", storing);
        for (String part : repeatedParts.split(" ")) {
            assertThat(deliverPart(Integer.parseInt(part))).isZero();
        }
        centre.deliver(PHONE, "1", 0, 0, hex("next"), "");
        dispatch.expect(
                "<" + PHONE + " $B>" + "1".repeat(200) + "2".repeat(200) + "3".repeat(200) + "4".repeat(200),
                "<" + PHONE + " $B>next");
        rig.awaitDropped(rig.b(), "duplicate", duplicates);
        rig.awaitMetric(it -> it.queued(rig.a()), 0);
    }

    @Test
    void theStoredPartsOfARefusedMessageOutlastTheReassemblyTime() throws IOException {
        String storing = "gateways.$A.store-and-forward = 1h";
        start("reassembly-time = 3s", "", storing + " }, store { max-size = 1024");
        for (int part = 1; part <= 3; part++) assertThat(deliverPart(part)).isZero();
        assertThat(deliverPart(4)).as("a temporary error").isEqualTo(0x64);
        centre.deliver(PHONE, "1", 0x40, 0, "05000308020131", "");
        rig.awaitDropped(rig.b(), "incomplete", 1);

        reload("reassembly-time = 3s", "", storing);
        assertThat(deliverPart(4)).isZero();

        dispatch.expect("<" + PHONE + " $B>" + "1".repeat(200) + "2".repeat(200) + "3".repeat(200) + "4".repeat(200));
        rig.awaitMetric(it -> it.queued(rig.a()), 0);
    }

    private int deliverPart(int part) throws IOException {
        return centre.deliver(PHONE, "1", 0x40, 0, "05000307040" + part + ("3" + part).repeat(200), "");
    }
}
