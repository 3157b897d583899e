package dataswitch.protocol;

import java.util.Locale;
import java.util.Optional;

/**
 * The identity of a telegram, which all of its copies share. Ids are unique across nodes and restarts, and sort by
 * arrival, both as values and as text. Programs should treat the text as opaque: it has at most 32 URL-safe characters.
 *
 * @param epochNs when the telegram arrived, in nanoseconds since 1970 by the clock of the node that it arrived at
 * @param issuer a random number that tells apart the ids of one instant
 */
public record TelegramId(long epochNs, long issuer) implements Comparable<TelegramId> {
    /** Crockford's base 32, which is in ASCII order and has no letters that look like digits. */
    private static final String DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    private static final int BITS_PER_DIGIT = 5;
    private static final int DIGITS_PER_NUMBER = 13;

    /** Reads what {@link #toString} wrote, in either case. Empty for any other text. */
    public static Optional<TelegramId> parse(String text) {
        if (text.length() != 2 * DIGITS_PER_NUMBER) return Optional.empty();
        String upperCase = text.toUpperCase(Locale.ROOT);
        TelegramId id = new TelegramId(number(upperCase, 0), number(upperCase, DIGITS_PER_NUMBER));
        // A wrong character, or a number of over 64 bits, does not survive being written again.
        return id.toString().equals(upperCase) ? Optional.of(id) : Optional.empty();
    }

    private static long number(String text, int start) {
        long value = 0;
        for (int i = start; i < start + DIGITS_PER_NUMBER; i++) {
            value = value << BITS_PER_DIGIT | DIGITS.indexOf(text.charAt(i));
        }
        return value;
    }

    @Override
    public int compareTo(TelegramId other) {
        return epochNs != other.epochNs
                ? Long.compareUnsigned(epochNs, other.epochNs)
                : Long.compareUnsigned(issuer, other.issuer);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(2 * DIGITS_PER_NUMBER);
        append(text, epochNs);
        append(text, issuer);
        return text.toString();
    }

    private static void append(StringBuilder text, long number) {
        for (int digit = DIGITS_PER_NUMBER - 1; digit >= 0; digit--) {
            text.append(DIGITS.charAt((int) (number >>> (digit * BITS_PER_DIGIT)) & (DIGITS.length() - 1)));
        }
    }
}
