package dataswitch.protocol;

import org.jspecify.annotations.Nullable;

/**
 * A telephone number in digits, or the name of a sender that has no number. The number is in international form where
 * that form can be determined.
 */
public record Msisdn(String text) implements Subscriber {
    private static final int MAX_LENGTH = 20;

    /** A shorter number is a short code, which has no country code. */
    private static final int MIN_NUMBER_DIGITS = 7;

    /**
     * Parses a number or a name. Removes a leading + or 00, and replaces a leading 0 with the country code unless that
     * code is empty. In a name, each character that a header cannot hold becomes _. Returns null if the text is empty
     * or too long.
     */
    public static @Nullable Msisdn parse(String written, String countryCode) {
        String bare = written.startsWith("+") ? written.substring(1) : written;
        if (bare.isEmpty() || bare.length() > MAX_LENGTH) return null;
        if (!isDigits(bare)) return new Msisdn(written.replaceAll("[^!-~]|[<>]", "_"));
        if (bare.length() < MIN_NUMBER_DIGITS) return new Msisdn(bare);
        return new Msisdn(international(written, countryCode));
    }

    /**
     * Like {@link #parse}, for a number that the network marks as national. That mark is often wrong, so the country
     * code is added only if the number seems to lack it.
     */
    public static @Nullable Msisdn parseNational(String written, String countryCode) {
        boolean lacksCode = isDigits(written)
                && written.length() >= MIN_NUMBER_DIGITS
                && written.length() + countryCode.length() <= MAX_LENGTH
                && !written.startsWith("0")
                && !(written.startsWith(countryCode) && written.length() > 10);
        return parse(lacksCode ? countryCode + written : written, countryCode);
    }

    static String international(String start, String countryCode) {
        if (start.startsWith("+")) return international(start.substring(1), "");
        if (start.startsWith("00")) return start.substring(2);
        return start.startsWith("0") && !countryCode.isEmpty() ? countryCode + start.substring(1) : start;
    }

    static boolean isDigits(String text) {
        return text.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    /** Returns false for a name. Nothing can be sent to a name. */
    public boolean isNumber() {
        return isDigits(text);
    }

    public boolean isInternational() {
        return isNumber() && text.length() >= MIN_NUMBER_DIGITS && !text.startsWith("0");
    }

    @Override
    public String toString() {
        return text;
    }
}
