package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeUtility;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Undoes a part's Content-Transfer-Encoding (RFC 2045). Damage costs only the bytes that it touches. */
final class TransferEncodings {
    private static final String BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    /** A run of base64 without a space is longer than this, and a word is not. */
    private static final int LONGEST_WORD = 30;

    private TransferEncodings() {}

    /** An unknown encoding leaves the bytes as they are. */
    static Bytes decode(Bytes content, String encoding, boolean isText, Set<Repair> repairs) {
        String name = encoding.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
        if (name.startsWith("quotedprintable")) return quotedPrintable(content, repairs);
        if (name.matches("x?uue(ncode)?")) return uudecoded(content);
        if (!name.startsWith("base64")) return content;
        // Some servers add a footer without encoding it, and some senders encode nothing at all.
        int end = startOfWords(content);
        Bytes decoded = base64(content.slice(0, end), repairs);
        if (end == content.size()) return decoded;
        repairs.add(Repair.REPAIRED_STRUCTURE);
        if (!isText) return decoded;
        return (decoded.isEmpty() ? decoded : decoded.concat(Bytes.of('\n'))).concat(content.drop(end));
    }

    /** Returns where the first line of plain words starts, or else the size of the content. */
    private static int startOfWords(Bytes content) {
        for (int at = 0; at < content.size(); at = Lines.next(content, at)) {
            Bytes line = Lines.at(content, at);
            String start =
                    line.slice(0, Math.min(line.size(), 200)).text(ISO_8859_1).strip();
            if (start.indexOf(' ') < 0) continue;
            List<String> words = List.of(start.split(" +", -1));
            if (words.stream().allMatch(word -> word.length() <= LONGEST_WORD)
                    && words.stream().anyMatch(word -> word.length() % 4 != 0)) {
                return at;
            }
        }
        return content.size();
    }

    /** Returns -1 for a character that is no base64 digit. */
    static int base64Value(int character) {
        return BASE64.indexOf(character);
    }

    /** Padding may be missing, or may come in the middle, where a sender has encoded each piece by itself. */
    static Bytes base64(Bytes encoded, Set<Repair> repairs) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(encoded.size() / 4 * 3 + 2);
        int bits = 0;
        int bitCount = 0;
        for (int i = 0; i <= encoded.size(); i++) {
            int c = i < encoded.size() ? encoded.at(i) : '=';
            int value = base64Value(c);
            if (value >= 0) {
                bits = bits << 6 | value;
                bitCount += 6;
                if (bitCount >= 8) {
                    bitCount -= 8;
                    out.write(bits >> bitCount);
                }
            } else if (c == '=') {
                if (bitCount == 6) repairs.add(Repair.REPAIRED_STRUCTURE); // One digit alone is no byte.
                bitCount = 0;
            } else if (!Character.isWhitespace(c)) {
                repairs.add(Repair.REPAIRED_STRUCTURE);
            }
        }
        return Bytes.wrap(out.toByteArray());
    }

    /** An equals sign that starts no escape stands for itself. */
    static Bytes quotedPrintable(Bytes encoded, Set<Repair> repairs) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(encoded.size());
        int at = 0;
        while (at < encoded.size()) {
            int c = encoded.at(at++);
            if (c != '=') {
                out.write(c);
            } else if (at + 1 < encoded.size()
                    && HexFormat.isHexDigit(encoded.at(at))
                    && HexFormat.isHexDigit(encoded.at(at + 1))) {
                out.write(HexFormat.fromHexDigit(encoded.at(at)) << 4 | HexFormat.fromHexDigit(encoded.at(at + 1)));
                at += 2;
            } else if (Lines.isBlankFrom(encoded, at)) {
                at = Lines.next(encoded, at);
            } else {
                out.write(c);
                repairs.add(Repair.REPAIRED_STRUCTURE);
            }
        }
        return Bytes.wrap(out.toByteArray());
    }

    private static Bytes uudecoded(Bytes encoded) {
        try (InputStream in = MimeUtility.decode(new ByteArrayInputStream(encoded.toArray()), "uuencode")) {
            return Bytes.wrap(in.readAllBytes());
        } catch (MessagingException | IOException e) {
            throw new IllegalArgumentException("a uuencoded part is broken", e);
        }
    }
}
