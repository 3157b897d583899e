package dataswitch.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/**
 * Reads and writes the header of a telegram.
 *
 * <pre>{@code
 * <7034 131>any bytes
 *  |    |   '- body
 *  |    '- port identifier: decimal digits
 *  '- subscriber: printable ASCII other than space, '<' and '>'
 * }</pre>
 */
public final class HeaderCodec {
    /** The length of the longest mailbox that SMTP allows. No other kind of subscriber is longer. */
    public static final int MAX_SUBSCRIBER_BYTES = 254;

    private static final int MAX_PORT_DIGITS = 20;

    /** The result of looking for a header. */
    public sealed interface Result {}

    /**
     * A well-formed header, and the body after it. The subscriber stays text, because only the port decides its
     * service. A port that is too large for an {@code int} is read as {@link Integer#MAX_VALUE}.
     */
    public record Split(Bytes subscriber, int port, Bytes body) implements Result {}

    /** The telegram has no well-formed header, so all of it is body. */
    public enum NoHeader implements Result {
        INSTANCE
    }

    private HeaderCodec() {}

    public static Result split(Bytes telegram) {
        int length = length(telegram);
        if (length == 0) return NoHeader.INSTANCE;
        return new Split(
                telegram.slice(1, subscriberEnd(telegram, length)), port(telegram, length), telegram.drop(length));
    }

    /**
     * Returns the length of the header, or 0 if the telegram has no well-formed header. With {@link #subscriberEnd} and
     * {@link #port}, it does what {@link #split} does without allocating anything.
     */
    public static int length(Bytes telegram) {
        int size = telegram.size();
        if (size == 0 || telegram.at(0) != '<') return 0;

        int space = 1;
        while (space < size && space <= MAX_SUBSCRIBER_BYTES && isSubscriberByte(telegram.at(space))) space++;
        if (space == 1 || space == size || telegram.at(space) != ' ') return 0;

        int end = space + 1;
        while (end < size && end - space <= MAX_PORT_DIGITS && isDigit(telegram.at(end))) end++;
        return end == space + 1 || end == size || telegram.at(end) != '>' ? 0 : end + 1;
    }

    /** The subscriber of a header of this length starts at index 1, and ends before the index that this returns. */
    public static int subscriberEnd(Bytes telegram, int length) {
        int space = length - 2;
        while (telegram.at(space) != ' ') space--;
        return space;
    }

    /** The port of a header of this length. A port too large for an {@code int} reads as {@link Integer#MAX_VALUE}. */
    public static int port(Bytes telegram, int length) {
        long port = 0;
        for (int i = subscriberEnd(telegram, length) + 1; i < length - 1; i++) {
            port = Math.min(port * 10 + telegram.at(i) - '0', Integer.MAX_VALUE);
        }
        return (int) port;
    }

    public static Bytes encode(Address address) {
        if (address.subscriber() instanceof IpAddress host && host.isV4() && address.port() >= 0) {
            return encodeV4((int) host.low(), address.port());
        }
        return Bytes.wrap(("<" + address.subscriber() + " " + address.port() + ">").getBytes(ISO_8859_1));
    }

    /** Writes from the end backwards, and makes no text on the way. */
    private static Bytes encodeV4(int bits, int port) {
        int length = "<... >".length() + digitCount(port);
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) length += digitCount(bits >>> shift & 0xFF);
        byte[] header = new byte[length];
        header[length - 1] = '>';
        int end = putBefore(header, length - 1, ' ', port);
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            end = putBefore(header, end, shift == Integer.SIZE - Byte.SIZE ? '<' : '.', bits >>> shift & 0xFF);
        }
        return Bytes.wrap(header);
    }

    /** Writes a separator and a number so that they end before {@code end}. Returns the index of the separator. */
    private static int putBefore(byte[] target, int end, char separator, int number) {
        int at = end;
        int rest = number;
        do {
            target[--at] = (byte) ('0' + rest % 10);
            rest /= 10;
        } while (rest > 0);
        target[--at] = (byte) separator;
        return at;
    }

    private static int digitCount(int number) {
        int count = 1;
        for (int rest = number / 10; rest > 0; rest /= 10) count++;
        return count;
    }

    static boolean isSubscriberByte(int c) {
        return c > ' ' && c <= '~' && c != '<' && c != '>';
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
