package dataswitch.config.directory;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.hocon.TextFile;
import dataswitch.protocol.Bytes;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The text of a file that a spreadsheet saved.
 *
 * @param guessed whether the charset is only a guess
 */
public record SheetText(String text, Charset charset, boolean guessed) {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** Sequences that appear when other code pages are read as windows-1252, but not in Western words. */
    private static final Pattern NOT_WESTERN = Pattern.compile(String.join(
            "|",
            "[\\xC0-\\xFF]{4}", // Cyrillic, Greek, Hebrew, Arabic
            "[³¹£¥¼¾]\\p{L}|\\p{L}[¿¯¹]", // Central European
            "\\p{L}[‚„”†‡ˆ‰‹›ƒ¢¤]\\p{L}|\\p{Ll}[ŸŽŠŒ]", // DOS, Macintosh, East Asian
            "[ÂÃ][\\xA1-\\xBF]")); // UTF-8 in the same file

    /** A byte-order mark or valid UTF-8 overrides {@code codePage}, so the file can always be saved again as UTF-8. */
    static SheetText read(Path file, Bytes bytes, Optional<Charset> codePage) throws InvalidConfiguration {
        // An .xlsx or .ods file is a zip archive, and an .xls file is an OLE compound file.
        if (bytes.slice(0, Math.min(4, bytes.size())).toHex().matches("504B0304|D0CF11E0")) {
            throw new InvalidConfiguration(new ConfigError(
                    new SourceLocation(file.toString(), 0),
                    "this is a workbook (.xlsx, .xls or .ods), not a CSV file",
                    "Save the sheet as \"CSV UTF-8\", and use that file."));
        }
        Optional<Charset> known = unicodeCharset(bytes).or(() -> codePage);
        Charset charset = known.orElse(WESTERN);
        return new SheetText(TextFile.decode(file, bytes, charset), charset, known.isEmpty());
    }

    /** Returns the charset in which a file is read if its settings name no code page. */
    public static Charset charsetOf(Bytes bytes) {
        return unicodeCharset(bytes).orElse(WESTERN);
    }

    private static Optional<Charset> unicodeCharset(Bytes bytes) {
        return TextFile.markedCharset(bytes).or(() -> isUtf8(bytes) ? Optional.of(UTF_8) : Optional.empty());
    }

    /** Decodes in pieces, because decoding a whole file can take six times its size while the buffer grows. */
    private static boolean isUtf8(Bytes bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer unread = ByteBuffer.wrap(bytes.toArray());
        CharBuffer piece = CharBuffer.allocate(8192);
        CoderResult result = CoderResult.OVERFLOW;
        while (result.isOverflow()) result = decoder.decode(unread, piece.clear(), true);
        return !result.isError();
    }

    /** An application's own sheet has no settings, so it cannot name a code page. */
    void rejectIfGarbled(String field, boolean canNameCodePage) throws BadField {
        if (field.indexOf(TextFile.UNDECODABLE) >= 0
                || (guessed && NOT_WESTERN.matcher(field).find())) {
            throw new BadField(
                    Fields.quoted(field) + " does not read as " + charset + " text",
                    canNameCodePage
                            ? "Save the sheet as \"CSV UTF-8\", or name its code page,"
                                    + " as in directory { file = \"fleet.csv\", charset = windows-1250 }."
                            : "Save the sheet as \"CSV UTF-8\".");
        }
    }
}
