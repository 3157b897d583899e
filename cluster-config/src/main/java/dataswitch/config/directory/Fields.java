package dataswitch.config.directory;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/** Removes what spreadsheets and people add around a value. */
public final class Fields {
    private static final int MAX_QUOTED_LENGTH = 40;
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\x85]+");
    /**
     * Terminal colour codes and control characters. The two zero-width joiners stay, because some scripts need them.
     */
    private static final Pattern INVISIBLE =
            Pattern.compile("\\e\\[[\\d;]*m|[\\p{Cc}\\p{Cf}&&[^\\s\\x85\\x{200C}\\x{200D}]]");
    /** An apostrophe before a number or a formula marks the cell as text. Before a word, it is part of the word. */
    private static final Pattern GUARDED = Pattern.compile("'([=+@-].*|[\\d(][\\d ().:/-]*)");

    /** The directory's export also guards a formula after a semicolon, because some spreadsheets split fields there. */
    private static final Pattern GUARDED_WITHIN = Pattern.compile(";'(?=[\\s\"]*+[=+@-])");

    private static final Pattern PLACEHOLDER = Pattern.compile("(?i)\\p{Pd}*|n/a");
    private static final Pattern GROUP_SEPARATORS = Pattern.compile("[ ,;|/]+");

    private Fields() {}

    /** Returns the field as one line without control characters, which could garble a terminal or a log. */
    static String normalised(String field) {
        if (isPlain(field)) return field.strip();
        String line = SPACES.matcher(INVISIBLE.matcher(field).replaceAll("")).replaceAll(" ");
        return Normalizer.normalize(line.strip(), Normalizer.Form.NFC);
    }

    private static boolean isPlain(String field) {
        for (int i = 0; i < field.length(); i++) {
            if (field.charAt(i) < ' ' || field.charAt(i) > '~') return false;
        }
        return !field.contains("  ");
    }

    /** Removes the {@code ="..."} or the apostrophe that stops a spreadsheet from reading the field as a number. */
    static String unguarded(String field) {
        if (field.length() >= 3 && field.startsWith("=\"") && field.endsWith("\"")) {
            return field.substring(2, field.length() - 1).replace("\"\"", "\"").strip();
        }
        String rest = field.startsWith("'") && GUARDED.matcher(field).matches() ? field.substring(1) : field;
        return rest.contains(";'") ? GUARDED_WITHIN.matcher(rest).replaceAll(";") : rest;
    }

    /** Whether the field is empty, or is a placeholder such as a dash or n/a. */
    static boolean isBlank(String field) {
        return PLACEHOLDER.matcher(field).matches();
    }

    static List<String> groups(String field) throws BadField {
        if (isBlank(field)) return List.of();
        List<String> names = GROUP_SEPARATORS
                .splitAsStream(field)
                .filter(word -> word.codePoints().anyMatch(Character::isLetterOrDigit))
                .map(Groups::nameOf)
                .distinct()
                .toList();
        for (String name : names) {
            if (!Groups.isName(name)) {
                throw new BadField("group " + quoted(name) + " has a dot, a * or an @ in it", "Rename it.");
            }
        }
        return names;
    }

    public static String quoted(String field) {
        return "\"" + shortened(field) + "\"";
    }

    static String shortened(String field) {
        return field.length() > MAX_QUOTED_LENGTH ? field.substring(0, MAX_QUOTED_LENGTH) + "..." : field;
    }
}
