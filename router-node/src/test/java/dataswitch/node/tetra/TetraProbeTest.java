package dataswitch.node.tetra;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.loadtest.tetra.SimulatedRouter;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.ScriptedRadio;
import dataswitch.node.rig.WithTetra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The commands probe and conform, on radios and routers. */
class TetraProbeTest extends WithTetra {
    @TempDir
    Path folder;

    private CommandRun probeRadio(String... more) {
        return CommandRun.of(
                Stream.concat(Stream.of("probe", "radio", tetra.device("radio").toString()), Stream.of(more))
                        .toArray(String[]::new));
    }

    @Test
    void aRadioIsAskedWhatItSupportsButNotForItsTraffic() throws IOException {
        Path saved = folder.resolve("dialogue.txt");
        AtomicInteger pings = new AtomicInteger();
        try (AnsweringRadio radio = new AnsweringRadio(scriptedRadio(), command -> switch (command) {
            case "AT" -> pings.incrementAndGet() <= 3 ? "" : ScriptedRadio.OK;
            case "AT+GMI" -> "\r\n+GMI: ACME\r\n" + ScriptedRadio.OK;
            case "AT+CNUMF?" -> "\r\n+CNUMF: 0,9010123400009999\r\n" + ScriptedRadio.OK;
            case "AT+CPIN=4711" -> command + "\r" + ScriptedRadio.OK;
            case "AT+CTSDS=12,0", "AT+CTSDS=12,0,0,0,0", "AT+CREG=2" -> "\r\nERROR\r\n";
            default -> ScriptedRadio.OK;
        })) {
            CommandRun run = probeRadio("startup=AT+CPIN=4711", "--save", saved.toString());
            assertThat(run.out())
                    .contains("no answer at: 9600 baud", "baud = 38400", "maker: ACME", "encryption = on")
                    .contains("own address: 901123400009999", "refuses   notices of registration (AT+CREG=2)");
            assertThat(run.exit()).isZero();
            assertThat(radio.commands()).noneMatch(it -> it.matches("AT\\+(CMGS|CTSP)=\\d.*"));
            assertThat(run.out() + Files.readString(saved))
                    .contains("> AT+GMI\\r")
                    .doesNotContain("CPIN=4711");
        }
    }

    @ParameterizedTest
    @EnumSource(SimulatedRadio.Dialect.class)
    void theDialectIsFoundAndATextIsSentOnRequest(SimulatedRadio.Dialect dialect) throws Exception {
        tetra.radio(tetra.air(null), "radio", "1000", dialect);
        CommandRun run = probeRadio("--to", "7001", "--text", "Ωmega");
        assertThat(run.out()).contains("delivery reports: received (status 00)");
        assertThat(run.out().contains("dialect = dimetra")).isEqualTo(dialect == SimulatedRadio.Dialect.DIMETRA);
        assertThat(run.exit()).isZero();
        tetra.expectShown("1000 -> 7001: text \"Ωmega\"");
    }

    @Test
    void aRoutersDialogueIsSavedWithoutThePassNumber() throws Exception {
        rig.own(SimulatedRouter.start(tetra.air(null), Rig.endpoint("127.0.0.1", rig.c()), 48_888, 167_897_530));
        Path saved = folder.resolve("dialogue.txt");
        String router = rig.fill("127.0.0.1:$C");
        CommandRun wrong = CommandRun.of("probe", "router", router, "issi=48888", "pass-number=1");
        assertThat(wrong.out()).contains("FAILED    the router refused the registration");
        assertThat(wrong.exit()).isOne();

        CommandRun run = CommandRun.of(
                "probe", "router", router, "issi=48888", "pass-number=167897530", "--to=7001", "--save=" + saved);
        assertThat(run.exit()).isZero();
        tetra.expectShown("48888 -> 7001: text \"dataswitch probe\"");
        assertThat(Files.readString(saved))
                .contains("> 000902********00BEF800", "pass-number = ${ROUTER_PASS_NUMBER}")
                .doesNotContain("167897530", "0A01E9BA");
    }

    @Test
    void theSwitchsOwnRadioLinkConforms() throws IOException {
        Air air = tetra.air(null);
        tetra.radio(air, "one", "1001", SimulatedRadio.Dialect.ETSI);
        tetra.radio(air, "two", "1002", SimulatedRadio.Dialect.ETSI);
        Path file = Files.writeString(
                folder.resolve("radios.conf"), """
                radio { type = pei, min-gap = 0s, command-timeout = 20s }
                dataswitch.applications {}
                dataswitch.links { one = ${radio} { device = "%s" }, two = ${radio} { device = "%s" } }
                """.formatted(tetra.device("one"), tetra.device("two")));
        assertThat(CommandRun.of("conform", "-c", file.toString(), "one", "two").out())
                .contains("The links conform.");
    }
}
