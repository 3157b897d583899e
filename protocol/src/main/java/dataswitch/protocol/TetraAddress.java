package dataswitch.protocol;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A TETRA radio or group: a short subscriber identity (SSI), either alone or with its network (a TSI).
 *
 * @param network the country code (MCC) in the bits above the 14-bit network code (MNC), or {@link #HOME}
 */
public record TetraAddress(int network, int ssi) implements Subscriber {
    public static final int HOME = -1;
    public static final int MAX_SSI = 0xFF_FFFF;
    public static final TetraAddress BROADCAST = of(MAX_SSI);

    private static final int MNC_BITS = 14;
    private static final int MAX_MCC = 1023;
    private static final int MAX_MNC = (1 << MNC_BITS) - 1;

    public TetraAddress {
        if (ssi < 0 || ssi > MAX_SSI) throw new IllegalArgumentException("an SSI has 24 bits: " + ssi);
    }

    public static TetraAddress of(int ssi) {
        return new TetraAddress(HOME, ssi);
    }

    /**
     * Parses an SSI of up to 8 digits, a TSI of 15 digits (MCC 3, MNC 4, SSI 8), or an extended TSI of 17 digits (4, 5
     * and 8). Returns null for anything else.
     */
    public static @Nullable TetraAddress parse(String digits) {
        return switch (digits.length()) {
            case 15 -> parse(digits, 3, 4);
            case 17 -> parse(digits, 4, 5);
            default -> parse(digits, 0, 0);
        };
    }

    /**
     * Parses a country code and a network code of the given widths, followed by an SSI of up to 8 digits. Returns null
     * for anything else.
     */
    public static @Nullable TetraAddress parse(String digits, int mccDigits, int mncDigits) {
        int start = mccDigits + mncDigits;
        if (digits.length() <= start || digits.length() > start + 8) return null;
        if (!digits.chars().allMatch(c -> c >= '0' && c <= '9')) return null;
        int ssi = Integer.parseInt(digits.substring(start));
        if (ssi > MAX_SSI) return null;
        if (start == 0) return of(ssi);
        int mcc = Integer.parseInt(digits.substring(0, mccDigits));
        int mnc = Integer.parseInt(digits.substring(mccDigits, start));
        return mcc > MAX_MCC || mnc > MAX_MNC ? null : new TetraAddress(mcc << MNC_BITS | mnc, ssi);
    }

    public boolean hasNetwork() {
        return network != HOME;
    }

    public int mcc() {
        return network >> MNC_BITS;
    }

    public int mnc() {
        return network & MAX_MNC;
    }

    /** Whether the codes are too large for a TSI of 15 digits. */
    public boolean isExtended() {
        return hasNetwork() && (mcc() > 999 || mnc() > 9999);
    }

    /** Returns this address as a radio in {@code homeNetwork} writes it: only the SSI, if it is in the same network. */
    public TetraAddress seenFrom(int homeNetwork) {
        return network == homeNetwork ? of(ssi) : this;
    }

    @Override
    public String toString() {
        if (!hasNetwork()) return Integer.toString(ssi);
        return String.format(Locale.ROOT, isExtended() ? "%04d%05d%08d" : "%03d%04d%08d", mcc(), mnc(), ssi);
    }
}
