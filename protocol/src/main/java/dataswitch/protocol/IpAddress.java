package dataswitch.protocol;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An IPv6 address, or an IPv4 address in its IPv4-mapped form. Both spellings of an IPv4 address are therefore the same
 * subscriber.
 */
public record IpAddress(long high, long low) implements Subscriber, Comparable<IpAddress> {
    private static final long V4_PREFIX = 0xFFFF;

    public static IpAddress v4(int bits) {
        return new IpAddress(0, V4_PREFIX << 32 | Integer.toUnsignedLong(bits));
    }

    public static IpAddress of(InetAddress address) {
        ByteBuffer bytes = ByteBuffer.wrap(address.getAddress());
        return bytes.remaining() == 4 ? v4(bytes.getInt()) : new IpAddress(bytes.getLong(), bytes.getLong());
    }

    /** Parses a literal address. Host names are never looked up. */
    public static Optional<IpAddress> parse(String text) {
        return Optional.ofNullable(IpText.parse(Bytes.utf8(text)));
    }

    /** Reads a literal address from a part of the bytes. Returns null if that part is no address. */
    public static @Nullable IpAddress parse(Bytes text, int from, int to) {
        return IpText.parse(text, from, to);
    }

    public boolean isV4() {
        return high == 0 && low >>> 32 == V4_PREFIX;
    }

    /** Whether this is {@code 0.0.0.0} or {@code ::}. */
    public boolean isWildcard() {
        return isV4() ? (int) low == 0 : high == 0 && low == 0;
    }

    public boolean isLoopback() {
        return isV4() ? (int) low >>> 24 == 127 : high == 0 && low == 1;
    }

    /** Whether this names one host: not the wildcard, a multicast group or the broadcast address. */
    public boolean isUnicast() {
        boolean group = isV4() ? (int) low >>> 28 == 0xE || (int) low == -1 : high >>> 56 == 0xFF;
        return !group && !isWildcard();
    }

    public InetAddress toInetAddress() {
        ByteBuffer bytes = isV4()
                ? ByteBuffer.allocate(4).putInt((int) low)
                : ByteBuffer.allocate(16).putLong(high).putLong(low);
        try {
            return InetAddress.getByAddress(bytes.array());
        } catch (UnknownHostException e) {
            throw new AssertionError("4 and 16 are both legal lengths", e);
        }
    }

    @Override
    public int compareTo(IpAddress other) {
        return high == other.high ? Long.compareUnsigned(low, other.low) : Long.compareUnsigned(high, other.high);
    }

    @Override
    public String toString() {
        return IpText.format(this);
    }
}
