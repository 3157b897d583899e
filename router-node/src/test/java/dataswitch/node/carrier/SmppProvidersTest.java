package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedCentre;
import dataswitch.node.rig.WithCentre;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Centres that bend the standard, or want more than its defaults. */
class SmppProvidersTest extends WithCentre {
    private static final String FROM_PHONE = "<" + PHONE + " $B>";

    @Test
    void oddFieldsAreRoutedAndWhatNoGatewayTakesIsRefused() throws IOException {
        start("country-code = 1", "number = \"12025550100\", subscribers = \"1202*\"", "");
        Bytes national = Bytes.utf8("SERVICE\0\2\1" + "2025550123\0\2\1" + "2025550100\0\0\0\0" + "odd time\0")
                .concat(Bytes.hex("00 00000000 02 4869 14030008 6162"));
        assertThat(centre.request(5, national).status()).isZero();
        dispatch.expect("<12025550123 $B>Hi");
        rig.awaitMetric(it -> it.sum("dataswitch_repairs_total", "gateway=" + rig.b(), "repair=skipped-part"), 1);

        assertThat(centre.deliver("12025550123", "12025550199", 0, 0, "41", "")).isEqualTo(0x0B);
        assertThat(centre.deliver(PHONE, "12025550100", 0, 0, "41", "")).isEqualTo(0x65);
        assertThat(centre.deliver("12025550100", "12025550100", 0, 0, "41", "")).isEqualTo(0x65);
        rig.awaitDropped(rig.b(), "unknown-source", 1);
        rig.awaitDropped(rig.b(), "loop", 1);
    }

    @Test
    void oddTextsAreRoutedAndASilentSmsIsNot() throws IOException {
        start("", "", "");
        Bytes silent = Bytes.utf8("\0\1\1" + PHONE + "\0\0\0" + "1\0").concat(Bytes.hex("00 40 00000000000000 01 41"));
        assertThat(centre.request(5, silent).status()).isZero();
        centre.deliver(PHONE, "1", 0, 1, "636166E9", "");
        centre.deliver(PHONE, "1", 0x40, 0, "03250101" + "071D", "");
        centre.deliver(PHONE, "1", 0x40, 0, hex("No header"), "");
        dispatch.expect(FROM_PHONE + "caf\uFFFD", FROM_PHONE + "ış", FROM_PHONE + "No header");
    }

    @Test
    void temporaryStatusesAreTriedAgainAndTheUserCanClassOthers() throws IOException {
        start("temporary-errors = [0x401], permanent-errors = [0x14]", "", "");
        List<String> retried = new ArrayList<>();
        for (int status : List.of(0x08, 0x64, 0x102, 0x401, 0x14, 0x402)) {
            dispatch.send("<2783000" + status + " $B>x");
            ScriptedCentre.Pdu submit = centre.next();
            // A slow machine may see a retry before the next telegram.
            for (; retried.remove(submit.body()); submit = centre.next()) centre.answer(submit, 0, "1");
            centre.answer(submit, status, "");
            if (status != 0x14 && status != 0x402) retried.add(submit.body());
        }
        while (!retried.isEmpty()) assertThat(retried.remove(accept("1"))).isTrue();
        rig.awaitMetric(it -> it.delivered(rig.b()), 4);
        rig.awaitDropped(rig.b(), "send-failed", 2);
    }

    @Test
    void onlyAFinalReceiptEndsAMessageHoweverItIsMarked() throws IOException {
        start("", "reports-to = sender", "");
        dispatch.send(FROM_PHONE + "a");
        accept("5a01");
        centre.deliver(PHONE, "1", 4, 0, hex("id:5a01 stat:ACKED"), "");
        centre.deliver(PHONE, "1", 0, 0, "", "001E0005" + hex("5a01\0") + "0427000102");
        dispatch.expect(FROM_PHONE + "report taken 5a01 - a", FROM_PHONE + "report received 5a01 DELIVRD a");

        dispatch.send(FROM_PHONE + "b");
        accept("5a02");
        centre.deliver("27830000001", "1", 0, 0, hex("id:5a02 stat:UNDELIV"), "");
        centre.deliver(PHONE, "1", 0, 0, hex("id:5a02 stat:DELIVRD"), "");
        dispatch.expect(
                FROM_PHONE + "report taken 5a02 - b",
                "<27830000001 $B>id:5a02 stat:UNDELIV",
                FROM_PHONE + "report received 5a02 DELIVRD b");
    }

