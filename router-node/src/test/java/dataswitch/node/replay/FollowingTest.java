package dataswitch.node.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.node.admin.Json;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.recording.Recorded;
import dataswitch.protocol.recording.RecordingCodec;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code replay} as a test: what it says became of its telegrams, and when it keeps real numbers. */
class FollowingTest extends WithCarriers {
    @TempDir
    Path folder;

    @Test
    void dropsAreNamedByReasonAndFailOnlyAThreshold() throws IOException {
        rig.gateways("$A = ${udp} { subscribers = \"127.0.0.0/24\" }");
        Path file = recording(
                udp("127.0.0.5", "<127.0.0.2 $A>good"),
                udp("127.0.0.5", "<127.0.0.2 9>lost"),
                udp("192.0.2.7", "<127.0.0.2 $A>replaced"),
                udp("192.0.2.7", "<127.0.0.2 $A>replaced"));
        Path json = folder.resolve("report.json");

        CommandRun plain = replay(file, "--to=udp $A|--json=" + json);
        CommandRun strict = replay(file, "--to=udp $A|--max-dropped=2");
        CommandRun lenient = replay(file, "--to=udp $A|--max-dropped=75%|--compare=" + json);

        assertThat(plain.exit()).as(plain.out() + plain.err()).isZero();
        assertThat(plain.out())
                .contains(
                        "replaced 1 addresses",
                        "Dropped 2 as unknown-source",
                        "Dropped 1 as unknown-port",
                        "Warning: 3 of 4 telegrams were lost (75%).");
        assertThat(Json.MAPPER
                        .readTree(json.toFile())
                        .at("/outcomes/states/dropped")
                        .asInt())
                .isEqualTo(3);
        assertThat(strict.exit()).isOne();
        assertThat(strict.out()).contains("MISSED max-dropped (2): 3.");
        assertThat(lenient.exit()).isZero();
        assertThat(lenient.out()).containsPattern("share lost +75% +75% +the same");
    }

    @Test
    void otherTrafficIsLeftOutOfTheFigures() throws Exception {
        rig.gateways("$A = ${udp}");
        Peer other = rig.udp("127.0.0.9", rig.a());
        Path file = recording(
                udp("127.0.0.5", "<127.0.0.2 $A>one"),
                new Recorded(
                        1_000_000_000,
                        Service.UDP,
                        rig.a(),
                        IpAddress.v4(0x7F00_0005),
                        0,
                        rig.bytes("<127.0.0.2 $A>two")));

        CompletableFuture<CommandRun> running =
                CompletableFuture.supplyAsync(() -> replay(file, "--to=udp $A|--max-dropped=0"));
        dispatch.expect("<127.0.0.5 $A>one");
        other.send("<127.0.0.2 9>dropped");

        assertThat(running.get().exit()).as(running.get().out()).isZero();
        assertThat(running.get().out())
                .contains("not in these figures: 1 telegram.", "Replay passed: nothing was lost");
    }

    @Test
    void whatCannotBeSeenPassesNoThreshold() throws IOException {
        Path file = recording(udp("127.0.0.5", "<127.0.0.2 9>lost"));
        rig.gateways("$A = ${udp} { journal = off }");
        CommandRun unjournaled = replay(file, "--to=udp $A|--max-dropped=0|--patience=200ms");
        rig.configure("journal.keep = off, applications.fleet.gateways.$A = ${udp}");
        CommandRun journalOff = replay(file, "--to=udp $A|--max-dropped=0|--patience=200ms");
        rig.gateways("$A = ${udp}");
        Peer notTheSwitch = rig.udp("127.0.0.7", rig.b());
        CommandRun elsewhere =
                replay(file, "--to=$A=udp " + notTheSwitch.endpoint() + "|--max-dropped=0|--patience=200ms");

        assertThat(List.of(unjournaled, journalOff)).allSatisfy(run -> {
            assertThat(run.exit()).isOne();
            assertThat(run.out())
                    .contains("Replay failed: 1 telegram could not be followed", "does not show", "1 unknown-port");
        });
        assertThat(elsewhere.exit()).isOne();
        assertThat(elsewhere.out()).contains("1 telegram never reached the switch", "MISSED max-dropped");
    }

    @Test
    void aGatewaysIdInPlaceOfItsKindIsExplained() throws IOException {
        Path radio = folder.resolve("radio");
        rig.configure("""
                links.radio$A = ${pei} { device = "%s" }
                applications.fleet.gateways.13 = ${sds} { sds-type = status }""".formatted(radio));
        Path file = recording(new Recorded(0, Service.SDS, 13, TetraAddress.of(7034), 0, Bytes.hex("8004")));

        CommandRun run = replay(file, "--to=13=pei " + radio + " 13");

        assertThat(run.exit()).isOne();
        assertThat(run.err()).contains("for [status], and not for PI 13", "'pei " + radio + " status'");
    }

    /** The telegram is for loopback, so nothing could leave even if the guard failed. */
    @Test
    void numbersAreKeptOnlyIfNobodyElseIsAtTheFarEndOfALink() throws IOException {
        Path file = recording(udp("127.0.0.5", "<127.0.0.2 $A>hello"));
        String mail = "links.mail { type = smtp, connect = \"%s\", domain = \"switch.example\" }\n";
        Endpoint server = freeEndpoint();
        rig.configure(mail.formatted(server) + """
                links.radio$A = ${pei} { device = "%s" }
                applications.fleet.gateways { $A = ${udp}, $B = ${udp} { subscribers = "*" }, 130 = ${sds} }
                """.formatted(folder.resolve("real")));
        CommandRun withRealWays = replay(file, "--to=udp $A|--keep-numbers");
        rig.configure(mail.formatted(server) + "applications.fleet.gateways.$A = ${udp}");
        CommandRun withMailServer;
        try (ServerSocket taken = new ServerSocket()) {
            taken.bind(server.toSocketAddress());
            withMailServer = replay(file, "--to=udp $A|--keep-numbers");
        }
        CommandRun toAnotherSwitch = replay(file, "--to=$A=udp $B|--keep-numbers");

        assertThat(withRealWays.err())
                .contains("Nothing was sent", rig.fill("link radio$A (pei "), rig.fill("gateway $B has subscribers"));
        assertThat(withMailServer.err()).contains("Nothing was sent", "another program is at " + server);
        assertThat(toAnotherSwitch.err()).contains("Nothing was sent", "is no endpoint of it");
        assertThat(dispatch.poll(Duration.ofMillis(50))).isEmpty();
        assertThat(replay(file, "--to=udp $A|--keep-numbers").exit()).isZero();
        dispatch.expect("<127.0.0.5 $A>hello");
    }

    private Recorded udp(String sender, String telegram) {
        return new Recorded(0, Service.UDP, rig.a(), IpAddress.parse(sender).orElseThrow(), 0, rig.bytes(telegram));
    }

    private Path recording(Recorded... entries) throws IOException {
        Bytes file = Stream.of(entries).map(RecordingCodec::encode).reduce(RecordingCodec.FILE_HEADER, Bytes::concat);
        return Files.write(folder.resolve("traffic.dsr"), file.toArray());
    }

    private CommandRun replay(Path file, String arguments) {
        return CommandRun.of(rig.fill("replay|" + file + "|--admin=" + rig.adminPort() + "|" + arguments)
                .split("\\|"));
    }
}
