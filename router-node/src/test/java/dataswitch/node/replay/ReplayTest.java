package dataswitch.node.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.routing.Copies;
import dataswitch.actors.routing.Router;
import dataswitch.actors.telegram.Telegram;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.loadtest.replay.source.CapturedTelegram;
import dataswitch.loadtest.replay.source.Playlist;
import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.node.rig.CommandRun;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.WithCarriers;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Imei;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.recording.Recorded;
import dataswitch.protocol.recording.RecordingCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest extends WithCarriers {
    private static final String SAMPLE = System.getProperty("root.dir") + "/cluster-config/examples/sample.dsr";

    @TempDir
    Path folder;

    @Test
    void whatIsRecordedBetweenTwoReloadsIsPlayedAgain() {
        Peer sender = rig.udp("127.0.0.5", rig.a());
        for (String record : List.of("off", "on", "off")) {
            recordTo(folder, record);
            sender.send("<127.0.0.2 $A>udp " + record);
            dispatch.expect("<127.0.0.5 $A>udp " + record);
        }
        rig.tcp("127.0.0.6", rig.b()).send("<127.0.0.2 $A>tcp");
        dispatch.expect("<127.0.0.6 $B>tcp");
        awaitWritten(rig.a(), 1);
        awaitWritten(rig.b(), 1);
        rig.gateways("$A = ${udp}, $B = ${tcp}");

        assertThat(replay(folder.toString(), "--to", "udp 127.0.0.1:$A").out())
                .contains("played 1 telegrams", rig.fill("skipped 1: sent to tcp $B"));
        dispatch.expect("<127.0.0.5 $A>udp on");
        replay(folder.toString(), "--to", "tcp 127.0.0.1:$B");
        dispatch.expect("<127.0.0.6 $B>tcp");
    }

    @Test
    void anUnwritableFolderStopsOnlyTheRecordingUntilItIsWritable() throws IOException {
        Path fileInPlaceOfFolder = Files.createFile(folder.resolve("file"));
        recordTo(fileInPlaceOfFolder, "on");
        dispatch.send("<127.0.0.2 $A>one");
        dispatch.expect("<127.0.0.2 $A>one");
        rig.awaitMetric(
                it -> it.sum("dataswitch_recording_missed_total", "gateway=" + rig.a(), "reason=write-failed"), 1);
        Files.delete(fileInPlaceOfFolder);
        dispatch.send("<127.0.0.2 $A>two");
        awaitWritten(rig.a(), 1);
    }

    @Test
    void aLinksTrafficIsPlayedAndRecordedUnderMappedAddresses() throws IOException {
        Endpoint link = freeEndpoint();
        rig.configure("""
                recording.dir = "%s"
                links.sky { type = directip, listen = "%s" }
                applications.fleet.gateways {
                  $A = ${udp}
                  $B { service = sbd, link = sky, subscribers = "999*", record = on }
                }""".formatted(folder.resolve("again"), link));
        Recorded real =
                new Recorded(0, Service.SBD, 300, new Imei("300234010000010"), 0, rig.bytes("<192.0.2.7 $A>hi"));
        Path file = Files.write(
                folder.resolve("real"),
                RecordingCodec.FILE_HEADER.concat(RecordingCodec.encode(real)).toArray());
        replay(file.toString(), "--to", "directip " + link, "--fleets", "2", "--map", "udp 192.0.2.7=127.0.0.2");
        dispatch.expect("<999000100000001 $B>hi", "<999000100000002 $B>hi");
        awaitWritten(rig.b(), 2);
        assertThat(CommandRun.of("replay", folder.resolve("again").toString(), "--list")
                        .out())
                .containsPattern("sbd \\d+ +2 +2");
    }

    @Test
    void radiosAndPhonesArePlayedThroughTheirLinksAndTheMapStaysText() throws IOException {
        Endpoint router = freeEndpoint();
        Endpoint centre = freeEndpoint();
        rig.configure("""
            links.router { type = sdr, connect = "%s", issi = 48888, pass-number = 167897530 }
            links.smsc { type = smpp, connect = "%s", system-id = a, password = b }
            applications.fleet.gateways {
              $A = ${udp}
              130 { service = sds, link = router, subscribers = "*" }
              100 { service = sms, link = smsc, subscribers = "999*" }
            }""".formatted(router, centre));
        Bytes telegram = rig.bytes("<127.0.0.2 $A>Grüße");
        Path file = Files.write(
                folder.resolve("real"),
                RecordingCodec.FILE_HEADER
                        .concat(RecordingCodec.encode(
                                new Recorded(0, Service.SDS, 130, TetraAddress.of(7034), 0, telegram)))
                        .concat(RecordingCodec.encode(
                                new Recorded(1, Service.SMS, 100, new Msisdn("=1+1"), 0, telegram)))
                        .toArray());
        Path map = folder.resolve("map.csv");

        replay(
                file.toString(),
                "--to",
                "sdr " + router + " 130",
                "--to",
                "smpp " + centre,
                "--save-map",
                map.toString());

        assertThat(List.of(dispatch.receiveText(), dispatch.receiveText()))
                .containsExactlyInAnyOrder("<1000001 130>Grüße", "<99910000001 100>Grüße");
        assertThat(Files.readAllLines(map)).contains("'=1+1,1,'99910000001");
    }

    @Test
    void aRadioLosesNothingWhileTheSwitchSetsItUpOrLags() throws IOException {
        Path device = folder.resolve("radio");
        rig.configure("""
            links.radio { type = pei, device = "%s" }
            applications.fleet.gateways { $A = ${udp}, 130 { service = sds, link = radio, subscribers = "*" } }
            """.formatted(device));
        Bytes file = RecordingCodec.FILE_HEADER;
        for (int i = 0; i < 200; i++) {
            Bytes telegram = rig.bytes("<127.0.0.2 $A>" + i + "x".repeat(100));
            file = file.concat(
                    RecordingCodec.encode(new Recorded(i, Service.SDS, 130, TetraAddress.of(7034), 0, telegram)));
        }

        replay(Files.write(folder.resolve("real"), file.toArray()).toString(), "--to", "pei " + device + " 130");

        rig.awaitMetric(it -> it.sum("dataswitch_telegrams_delivered_total", "gateway=" + rig.a()), 200);
    }

    @Test
    void theSampleIsWhollyAcceptedByTheExample() throws IOException, InvalidConfiguration {
        SwitchSettings example = SettingsReader.read(Path.of(SAMPLE).resolveSibling("switch.conf"));
        Router router = new Router(example, address -> false, Router.ReplyPorts.NONE);
        Playlist playlist = new Playlist(List.of(Path.of(SAMPLE)), error -> {});
        int count = 0;
        try (TelegramReader reader =
                new TelegramReader(playlist, (service, receiver) -> true, new SkipCounter(), error -> {})) {
            for (CapturedTelegram captured = reader.next(); captured != null; captured = reader.next(), count++) {
                Recorded it = captured.recorded();
                GatewaySettings gateway = example.gateways().get(it.gateway());
                assertThat(router.checkSender(gateway, it.service(), it.sender(), 0))
                        .isNull();
                Copies copies = Copies.unsent();
                router.route(gateway, it.sender(), 0, it.telegram(), copies);
                assertThat(copies.decisions()).isNotEmpty().allMatch(Telegram.class::isInstance);
            }
        }
        assertThat(count).isEqualTo(112);
    }

    /** The file does not exist, so nothing could be sent even if a check were lost. */
    @ParameterizedTest
    @CsvSource({
        "2, --to, smpp 198.51.100.1:2775, --beyond-loopback",
        "2, --to, pigeon, --to 'pigeon'",
        "2, --speed, 0, above 0",
        "2, --fleets, 0, from 1",
        "2, --map, sds *=x, no address on sds",
        "1, --for, 1s, there is no such file"
    })
    void aFaultyCommandLineIsExplained(int exit, String option, String value, String message) {
        CommandRun run = CommandRun.of(
                "replay",
                folder.resolve("absent").toString(),
                "--to",
                rig.fill("udp 127.0.0.1:$A"),
                option,
                rig.fill(value));
        assertThat(run.err()).contains(message);
        assertThat(run.exit()).isEqualTo(exit);
    }

    @Test
    void faultyRecordingSettingsAreRefused() {
        assertThat(rig.tryToConfigure("recording { name = \"../x\", max-files = 1, size = 1 }, applications {}")
                        .orElseThrow())
                .contains("name cannot", "max-files", "size");
    }

    private void recordTo(Path to, String udp) {
        rig.configure("""
                recording.dir = "%s"
                applications.fleet.gateways { $A = ${udp} { record = %s }, $B = ${tcp} { record = on } }
                """.formatted(to, udp));
    }

    private void awaitWritten(int gateway, long count) {
        rig.awaitMetric(it -> it.sum("dataswitch_recording_written_total", "gateway=" + gateway), count);
    }

    private CommandRun replay(String... arguments) {
        CommandRun run = CommandRun.of(Stream.concat(
                        Stream.of("replay", "--speed", "max"),
                        Stream.of(arguments).map(rig::fill))
                .toArray(String[]::new));
        assertThat(run.exit()).as(run.err()).isZero();
        return run;
    }
}
