package dataswitch.streams.sms;

import dataswitch.protocol.Subscriber;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * How a receipt names its message. Centres may quote an id in another case, with other leading zeros, or in decimal
 * instead of hex and the reverse.
 *
 * @param addresses the receipt's source, which should be the handset, and its destination, which sometimes is
 * @param mayDifferInBase whether the message may have got its id in hex and the receipt in decimal, or the reverse
 */
public record QuotedId(String id, List<String> addresses, boolean mayDifferInBase) {
    private static final Pattern DECIMAL = Pattern.compile("\\d{1,40}");
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{1,40}");

    /** The digits that a number has in every national and international form. */
    private static final int COMPARED_DIGITS = 6;

    /** Returns the id in hex, or unchanged if it is not decimal. */
    public static String toHex(String id) {
        return DECIMAL.matcher(id).matches() ? new BigInteger(id).toString(16) : id;
    }

    /** Returns the id in decimal, or unchanged if it is not hex. */
    public static String toDecimal(String id) {
        return HEX.matcher(id).matches() ? new BigInteger(id, 16).toString() : id;
    }

    static String normalize(String id) {
        int start = 0;
        while (start < id.length() - 1 && id.charAt(start) == '0') start++;
        return id.substring(start).toLowerCase(Locale.ROOT);
    }

    /** Returns the normalized ids that the message may have, the most likely first. */
    List<String> spellings() {
        String same = normalize(id);
        return mayDifferInBase ? List.of(same, toHex(same), toDecimal(same)) : List.of(same);
    }

    boolean isFrom(Subscriber handset) {
        String number = handset.toString();
        for (int i = 0; i < addresses.size(); i++) {
            String address = addresses.get(i);
            // A centre may leave the source empty. The destination counts only if it is a whole number.
            if (i > 0 && address.length() < COMPARED_DIGITS) continue;
            if (number.endsWith(address.substring(Math.max(0, address.length() - COMPARED_DIGITS)))) return true;
        }
        return false;
    }

    /** An id in another base could be another message's by chance, so then the handset must match too. */
    public boolean names(String messageId, Subscriber handset) {
        String given = normalize(messageId);
        return given.equals(normalize(id)) || (isFrom(handset) && spellings().contains(given));
    }
}
