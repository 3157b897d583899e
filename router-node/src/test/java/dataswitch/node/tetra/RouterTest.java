package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.cell.LipRadio;
import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Http;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithTetra;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Position;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a short data router can and cannot carry. */
class RouterTest extends WithTetra {
    private static final String LINK = "links.radio$A { type = sdr, connect = \"127.0.0.1:$C\","
            + " issi = 48888, pass-number = 7, simple-pis = on }\n";

    private Air startRouter() throws IOException {
        Air air = tetra.air(null);
        rig.own(SimulatedRouter.start(air, Rig.endpoint("127.0.0.1", rig.c()), 48_888, 7));
        return air;
    }

    @Test
    void withSimplePisALocationIsTrackedAndTheSchedulerSteersItsRadio() throws Exception {
        Air air = startRouter();
        Peer dispatch = rig.udp("127.0.0.2", rig.a());
        String fleet = """
                applications.fleet {
                  gateways { $A = ${udp}, $B = ${sds} { pi = 10, handler = lip } }
                  routes = [{ from = "* $B", to = "127.0.0.2 $A" }]
                  locations.track = [{ radios = "70*", interval = 1min }]
                }""";
        assertThat(rig.tryToConfigure(LINK.replace(", simple-pis = on", "") + fleet)
                        .orElseThrow())
                .contains("PIs below 128 is not public", "simple-pis = on", "inferred");
        rig.configure(LINK + fleet);
        tetra.awaitUp("radio", true);

        air.send(
                "7001",
                "48888",
                AirMessage.TYPE_4,
                "0A"
                        + LipRadio.shortReport(new Position(60, 18), LipRadio.INTERVAL)
                                .toHex());
        assertThat(dispatch.receiveText())
                .startsWith(rig.fill("<7001 $B>7001,1,"))
                .contains(",18.0000");
        assertThat(LipRadio.decodeInstruction(Bytes.hex(tetra.nextShown().hex()).drop(1)))
                .isEqualTo(new LipRadio.ReportEvery(60));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            store-and-forward = 1h                           | unconfirmed
            request-reports = received                       | unconfirmed
            store-and-forward = 1h, request-reports = none   | sent
            urgent = off                                     | sent
            """)
    void aCopyThatCountsOnAReportEndsUnconfirmedAndCheckWarns(String settings, String state) throws IOException {
        startRouter().switchOff("7001");
        Peer application = tetra.configure(LINK, "pi = 130, " + settings);
        CommandRun check =
                CommandRun.of("check", "--offline", "--config", rig.file().toString());
        assertThat(check.exit()).isZero();
        assertThat(check.err().contains("nothing can confirm")).isEqualTo(state.equals("unconfirmed"));

        application.send("<7001 $B>Hello");
        Rig.eventually(() -> assertThat(Http.get(rig.adminPort(), rig.fill("/api/v1/journal?gateway=$B"))
                        .json()
                        .at("/entries/0/state")
                        .asText())
                .isEqualTo(state));
    }
}
