package dataswitch.node.replay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.Rig;
import dataswitch.node.rig.WithCarriers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replays captures that tcpdump and Wireshark's tools make of a real node's own ports on loopback. */
class CaptureInterop extends WithCarriers {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "-i lo, pcap",
        "-i lo --time-stamp-precision=nano, pcapng",
        "-i any -y LINUX_SLL, nsecpcap",
        "-i any -y LINUX_SLL2, pcapng"
    })
    void onlyWhatReachedTheSwitchIsPlayed(String capturing, String format) throws Exception {
        rig.gateways("$A = ${udp}, $B = ${tcp}");
        Path raw = folder.resolve("raw");
        Path log = folder.resolve("log");
        // In immediate mode every packet takes a whole snapshot's room, so the default buffer holds only a few.
        Process tcpdump = new ProcessBuilder(
                        rig.fill("tcpdump " + capturing + " -p -U -B 65536 --immediate-mode -w - port $A or port $B")
                                .split(" ", -1))
                .redirectOutput(raw.toFile())
                .redirectError(log.toFile())
                .start();
        rig.own(tcpdump::destroy);
        Rig.eventually(() -> assertThat(Files.readString(log)).containsAnyOf("listening on", "ermi"));
        Assumptions.assumeTrue(Files.readString(log).contains("listening on"), "this user may not capture");
        String body = "x".repeat(60_000);
        rig.tcp("127.0.0.6", rig.b()).send("<127.0.0.2 $A>" + body);
        dispatch.expect("<127.0.0.6 $B>" + body);
        rig.udp("127.0.0.5", rig.a()).send("<127.0.0.2 $A>last");
        dispatch.expect("<127.0.0.5 $A>last");
        Rig.eventually(() -> assertThat(Files.readString(raw, ISO_8859_1)).contains(rig.fill("<127.0.0.5 $A>last")));
        run("editcap -F " + format + " raw converted");

        assertThat(replay("--list").out())
                .containsPattern(rig.fill("udp $A +1 +1 "))
                .contains("skipped 2: sent to another host");
        CommandRun run = replay("--to", rig.fill("tcp 127.0.0.1:$B"));
        assertThat(run.out()).contains("played 2 telegrams", "skipped 2: sent to another host");
        assertThat(List.of(dispatch.receiveText(), dispatch.receiveText()))
                .containsExactlyInAnyOrder(rig.fill("<127.0.0.6 $B>" + body), rig.fill("<127.0.0.5 $A>last"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"-F pcapng -6 2001:db8::7,2001:db8::1", "-F pcap -l 101 -4 192.0.2.7,192.0.2.1"})
    void aCaptureOfAnotherNetworkStaysOnLoopback(String options) throws Exception {
        rig.gateways("$A = ${udp}");
        Files.writeString(
                folder.resolve("dump"),
                "000000 "
                        + HexFormat.ofDelimiter(" ")
                                .formatHex(rig.bytes("<192.0.2.8 $A>hi").toArray()) + "\n");
        run("text2pcap " + options + " -u 5000,6400 dump converted");
        Peer addressee = rig.udp("127.1.0.2", rig.a());
        replay();
        addressee.expect("<127.1.0.1 $A>hi");
    }

    private CommandRun replay(String... more) {
        Stream<String> fixed =
                Stream.of("replay", folder.resolve("converted").toString(), "--to", rig.fill("udp 127.0.0.1:$A"));
        CommandRun run = CommandRun.of(Stream.concat(fixed, Stream.of(more)).toArray(String[]::new));
        assertThat(run.exit()).as(run.err()).isZero();
        return run;
    }

    private void run(String command) throws IOException, InterruptedException {
        Process tool = new ProcessBuilder(command.split(" ", -1))
                .directory(folder.toFile())
                .start();
        rig.own(tool::destroy);
        assertThat(tool.waitFor(Rig.TIMEOUT.toSeconds(), TimeUnit.SECONDS)).isTrue();
        assertThat(tool.exitValue()).as(command).isZero();
    }
}
