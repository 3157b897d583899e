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
        int size = telegram.size();
        if (size == 0 || telegram.at(0) != '<') return NoHeader.INSTANCE;

        int space = 1;
        while (space < size && space <= MAX_SUBSCRIBER_BYTES && isSubscriberByte(telegram.at(space))) space++;
        if (space == 1 || space == size || telegram.at(space) != ' ') return NoHeader.INSTANCE;

        long port = 0;
        int end = space + 1;
        for (; end < size && end - space <= MAX_PORT_DIGITS && isDigit(telegram.at(end)); end++) {
            port = Math.min(port * 10 + telegram.at(end) - '0', Integer.MAX_VALUE);
        }
        if (end == space + 1 || end == size || telegram.at(end) != '>') return NoHeader.INSTANCE;
        return new Split(telegram.slice(1, space), (int) port, telegram.drop(end + 1));
    }

    public static Bytes encode(Address address) {
        return Bytes.wrap(("<" + address.subscriber() + " " + address.port() + ">").getBytes(ISO_8859_1));
    }

    private static boolean isSubscriberByte(int c) {
        return c > ' ' && c <= '~' && c != '<' && c != '>';
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
