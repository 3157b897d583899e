package dataswitch.node.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.loadtest.replay.source.Playlist;
import dataswitch.loadtest.replay.source.SkipCounter;
import dataswitch.loadtest.replay.source.TelegramReader;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.recording.RecordingCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/** Checks the parsers of the files that users supply. */
final class FileChecks {
    private static final Path FOLDER = scratchFolder();

    private FileChecks() {}

    /** The input is an entry's content. This method adds the checksum, which no fuzzer would find. */
    static void recordingEntry(Bytes input) {
        CRC32C checksum = new CRC32C();
        checksum.update(input.toArray());
        RecordingCodec.decode(input.concat(Bytes.bigEndian(checksum.getValue(), 4)))
                .ifPresent(entry -> assertEquals(
                        Optional.of(entry),
                        RecordingCodec.decode(RecordingCodec.encode(entry).drop(RecordingCodec.PREFIX_BYTES))));
    }

    static void playedFile(Bytes input) throws IOException {
        Playlist playlist;
        try {
            playlist = new Playlist(List.of(write("played", input)), error -> {});
        } catch (IOException refused) {
            return;
        }
        try (TelegramReader reader =
                new TelegramReader(playlist, (service, receiver) -> true, new SkipCounter(), error -> {})) {
            for (int count = 0; reader.next() != null; count++) assertTrue(count < 1_000_000, "it ends");
        }
    }

    static void directory(Bytes input) throws IOException {
        write("fleet.csv", input);
        readSettings("""
                directory = fleet.csv
                links.radio { type = pei, device = none }
                links.smsc { type = smpp, connect = "127.0.0.1:1", system-id = a, password = b, country-code = 27 }
                applications.fleet.gateways {
                  130 { service = sds, link = radio, subscribers = "@patrol" }
                  100 { service = sms, link = smsc, subscribers = "27*" }
                }""");
    }

    static void geofences(Bytes input) throws IOException {
        write("areas.geojson", input);
        readSettings("""
                applications.fleet {
                  gateways.6400 { service = udp, listen = "127.0.0.1", subscribers = "*", handler = tracking }
                  locations { geofences = areas.geojson, events-to = "127.0.0.2 6400" }
                }""");
    }

    private static void readSettings(String settings) throws IOException {
        try {
            SettingsReader.read(write("switch.conf", Bytes.utf8("dataswitch {\n" + settings + "\n}")));
        } catch (InvalidConfiguration refused) {
            assertFalse(refused.getMessage().isBlank(), "a refusal has a cause");
        }
    }

    private static Path write(String name, Bytes content) throws IOException {
        Path file = Files.write(FOLDER.resolve(name), content.toArray());
        file.toFile().deleteOnExit();
        return file;
    }

    private static Path scratchFolder() {
        try {
            Path folder = Files.createTempDirectory("dataswitch-fuzz-");
            folder.toFile().deleteOnExit();
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
