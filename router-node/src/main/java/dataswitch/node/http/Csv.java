package dataswitch.node.http;

import java.util.regex.Pattern;

/** Cells that a spreadsheet shows as they are. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("(?s)(\\s*[=+@-]|[\\t\\r]).*");
    private static final Pattern BEFORE_INNER_FORMULA = Pattern.compile(";(?=[\\s\"]*+[=+@-])");
    private static final Pattern MANGLED_NUMBER = Pattern.compile("\\d{7,}|0\\d+");

    private Csv() {}

    /**
     * A spreadsheet would run a text that starts like a formula. One that splits lines at semicolons pays no heed to
     * quotes that start in the middle of its cell, so for it a text starts after each of those too.
     */
    static String escapeFormulas(String text) {
        String cell = (FORMULA.matcher(text).matches() ? "'" : "")
                + BEFORE_INNER_FORMULA.matcher(text).replaceAll(";'");
        return cell.chars().anyMatch(c -> "\",;\t\r\n".indexOf(c) >= 0) ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }

    /** It would also round a long number, and drop a leading zero. */
    public static String text(String text) {
        return MANGLED_NUMBER.matcher(text).matches() ? "'" + text : escapeFormulas(text);
    }
}
