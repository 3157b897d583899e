package dataswitch.node.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    @RegisterExtension
    static Rig rig = new Rig();

    private static CommandRun run(String... args) {
        return CommandRun.of(Stream.of(args)
                .map(arg -> rig.fill(arg).replace("FILE", rig.file().toString()))
                .toArray(String[]::new));
    }

    @Test
    void checkAcceptsThePortsThatItsOwnNodeHolds() {
        rig.gateways("$A = ${udp}, $B = ${tcp}");
        assertThat(run("check", "--config", "FILE"))
                .isEqualTo(new CommandRun(0, rig.file() + " is valid: 2 gateways, 0 routes\n", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"check", "run"})
    void aPortInUseIsNamedWithItsLineAndCure(String command, @TempDir Path folder) throws IOException {
        rig.udp("127.0.0.1", rig.a());
        Path file = Files.writeString(folder.resolve("a.conf"), rig.fill("""
                dataswitch.admin.listen = "127.0.0.1:$B"
                dataswitch.applications.fleet.gateways.$A { service = udp, listen = localhost, subscribers = "*" }"""));
        assertThat(run(command, "--config", file.toString()))
                .isEqualTo(new CommandRun(
                        2,
                        "",
                        rig.fill(file + ":2: udp 127.0.0.1:$A is in use. Stop the program that holds it, or listen on"
                                + " another port.\n")));
    }

    @Test
    void explainNamesTheRouteAndShowsWhatArrives() {
        rig.application("gateways { $A = ${udp} }\nroutes = [{ from = \"* $A\", to = \"127.0.0.3 $A\" }]");
        CommandRun explained = run("explain", "--config", "FILE", "--from", "127.0.0.2 $A", "hello");
        assertThat(explained.exit()).isZero();
        assertThat(explained.out())
                .contains(rig.file() + ":12", "delivered to 127.0.0.3", rig.fill("<127.0.0.2 $A>hello"));
    }

    @Test
    void explainGivesTheCauseAndCureOfADrop() {
        rig.configure("applications { a.gateways.$A = ${udp}, b.gateways.$B = ${udp} }");
        CommandRun explained = run("explain", "--config", "FILE", "--from", "127.0.0.2 $A", "<127.0.0.3 $B>x");
        assertThat(explained.exit()).isOne();
        assertThat(explained.out()).contains("as forbidden", "may-reach");
    }

    @Test
    void sendWaitsForTheReply() {
        rig.gateways("$A = ${udp}, $B = ${tcp}");
        assertThat(run("send", "--from", "127.0.0.2:$A", "--wait", "30s", "$A", "<127.0.0.2 $A>é", "--hex", "0A1B")
                        .out())
                .isEqualTo(rig.fill("<127.0.0.2 $A>é\\n\\x1B\n"));
        assertThat(run("send", "--tcp", "--from", "127.0.0.2:$B", "--wait", "30s", "$B", "<127.0.0.2 $B>@tcp")
                        .out())
                .isEqualTo(rig.fill("<127.0.0.2 $B>@tcp\n"));
    }

    @Test
    void listenPrintsWhatArrives() {
        rig.gateways("$A = ${udp}");
        CompletableFuture<CommandRun> listening =
                CompletableFuture.supplyAsync(() -> run("listen", "--count", "1", "127.0.0.3:$A"));
        Peer sender = rig.udp("127.0.0.2", rig.a());
        Rig.eventually(() -> {
            sender.send("<127.0.0.3 $A>hello");
            assertThat(listening).isDone();
        });
        assertThat(listening.join().out()).isEqualTo(rig.fill("<127.0.0.2 $A>hello\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | chekc                            | dataswitch check
            2 | check --config nowhere.conf      | nowhere.conf: no such file
            2 | send $A                          | Give a TELEGRAM
            2 | send $A --hex 0                  | pairs of hex digits
            2 | send somewhere:1 x               | is not an IP address
            1 | send --tcp $A x                  | Connection refused
            2 | listen $A --for 10               | it has no unit
            1 | listen $A --for 10ms --count 1   | Only 0 of 1
            """)
    void aMistakeIsReportedWithItsCauseAndNoStackTrace(int exit, String line, String message) {
        CommandRun run = run(line.split(" "));
        assertThat(run.exit()).isEqualTo(exit);
        assertThat(run.err()).contains(message).doesNotContain("Exception");
    }
}
