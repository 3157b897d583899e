package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import dataswitch.protocol.Texts;
import java.io.ByteArrayOutputStream;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes a header such as the subject: its encoded words (RFC 2047), and raw eight-bit text between them. */
final class EncodedWords {
    /** It allows what RFC 2047 forbids and senders write: spaces, question marks, long words and a missing end. */
    private static final Pattern WORD =
            Pattern.compile("(?s)=\\?([^?*\\s]{0,40})(?:\\*[\\w-]{0,20})?\\?([bBqQ])\\?(.{0,1000}?)(\\?=|\\z)");

    private final Set<Repair> repairs;
    private final StringBuilder text = new StringBuilder();
    /** Neighbouring words in one character set. They are decoded together, as a character may be split over two. */
    private final ByteArrayOutputStream run = new ByteArrayOutputStream();

    private String runCharset = "";

    private EncodedWords(Set<Repair> repairs) {
        this.repairs = repairs;
    }

    /**
     * @param header with one character for each byte
     * @param bodyCharset the best guess for raw bytes that are not UTF-8
     */
    static String decode(String header, String bodyCharset, Set<Repair> repairs) {
        return new EncodedWords(repairs).read(header, bodyCharset);
    }

    private String read(String header, String bodyCharset) {
        Matcher word = WORD.matcher(header);
        int at = 0;
        while (word.find()) {
            String before = header.substring(at, word.start());
            if (!before.isBlank()) addRaw(before, bodyCharset);
            addWord(word);
            at = word.end();
        }
        addRaw(header.substring(at), bodyCharset);
        return text.toString();
    }

    private void addWord(Matcher word) {
        if (word.group(4).isEmpty()) repairs.add(Repair.REPAIRED_STRUCTURE);
        Bytes bytes = word.group(2).equalsIgnoreCase("b")
                ? TransferEncodings.base64(bytesOf(word.group(3)), repairs)
                : TransferEncodings.quotedPrintable(bytesOf(word.group(3).replace('_', ' ')), repairs);
        if (!word.group(1).equalsIgnoreCase(runCharset)) endRun();
        runCharset = word.group(1);
        run.writeBytes(bytes.toArray());
    }

    private void addRaw(String raw, String bodyCharset) {
        endRun();
        Bytes bytes = bytesOf(raw);
        boolean isUtf8 = Texts.decode(bytes, UTF_8) != null;
        if (!isUtf8) repairs.add(Repair.GUESSED_CHARSET);
        text.append(MailCharsets.decode(bytes, isUtf8 ? "" : bodyCharset, repairs));
    }

    private void endRun() {
        text.append(MailCharsets.decode(Bytes.wrap(run.toByteArray()), runCharset, repairs)
                .replace("\uFEFF", ""));
        run.reset();
    }

    private static Bytes bytesOf(String text) {
        return Bytes.wrap(text.getBytes(ISO_8859_1));
    }
}