    @Test
    void aDecimalReceiptMayOvertakeItsResponseAndHaveThePhoneAsItsDestination() throws IOException {
        start("", "reports-to = sender", "");
        centre.deliver(PHONE, "1", 4, 0, hex("id:ff stat:EXPIRED"), "");
        dispatch.send(FROM_PHONE + "a");
        ScriptedCentre.Pdu submit = centre.next();
        centre.deliver("40404", PHONE, 4, 0, hex("id:255 stat:DELIVRD"), "");
        centre.answer(submit, 0, "FF");
        dispatch.expect(FROM_PHONE + "report taken FF - a", FROM_PHONE + "report received FF DELIVRD a");
    }

    @Test
    void theProvidersFieldsAreInTheBindAndInEachSubmit() throws IOException {
        ScriptedCentre.Pdu bind = start("""
                interface-version = 5.0, address-ton = 3, address-npi = 9, address-range = "^404"
                service-type = CMT, default-sender = 40404, source-ton = 3, source-npi = 9, destination-npi = 0
                messaging-mode = store-and-forward, priority-flag = 1, validity = 26h
                tlvs = [{ tag = 0x1400, text = a }, { tag = 0x1401, c-string = b }, { tag = 0x1402, hex = 0001 }]
                """, "", "");
        assertThat(bind.body()).endsWith("500309" + hex("^404\0"));
        assertThat(submitted(FROM_PHONE + "Hi"))
                .isEqualTo(hex("CMT\0") + "0309" + hex("40404\0") + "0100" + hex(PHONE + "\0") + "03000100"
                        + hex("000001020000000R\0") + "01000000" + "02" + hex("Hi")
                        + "1400000161" + "140100026200" + "140200020001");
    }

    @Test
    void anAccountMayOnlyTransmitOrOnlyReceive() throws IOException {
        assertThat(start("bind = transmitter", "", "").command()).isEqualTo(2);
        assertThat(submitted(FROM_PHONE + "Hi")).as("asks for no receipt").endsWith("00000000" + "02" + hex("Hi"));
        assertThat(start("bind = receiver", "", "").command()).isOne();
        centre.deliver(PHONE, "1", 0, 0, hex("Ho"), "");
        dispatch.expect(FROM_PHONE + "Ho");
        dispatch.send(FROM_PHONE + "Hi");
        rig.awaitDropped(rig.a(), "bad-address", 1);
    }

    @Test
    void theReceiverOfAPairMayHaveAPortOfItsOwn() throws IOException {
        ScriptedCentre other = rig.own(new ScriptedCentre(new ServerSocket()));
        start("bind = pair, receiver-port = " + other.port(), "reports-to = sender", "");
        assertThat(other.bind().command()).isOne();
        submitted(FROM_PHONE + "a");
        other.deliver(PHONE, "1", 4, 0, hex("id:1 stat:DELIVRD"), "");
        dispatch.expect(FROM_PHONE + "report taken 1 - a", FROM_PHONE + "report received 1 DELIVRD a");
    }

    @Test
    void afterAWrongPasswordTheLinkSaysWhyAndWaitsForANewOne() throws IOException {
        reload("", "", "");
        centre.answerBind(0x0E, "");
        Rig.eventually(() -> assertThat(new Operator(rig.adminPort(), "", rig::fill)
                        .get("/links")
                        .toString())
                .contains("0E (wrong password)", "tries again every 300 s"));
        assertThat(start("password = other", "", "").body()).contains(hex("other"));
    }
}
