package dataswitch.node.tetra;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.Quirk;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The four flows that a third party's application must pass, each through real pseudo-terminals. */
class AcceptanceTest extends WithTetra {
    @ParameterizedTest
    @EnumSource
    void anApplicationAndAHandsetExchangeText(SimulatedRadio.Dialect dialect) throws Exception {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", dialect);
        Peer application = tetra.configure(tetra.pei("radio", "dialect = " + dialect), "pi = 130");
        application.send("<7034 $B>Where are you?");
        tetra.expectShown("1000 -> 7034: text \"<127.0.0.2 $A>Where are you?\"");
        air.sendText("7034", "1000", rig.fill("<127.0.0.2 $A>At the harbour"));
        application.expect("<7034 $B>At the harbour");
        tetra.expectShown("1000 -> 7034: report 00 on reference 1");
    }

    @Test
    void anApplicationAndATerminalInAVehicleExchangeBytes() throws Exception {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.radio(air, "vehicle", "7034", SimulatedRadio.Dialect.DIMETRA);
        Peer application = tetra.configure(tetra.pei("radio", ""), "pi = 131");
        File port = tetra.device("vehicle").toFile();
        BufferedReader terminal = rig.own(new BufferedReader(new FileReader(port, US_ASCII)));
        DataOutputStream keys = rig.own(new DataOutputStream(new FileOutputStream(port)));
        keys.writeBytes("AT+CSDS=0\rAT+CMGS=0,1,0,8\r83\u001A");
        readUpTo(terminal, "+CMGS: 0");

        application.send(rig.bytes("<7034 $B>").concat(Bytes.hex("00FF0D1A")));
        readUpTo(terminal, "+CMT: 1000,1,");
        assertThat(terminal.readLine()).isEqualTo("830480" + hex("<127.0.0.2 $A>") + "00FF0D1A");

        String reply = "830201" + hex("<127.0.0.2 $A>") + "1B0A80";
        keys.writeBytes("AT+CMGS=1000,1,0," + 4 * reply.length() + "\r" + reply + "\u001A");
        application.expect(rig.bytes("<7034 $B>").concat(Bytes.hex("1B0A80")));
    }

    private static void readUpTo(BufferedReader terminal, String start) throws IOException {
        String line = terminal.readLine();
        while (!line.startsWith(start)) line = terminal.readLine();
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"GROUPS_ONLY", "TELLS_PATH"})
    void noQuirkOfARadioLosesOrReordersAnything(Quirk quirk) throws Exception {
        SimulatedRadio.Dialect dialect =
                quirk == Quirk.SLIDE_SYNTAX ? SimulatedRadio.Dialect.DIMETRA : SimulatedRadio.Dialect.ETSI;
        Air air = tetra.air(null, quirk);
        tetra.radio(air, "radio", "1000", dialect);
        Peer application = tetra.configure(tetra.pei("radio", "dialect = " + dialect), "pi = 130, source-header = off");
        for (int i = 0; i < 4; i++) application.send("<7034 $B>" + i);
        for (int i = 0; i < 4; i++) tetra.expectShown("1000 -> 7034: text \"" + i + "\"");
        air.sendText("7034", "1000", "back");
        application.expect("<7034 $B>back");
        assertThat(tetra.stage("received")).isEqualTo(4);
        assertThat(tetra.events("lost") + tetra.events("noise")).isZero();
    }

    @Test
    void theRouterCarriesBothWaysAndIsFoundAgain() throws Exception {
        Air air = tetra.air(null);
        Peer application = tetra.configure(
                "links.radio$A { type = sdr, connect = \"127.0.0.1:$C\", issi = 48888, pass-number = 4294967295 }\n",
                "pi = 130, source-header = off");
        application.send("<7034 $B>before it is there");
        SimulatedRouter router =
                rig.own(SimulatedRouter.start(air, Rig.endpoint("127.0.0.1", rig.c()), 48_888, 0xFFFF_FFFFL));
        tetra.expectShown("48888 -> 7034: text \"before it is there\"");
        router.disconnect();
        Rig.eventually(() -> assertThat(tetra.events("connected")).isEqualTo(2));
        for (int i = 0; i < 300; i++) application.send("<7034 $B>" + i);
        for (int i = 0; i < 300; i++) tetra.expectShown("48888 -> 7034: text \"" + i + "\"");
        air.sendText("7034", "48888", "Γειά");
        application.expect("<7034 $B>Γειά");
    }
}
