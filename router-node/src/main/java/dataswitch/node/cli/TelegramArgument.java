package dataswitch.node.cli;

import static java.util.Objects.requireNonNullElse;

import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A telegram given on the command line: as text, as hex, or in a file. */
final class TelegramArgument {
    private static final int MAX_BYTES = 16 << 20;

    @Parameters(
            index = "0+",
            arity = "0..1",
            paramLabel = "TELEGRAM",
            description = "The telegram, with its header if it has one. Quote it: '<127.0.0.2 6401>hello'.")
    private @Nullable String text;

    @Option(
            names = "--hex",
            paramLabel = "DIGITS",
            description = "Bytes in hex. They follow TELEGRAM, if both are given.")
    private @Nullable String hex;

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "Bytes from a file, or from standard input for -. They come last.")
    private @Nullable Path file;

    Bytes read(Subcommand command) {
        if (text == null && hex == null && file == null) throw command.misuse("Give a TELEGRAM, --hex or --file.");
        if (text != null && text.indexOf('\uFFFD') >= 0) {
            throw command.misuse("The telegram is not text in this terminal's encoding. Use --hex or --file.");
        }
        Bytes telegram = Bytes.utf8(requireNonNullElse(text, ""));
        try {
            if (hex != null) telegram = telegram.concat(Bytes.hex(hex));
        } catch (IllegalArgumentException e) {
            throw command.misuse("--hex takes pairs of hex digits, such as 0A1F.");
        }
        return file == null ? telegram : telegram.concat(contentOf(file, command));
    }

    private static Bytes contentOf(Path file, Subcommand command) {
        try (InputStream in = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) throw command.misuse(file + " is over 16 MiB, which no gateway takes.");
            return Bytes.wrap(bytes);
        } catch (IOException e) {
            throw command.misuse("Cannot read " + file + (e instanceof NoSuchFileException ? ": no such file." : "."));
        }
    }
}
