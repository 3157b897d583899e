package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Parses and formats IP addresses. The JDK's parser is unsuitable for headers, because it looks up names and throws on
 * bad input.
 */
final class IpText {
    private static final int GROUPS = 8;
    private static final int LONGEST = 47;
    private static final long NOT_V4 = -1;

    private IpText() {}

    static @Nullable IpAddress parse(Bytes text) {
        return parse(text, 0, text.size());
    }

    static @Nullable IpAddress parse(Bytes text, int from, int to) {
        if (to - from > LONGEST) return null;
        long v4 = parseV4(text, from, to);
        return v4 != NOT_V4
                ? IpAddress.v4((int) v4)
                : parseV6(text.slice(from, to).text(ISO_8859_1));
    }

    /** Parses four decimal octets. A leading zero is refused, because some IP stacks read it as octal. */
    private static long parseV4(Bytes text, int from, int to) {
        long bits = 0;
        int dots = 0;
        int octet = 0;
        int digits = 0;
        for (int i = from; i < to; i++) {
            int c = text.at(i);
            if (c == '.' && digits > 0) {
                bits = bits << 8 | octet;
                dots++;
                octet = 0;
                digits = 0;
            } else if (c >= '0' && c <= '9' && (digits == 0 || octet > 0)) {
                octet = octet * 10 + c - '0';
                digits++;
                if (octet > 255) return NOT_V4;
            } else {
                return NOT_V4;
            }
        }
        return dots == 3 && digits > 0 ? bits << 8 | octet : NOT_V4;
    }

    private static @Nullable IpAddress parseV6(String written) {
        boolean bracketed = written.startsWith("[") && written.endsWith("]");
        String text = bracketed ? written.substring(1, written.length() - 1) : written;
        int gap = text.indexOf("::");
        if (gap >= 0 && text.lastIndexOf('.', gap) >= 0) return null;
        ByteBuffer head = groups(gap < 0 ? text : text.substring(0, gap));
        ByteBuffer tail = groups(gap < 0 ? "" : text.substring(gap + 2));
        if (head == null || tail == null) return null;
        int missing = 2 * GROUPS - head.remaining() - tail.remaining();
        if (gap < 0 ? missing != 0 : missing <= 0) return null;
        ByteBuffer all = ByteBuffer.allocate(2 * GROUPS).put(head);
        all.position(all.position() + missing).put(tail);
        return new IpAddress(all.getLong(0), all.getLong(8));
    }

    /** Parses hex groups between colons. The last group may be a dotted IPv4 address. */
    private static @Nullable ByteBuffer groups(String text) {
        ByteBuffer bytes = ByteBuffer.allocate(2 * LONGEST);
        int start = 0;
        while (!text.isEmpty() && start <= text.length()) {
            int colon = text.indexOf(':', start);
            String group = text.substring(start, colon < 0 ? text.length() : colon);
            long v4 = colon < 0 ? parseV4(Bytes.utf8(group), 0, group.length()) : NOT_V4;
            if (v4 != NOT_V4) {
                bytes.putInt((int) v4);
            } else if (!group.isEmpty() && group.length() <= 4 && group.chars().allMatch(HexFormat::isHexDigit)) {
                bytes.putShort((short) HexFormat.fromHexDigits(group));
            } else {
                return null;
            }
            start += group.length() + 1;
        }
        return bytes.flip();
    }

    static String format(IpAddress address) {
        if (!address.isV4()) return formatV6(address);
        int bits = (int) address.low();
        return (bits >>> 24) + "." + (bits >>> 16 & 0xFF) + "." + (bits >>> 8 & 0xFF) + "." + (bits & 0xFF);
    }

    /** RFC 5952: lower case, and the first longest run of two or more zero groups becomes {@code ::}. */
    private static String formatV6(IpAddress address) {
        int gapStart = GROUPS;
        int gapLength = 1;
        int run = 0;
        for (int i = 0; i < GROUPS; i++) {
            run = group(address, i) == 0 ? run + 1 : 0;
            if (run > gapLength) {
                gapLength = run;
                gapStart = i - run + 1;
            }
        }
        String head = joined(address, 0, gapStart);
        return gapStart == GROUPS ? head : head + "::" + joined(address, gapStart + gapLength, GROUPS);
    }

    private static String joined(IpAddress address, int from, int to) {
        StringJoiner text = new StringJoiner(":");
        for (int i = from; i < to; i++) text.add(Integer.toHexString(group(address, i)));
        return text.toString();
    }

    private static int group(IpAddress address, int index) {
        return (int) ((index < 4 ? address.high() : address.low()) >>> (48 - 16 * (index % 4))) & 0xFFFF;
    }
}
