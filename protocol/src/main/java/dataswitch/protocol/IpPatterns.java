package dataswitch.protocol;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses {@code 192.0.2.1}, {@code 192.0.2.0/24}, {@code 192.0.2.1-192.0.2.9} and {@code 192.0.2.*}. */
final class IpPatterns {
    private static final Pattern WHOLE_OCTETS = Pattern.compile("((?:\\d{1,3}\\.){1,3})\\*(?:\\.\\*){0,2}");
    private static final int V4_OFFSET_BITS = 96;

    private IpPatterns() {}

    static SubscriberPattern parse(String text) {
        if (text.contains("*")) return wildcard(text);
        int slash = text.indexOf('/');
        if (slash >= 0) {
            return block(
                    text.substring(0, slash).strip(), text.substring(slash + 1).strip());
        }
        int dash = text.indexOf('-');
        if (dash >= 0 && (text.contains(":") || Character.isDigit(text.charAt(0)))) {
            return range(
                    address(text.substring(0, dash).strip()),
                    address(text.substring(dash + 1).strip()));
        }
        return new SubscriberPattern.Exact(address(text));
    }

    private static SubscriberPattern wildcard(String text) {
        Matcher octets = WHOLE_OCTETS.matcher(text);
        if (!octets.matches()) {
            throw new IllegalArgumentException("in an IP address, * stands for whole octets at the end");
        }
        int given = (int) octets.group(1).chars().filter(c -> c == '.').count();
        return block(octets.group(1) + "0" + ".0".repeat(3 - given), String.valueOf(8 * given));
    }

    private static SubscriberPattern block(String base, String length) {
        IpAddress first = address(base);
        int offset = base.contains(":") ? 0 : V4_OFFSET_BITS;
        if (!length.matches("\\d{1,3}") || offset + Integer.parseInt(length) > 128) {
            throw new IllegalArgumentException("the length after / must be from 0 to " + (128 - offset));
        }
        int hostBits = 128 - offset - Integer.parseInt(length);
        long highMask = ones(hostBits - 64);
        long lowMask = ones(hostBits);
        IpAddress start = new IpAddress(first.high() & ~highMask, first.low() & ~lowMask);
        if (!start.equals(first)) {
            throw new IllegalArgumentException("a /" + length + " block starts at " + start + ", not at " + base);
        }
        return range(first, new IpAddress(first.high() | highMask, first.low() | lowMask));
    }

    private static long ones(int count) {
        return count <= 0 ? 0 : -1L >>> (64 - Math.min(count, 64));
    }

    private static SubscriberPattern range(IpAddress first, IpAddress last) {
        if (first.isV4() != last.isV4()) throw new IllegalArgumentException("the range mixes IPv4 and IPv6");
        if (first.compareTo(last) > 0) throw new IllegalArgumentException("the range ends before it starts");
        return first.equals(last) ? new SubscriberPattern.Exact(first) : new SubscriberPattern.IpRange(first, last);
    }

    private static IpAddress address(String text) {
        String hint = text.matches("(.*\\.)?0\\d.*") ? " (leading zeros are ambiguous)" : "";
        return IpAddress.parse(text)
                .orElseThrow(() -> new IllegalArgumentException("\"" + text + "\" is not an IP address" + hint));
    }
}
