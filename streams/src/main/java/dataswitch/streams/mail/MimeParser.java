package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Splits a mail into its parts (RFC 2046). It mends missing blank lines and boundaries, where the mail library would
 * fail or lose text.
 */
final class MimeParser {
    private static final int MAX_DEPTH = 8;
    private static final int MAX_PARTS = 200;
    /** The limit for the headers of all parts together. */
    private static final int MAX_HEADER_BYTES = 256 << 10;

    private static final int LONGEST_NAME = 100;
    private static final Pattern FIELD = Pattern.compile("([!-9;-~]+)[ \\t]*:");
    private static final Pattern COMMON_FIELD =
            Pattern.compile("(?i)(from|to|subject|date|received|message-id|mime-version|content-[a-z-]+)[ \\t]*:");
    private static final Pattern DELIMITER = Pattern.compile("--([!-~]{1,90})\\s*");

    private final Set<Repair> repairs;
    private int partCount = 1;
    private int headerBytes;

    private MimeParser(Set<Repair> repairs) {
        this.repairs = repairs;
    }

    /** Throws {@link IllegalArgumentException} with the cause if the mail is over a limit. */
    static MimePart parse(Bytes mail, Set<Repair> repairs) {
        return new MimeParser(repairs).part(mail, 0);
    }

    private MimePart part(Bytes bytes, int depth) {
        if (depth > MAX_DEPTH) throw new IllegalArgumentException("its parts nest over " + MAX_DEPTH + " deep");
        int end = endOfHeaders(bytes);
        headerBytes += end;
        if (headerBytes > MAX_HEADER_BYTES) throw new IllegalArgumentException("its headers are over 256 KiB");
        boolean hasBlankLine = Lines.at(bytes, end).isEmpty();
        if (!hasBlankLine) repairs.add(Repair.REPAIRED_STRUCTURE);
        MimePart part = new MimePart(
                headers(bytes.slice(0, end)), bytes.drop(hasBlankLine ? Lines.next(bytes, end) : end), List.of());
        List<Bytes> inner = List.of();
        if (part.declaredType().startsWith("multipart/")) {
            inner = split(part);
        } else if (part.type().equals("message/rfc822") && !part.isAttached()) {
            inner = List.of(part.bytes(repairs));
        }
        return new MimePart(
                part.headers(),
                part.content(),
                inner.stream().map(child -> part(child, depth + 1)).toList());
    }

    /** The headers end at a blank line, or at a line of text that no common header follows. */
    private static int endOfHeaders(Bytes bytes) {
        int firstText = -1;
        boolean hasCommonField = false;
        int at = 0;
        for (; !Lines.at(bytes, at).isEmpty(); at = Lines.next(bytes, at)) {
            String start = startOfLine(bytes, at);
            if (COMMON_FIELD.matcher(start).lookingAt()) {
                hasCommonField = true;
                firstText = -1;
            } else if (firstText < 0 && !FIELD.matcher(start).lookingAt() && !(at > 0 && isFolded(start))) {
                firstText = at;
            }
            // The headers of a first part must not be taken for those of the whole.
            if (start.startsWith("--") && firstText >= 0) break;
        }
        // A device may send no headers at all, and start with a line such as "ALARM: hall 2".
        if (!hasCommonField && (firstText >= 0 || at == bytes.size())) return 0;
        return firstText < 0 ? at : firstText;
    }

    private static String startOfLine(Bytes bytes, int at) {
        Bytes line = Lines.at(bytes, at);
        return line.slice(0, Math.min(line.size(), LONGEST_NAME)).text(ISO_8859_1);
    }

    private static boolean isFolded(String line) {
        return line.startsWith(" ") || line.startsWith("\t");
    }

    /** Of two headers with one name, the first counts. But each server on the way may add an X-Loop. */
    private Map<String, String> headers(Bytes block) {
        Map<String, StringBuilder> values = new HashMap<>();
        StringBuilder value = new StringBuilder();
        for (int at = 0; at < block.size(); at = Lines.next(block, at)) {
            String line = Lines.at(block, at).text(ISO_8859_1);
            Matcher field = FIELD.matcher(line);
            if (field.lookingAt()) {
                String name = field.group(1).toLowerCase(Locale.ROOT);
                values.putIfAbsent(name, new StringBuilder());
                StringBuilder first = requireNonNull(values.get(name));
                value = first.isEmpty() || name.equals("x-loop") ? first : new StringBuilder();
                value.append(line, field.end(), line.length());
            } else {
                if (!isFolded(line)) repairs.add(Repair.REPAIRED_STRUCTURE);
                value.append(' ').append(line.stripLeading());
            }
        }
        return values.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().toString().strip()));
    }

    private List<Bytes> split(MimePart multipart) {
        List<Bytes> parts =
                split(multipart.content(), multipart.parameter("boundary").strip());
        if (!parts.isEmpty()) return parts;
        repairs.add(Repair.REPAIRED_STRUCTURE);
        return split(multipart.content(), guessBoundary(multipart.content()));
    }

    private List<Bytes> split(Bytes content, String boundary) {
        List<Bytes> parts = new ArrayList<>();
        if (boundary.isEmpty()) return parts;
        Bytes opening = Bytes.wrap(("--" + boundary).getBytes(ISO_8859_1));
        Bytes closing = opening.concat(Bytes.of('-', '-'));
        int start = -1;
        for (int at = 0; at < content.size(); at = Lines.next(content, at)) {
            Bytes line = Lines.at(content, at);
            boolean opens = isDelimiter(line, opening);
            if (!opens && !isDelimiter(line, closing)) continue;
            if (start >= 0) parts.add(Lines.withoutEnding(content.slice(start, at)));
            if (opens && ++partCount > MAX_PARTS) {
                throw new IllegalArgumentException("it has over " + MAX_PARTS + " parts");
            }
            start = opens ? Lines.next(content, at) : -1;
        }
        if (start >= 0) {
            parts.add(content.drop(start));
            repairs.add(Repair.REPAIRED_STRUCTURE);
        }
        return parts;
    }

    private static boolean isDelimiter(Bytes line, Bytes delimiter) {
        return line.size() >= delimiter.size()
                && line.slice(0, delimiter.size()).equals(delimiter)
                && Lines.isBlankFrom(line, delimiter.size());
    }

    /** Returns the first boundary that stands above a part's header, or the empty string. */
    private static String guessBoundary(Bytes content) {
        for (int at = 0; at < content.size(); at = Lines.next(content, at)) {
            Matcher delimiter = DELIMITER.matcher(startOfLine(content, at));
            if (delimiter.matches()
                    && COMMON_FIELD
                            .matcher(startOfLine(content, Lines.next(content, at)))
                            .lookingAt()) {
                return delimiter.group(1);
            }
        }
        return "";
    }
}
