package dataswitch.node.http;

import java.util.List;
import java.util.regex.Pattern;

/** Escapes CSV cells so that a spreadsheet shows them unchanged. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("(?s)(\\s*[=+@-]|[\\t\\r]).*");
    private static final Pattern BEFORE_INNER_FORMULA = Pattern.compile(";(?=[\\s\"]*+[=+@-])");
    private static final Pattern MANGLED_NUMBER = Pattern.compile("\\d{7,}|0\\d+");

    private Csv() {}

    /** The byte order mark at the start makes a spreadsheet read the file as UTF-8. */
    static String header(List<String> columns) {
        return "\uFEFF" + line(columns);
    }

    /** Joins cells that are already escaped. */
    static String line(List<String> cells) {
        return String.join(",", cells) + "\r\n";
    }

    /**
     * A spreadsheet would run a text that starts like a formula. A spreadsheet that splits lines at semicolons ignores
     * quotes that start in the middle of its cell, so the text after each semicolon is escaped too.
     */
    static String escapeFormulas(String text) {
        String cell = (FORMULA.matcher(text).matches() ? "'" : "")
                + BEFORE_INNER_FORMULA.matcher(text).replaceAll(";'");
        return cell.chars().anyMatch(c -> "\",;\t\r\n".indexOf(c) >= 0) ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }

    /** Also protects long numbers and leading zeros, which a spreadsheet would round or drop. */
    public static String text(String text) {
        return MANGLED_NUMBER.matcher(text).matches() ? "'" + text : escapeFormulas(text);
    }
}
