package dataswitch.config.hocon;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.protocol.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/** Reads a text file in UTF-8, UTF-16 or UTF-32, with any line ending. */
public final class TextFile {
    /** Replaces bytes that are not valid in the file's encoding. Such bytes are harmless in a comment. */
    public static final char UNDECODABLE = '\uFFFD';

    private static final int MAX_BYTES = 64 << 20;
    /** Reading and decoding need this many times the file's size. */
    private static final int COPIES = 5;

    private TextFile() {}

    public static String read(Path file) throws InvalidConfiguration {
        return decode(file, bytes(file));
    }

    public static String decode(Path file, Bytes bytes) throws InvalidConfiguration {
        return decode(file, bytes, markedCharset(bytes).orElse(UTF_8));
    }

    public static Bytes bytes(Path file) throws InvalidConfiguration {
        SourceLocation origin = new SourceLocation(file.toString(), 0);
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes((int) Math.min(MAX_BYTES, HeapAllowance.bytes() / COPIES) + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InvalidConfiguration(new ConfigError(origin, "the file is over 64 MiB", "Check the path."));
            }
            HeapAllowance.require(file, (long) COPIES * bytes.length);
            return Bytes.wrap(bytes);
        } catch (NoSuchFileException e) {
            throw new InvalidConfiguration(new ConfigError(origin, "no such file", "Check the path."));
        } catch (AccessDeniedException e) {
            throw new InvalidConfiguration(
                    new ConfigError(origin, "permission denied", "Let this user read the file."));
        } catch (IOException e) {
            throw new InvalidConfiguration(
                    new ConfigError(origin, "cannot be read (" + e.getMessage() + ")", "Check the path."));
        }
    }

    public static String decode(Path file, Bytes bytes, Charset charset) throws InvalidConfiguration {
        // Joined files have byte-order marks in the middle, and files from DOS end with Ctrl-Z.
        String text = bytes.text(charset)
                .replace("\uFEFF", "")
                .replaceFirst("\\x1A\\z", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        if (text.indexOf('\0') < 0) return text;
        throw new InvalidConfiguration(new ConfigError(
                new SourceLocation(file.toString(), 0), "this is not a text file", "Save it as UTF-8 text."));
    }

    /**
     * Detects the charset from the byte-order mark, or else from the zero bytes of the first character, which is ASCII.
     */
    public static Optional<Charset> markedCharset(Bytes bytes) {
        String start = bytes.slice(0, Math.min(4, bytes.size())).toHex();
        if (start.matches("FFFE0000|..000000")) return Optional.of(Charset.forName("UTF-32LE"));
        if (start.matches("0000....")) return Optional.of(Charset.forName("UTF-32BE"));
        if (start.matches("(FFFE|..00).*")) return Optional.of(UTF_16LE);
        if (start.matches("(FEFF|00..).*")) return Optional.of(UTF_16BE);
        return start.startsWith("EFBBBF") ? Optional.of(UTF_8) : Optional.empty();
    }
}
