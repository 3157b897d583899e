package dataswitch.protocol;

import org.jspecify.annotations.Nullable;

/** A telephone number in digits, international if it can be told, or the name of a sender that has no number. */
public record Msisdn(String text) implements Subscriber {
    private static final int MAX_LENGTH = 20;

    /** Anything shorter is a short code, which has no country. */
    private static final int MIN_NUMBER_DIGITS = 7;

    /**
     * Takes + or 00 off, and puts the country code, which may be empty, in place of a leading 0. In a name, whatever a
     * header cannot hold becomes _. Null if the text is empty or too long.
     */
    public static @Nullable Msisdn parse(String written, String countryCode) {
        String bare = written.startsWith("+") ? written.substring(1) : written;
        if (bare.isEmpty() || bare.length() > MAX_LENGTH) return null;
        if (!isDigits(bare)) return new Msisdn(written.replaceAll("[^!-~]|[<>]", "_"));
        if (bare.length() < MIN_NUMBER_DIGITS) return new Msisdn(bare);
        return new Msisdn(international(written, countryCode));
    }

    /** As {@link #parse}, for a number that the network calls national. It is often wrong about that. */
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

    /** False for a name, to which nothing can be sent. */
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
