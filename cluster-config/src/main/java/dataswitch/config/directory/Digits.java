package dataswitch.config.directory;

import dataswitch.protocol.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number from a spreadsheet, without its formatting.
 *
 * @param plus whether it was written with a +
 * @param guarded whether the cell was marked as text, so that the spreadsheet cannot have changed it
 */
public record Digits(String digits, boolean plus, boolean guarded) {
    public static final String AS_TEXT = "Format the column as Text and enter the numbers again from their source.";

    private static final Pattern PLAIN = Pattern.compile("\\d+");
    private static final Pattern SCIENTIFIC = Pattern.compile("\\+?\\d+([.,]\\d+)? ?[eE][+-]?\\d+");
    /** An address is a whole number, so 7.034 can only mean 7034. */
    private static final Pattern THOUSANDS =
            Pattern.compile("([1-9]\\d{0,2}([., '’])\\d{3}(?:\\2\\d{3})*)(?:(?!\\2)[.,]0+)?");

    private static final Pattern ZERO_DECIMALS = Pattern.compile("(\\d+)[.,]0+");
    private static final Pattern SPACED = Pattern.compile("\\(?\\+?[\\d ()]+");
    private static final Pattern DIALLED = Pattern.compile("\\(?\\+?\\d[\\d ()./\\p{Pd}]*");
    private static final Pattern NOT_DIGITS = Pattern.compile("\\D");

    /**
     * Returns empty if the text is not a number.
     *
     * @param punctuated whether dashes, dots and slashes are known to be layout, and not a range, a date or a list
     */
    static Optional<Digits> read(String text, boolean guarded, boolean punctuated) throws BadField {
        if (PLAIN.matcher(text).matches()) return Optional.of(new Digits(text, false, guarded));
        if (SCIENTIFIC.matcher(text).matches()) {
            throw new BadField(
                    Fields.quoted(text)
                            + " is a number that the spreadsheet turned into scientific notation, which loses digits",
                    AS_TEXT);
        }
        for (Pattern format : List.of(THOUSANDS, ZERO_DECIMALS)) {
            Matcher number = format.matcher(text);
            if (number.matches()) return Optional.of(new Digits(digitsOf(number.group(1)), false, guarded));
        }
        boolean plus = text.startsWith("+") || text.startsWith("(+");
        boolean dialled = plus || text.startsWith("0") || text.startsWith("(");
        if (!(punctuated || dialled ? DIALLED : SPACED).matcher(text).matches()) return Optional.empty();
        // In +27 (0)83, the 0 is only for callers inside the country.
        String digits = digitsOf(plus || text.startsWith("00") ? text.replace("(0)", "") : text);
        return digits.isEmpty() ? Optional.empty() : Optional.of(new Digits(digits, plus, guarded));
    }

    private static String digitsOf(String text) {
        return NOT_DIGITS.matcher(text).replaceAll("");
    }

    public Bytes bytes() {
        return Bytes.utf8(toString());
    }

    @Override
    public String toString() {
        return plus ? "+" + digits : digits;
    }
}
