package dataswitch.node.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.carrier.SimulatedModem;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithCarriers;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModemTest extends WithCarriers {
    private static final String PHONE = "27831234567";

    private SimulatedModem plug(String pin) throws IOException {
        return rig.own(SimulatedModem.start(tetra.device("modem"), pin, shown::add));
    }

    private void configure(String link, String gateway) {
        configure(
                "type = gsm-modem, device = \"%s\", %s".formatted(tetra.device("modem"), link),
                "service = sms, subscribers = \"27*\", source-header = off, " + gateway,
                "");
    }

    @Test
    void aFullSimIsEmptiedEvenOfUnreadableMessages() throws IOException {
        SimulatedModem modem = plug("1234");
        modem.arrive("0004FF");
        modem.arrive("not hex");
        String text = "0123456789".repeat(100);
        modem.send(PHONE, text);
        modem.send(PHONE, "1234567");
        configure("pin = \"1234\"", "");
        assertThat(List.of(dispatch.receiveText(), dispatch.receiveText()))
                .containsExactlyInAnyOrder(
                        rig.fill("<" + PHONE + " $B>" + text), rig.fill("<" + PHONE + " $B>1234567"));
        tetra.awaitLinkDropped("malformed", 2);
        Rig.eventually(() -> assertThat(modem.stored()).isZero());
    }

    @Test
    void aLongTextGoesInPartsAndItsReportsComeBack() throws Exception {
        plug("");
        configure("", "reports-to = sender");
        String text = "@{tést}€ ".repeat(30).strip();
        dispatch.send("<+" + PHONE + " $B>" + text);
        expectShown(PHONE + " " + text);
        assertThat(dispatch.receiveText()).contains("report taken 1 -");
        assertThat(dispatch.receiveText()).contains("report received 1 00");
    }

    @Test
    void telegramsWaitForTheModemItsNetworkAndItsRestart() throws Exception {
        configure("sweep-time = 200ms", "");
        dispatch.send("<" + PHONE + " $B>one");
        SimulatedModem modem = plug("");
        expectShown(PHONE + " one");
        modem.coverage(false);
        dispatch.send("<" + PHONE + " $B>two");
        dispatch.send("<" + PHONE + " $B>three");
        tetra.awaitUp("radio", false);
        modem.reboot();
        modem.coverage(true);
        expectShown(PHONE + " two", PHONE + " three");
    }

    @Test
    void aWrongPinIsTriedOnce() throws IOException {
        SimulatedModem modem = plug("1234");
        configure("pin = \"4321\"", "");
        Rig.eventually(() -> assertThat(modem.pinTries()).isOne());
        configure("pin = \"4321\", baud = 9600", "");
        configure("pin = \"1234\"", "");
        tetra.awaitUp("radio", true);
        assertThat(modem.pinTries()).isEqualTo(2);
    }

    @Test
    void aPaddedMessageIsReadFromTheMemoryThatTheModemNames() throws IOException {
        SimulatedModem modem = plug("");
        modem.storeIn("ME");
        configure("", "");
        tetra.awaitUp("radio", true);
        modem.arrive("00040B917238214365F7000062301001510000" + "04D4F29C0E" + "FFFFFF");
        dispatch.expect("<" + PHONE + " $B>Test");
    }
}
