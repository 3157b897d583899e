package dataswitch.protocol.location;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Parses and writes plain decimal numbers. {@link Double#parseDouble} would also accept NaN, hex and exponents. */
final class Decimals {
    private static final int MAX_LENGTH = 32;

    /** A double holds every whole number of this many digits. */
    private static final int EXACT_DIGITS = 15;

    private static final long[] POWERS_OF_TEN = {1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000};

    /** Far more than the error of multiplying a coordinate or a speed by a power of ten. */
    private static final double NEAR_TIE = 1e-4;

    private Decimals() {}

    /** Appends a coordinate or a speed with 1 to 5 places. A tie in its shortest decimal form rounds away from zero. */
    static StringBuilder append(StringBuilder text, double value, int places) {
        long scale = POWERS_OF_TEN[places];
        double scaled = Math.abs(value) * (double) scale;
        if (Math.abs(scaled - Math.floor(scaled) - 0.5) < NEAR_TIE) { // Only here is the slow, exact way needed.
            return text.append(BigDecimal.valueOf(value)
                    .setScale(places, RoundingMode.HALF_UP)
                    .toPlainString());
        }
        long rounded = Math.round(scaled);
        if (value < 0 && rounded != 0) text.append('-');
        return appendPadded(text.append(rounded / scale).append('.'), rounded % scale, places);
    }

    /** Appends a number with leading zeros, up to a width of 8. */
    static StringBuilder appendPadded(StringBuilder text, long value, int width) {
        for (int i = width - 1; i > 0 && value < POWERS_OF_TEN[i]; i--) text.append('0');
        return text.append(value);
    }

    static double parse(String text, String what) {
        double value = parseOrNaN(text);
        if (Double.isNaN(value)) throw new IllegalArgumentException("the " + what + " is not a number");
        return value;
    }

    static double parseOrNaN(String text) {
        int digits = 0;
        int points = 0;
        int places = 0;
        long unscaled = 0;
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '.') points++;
            if (c < '0' || c > '9') continue;
            digits++;
            places += points;
            unscaled = unscaled * 10 + c - '0';
        }
        if (digits == 0 || points > 1 || start + digits + points < text.length() || text.length() > MAX_LENGTH) {
            return Double.NaN;
        }
        if (digits > EXACT_DIGITS || places >= POWERS_OF_TEN.length) return Double.parseDouble(text);
        // Both numbers are exact, so the one rounding of the division gives the nearest double.
        double value = (double) unscaled / (double) POWERS_OF_TEN[places];
        return text.charAt(0) == '-' ? -value : value;
    }
}
