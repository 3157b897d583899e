package dataswitch.protocol.location;

/** Parses plain decimal numbers. {@link Double#parseDouble} would also accept NaN, hex and exponents. */
final class Decimals {
    private static final int MAX_LENGTH = 32;

    private Decimals() {}

    static double parse(String text, String what) {
        int digits = 0;
        int points = 0;
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9') digits++;
            if (c == '.') points++;
        }
        if (digits == 0 || points > 1 || start + digits + points < text.length() || text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("the " + what + " is not a number");
        }
        return Double.parseDouble(text);
    }
}
