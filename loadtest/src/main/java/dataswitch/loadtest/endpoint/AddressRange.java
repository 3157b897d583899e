package dataswitch.loadtest.endpoint;

import dataswitch.protocol.ClientName;
import dataswitch.protocol.Imei;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Mailbox;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import java.util.Objects;

/**
 * Subscribers with consecutive addresses. Mailboxes are numbered by the digits at the end of the local part. IPv4
 * addresses that end in 255 are skipped, because the JDK cannot bind a socket to them on loopback.
 */
public final class AddressRange {
    private static final int MAX_DIGITS = 18;

    private final Subscriber first;
    private final int count;
    private final long start;

    /** Throws {@link IllegalArgumentException} if fewer than {@code count} addresses exist from {@code first} on. */
    public AddressRange(Subscriber first, int count) {
        this.first = first;
        this.count = count;
        this.start = numberOf(first);
        if (count < 1 || (count > 1 && !hasEnoughAddresses())) {
            throw new IllegalArgumentException("there are not " + count + " addresses from " + first + " on");
        }
    }

    /**
     * Returns the default first sender: a loopback address, or an address with a reserved country code or domain. TETRA
     * reserves no addresses, so the default there could be a real radio.
     */
    public static Subscriber firstSender(Service service) {
        return firstOfBlock(service, 1);
    }

    public static Subscriber firstDestination(Service service) {
        return firstOfBlock(service, 2);
    }

    private static Subscriber firstOfBlock(Service service, int block) {
        return switch (service) {
            case UDP, TCP -> IpAddress.v4(127 << 24 | (block == 1 ? 1 : 128) << 16 | 1);
            case SDS -> TetraAddress.of(block * 1_000_000 + 1);
            case SMS -> new Msisdn("999" + block + "0000001");
            case SBD -> new Imei("999000" + block + "00000001");
            case EMAIL -> new Mailbox("unit" + block + "0000001", "load.example");
            case APP -> new ClientName("unit" + block + "0000001");
        };
    }

    public Subscriber first() {
        return first;
    }

    public int count() {
        return count;
    }

    public Subscriber get(int index) {
        if (Objects.checkIndex(index, count) == 0) return first;
        long number = start + index;
        if (first instanceof IpAddress ip) {
            return ip.isV4()
                    ? IpAddress.v4((int) (number / 255 * 256 + number % 255))
                    : new IpAddress(ip.high(), number);
        }
        if (first instanceof TetraAddress radio) return new TetraAddress(radio.network(), (int) number);
        if (first instanceof Mailbox box) return new Mailbox(renumbered(box.local(), number), box.domain());
        String text = renumbered(first.toString(), number);
        if (first instanceof ClientName) return new ClientName(text);
        return first instanceof Imei ? new Imei(text) : new Msisdn(text);
    }

    /** Returns the subscriber's index, or -1 if the subscriber is not in this range. */
    public int indexOf(Subscriber subscriber) {
        long index = numberOf(subscriber) - start;
        return index >= 0 && index < count && get((int) index).equals(subscriber) ? (int) index : -1;
    }

    /** Whether all addresses are on loopback, or are not IP addresses. */
    public boolean staysOnThisMachine() {
        return !(first instanceof IpAddress ip) || (ip.isLoopback() && ((IpAddress) get(count - 1)).isLoopback());
    }

    private boolean hasEnoughAddresses() {
        long last = start + count - 1;
        if (first instanceof IpAddress ip) {
            return !ip.isWildcard()
                    && (ip.isV4() ? (ip.low() & 255) != 255 && last < 255L << 24 : last >>> 32 == start >>> 32);
        }
        if (first instanceof TetraAddress) return last < TetraAddress.MAX_SSI;
        String text = numberedPart(first);
        return Long.toString(last).length() <= text.length() - digitsFrom(text);
    }

    private static long numberOf(Subscriber subscriber) {
        if (subscriber instanceof IpAddress ip) {
            return ip.isV4() ? (ip.low() >>> 8 & 0xFF_FFFF) * 255 + (ip.low() & 255) : ip.low();
        }
        if (subscriber instanceof TetraAddress radio) return radio.ssi();
        String text = numberedPart(subscriber);
        int from = digitsFrom(text);
        return from == text.length() ? 0 : Long.parseLong(text, from, text.length(), 10);
    }

    private static String numberedPart(Subscriber subscriber) {
        return subscriber instanceof Mailbox box ? box.local() : subscriber.toString();
    }

    private static int digitsFrom(String text) {
        int from = text.length();
        while (from > Math.max(0, text.length() - MAX_DIGITS) && Character.isDigit(text.charAt(from - 1))) from--;
        return from;
    }

    private static String renumbered(String text, long number) {
        String digits = Long.toString(number);
        int from = digitsFrom(text);
        return text.substring(0, from) + "0".repeat(text.length() - from - digits.length()) + digits;
    }

    @Override
    public String toString() {
        return count == 1 ? first.toString() : first + " to " + get(count - 1);
    }
}
