package dataswitch.config.directory;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/** Takes off what spreadsheets and typists put around a value. */
public final class Fields {
    private static final int MAX_QUOTED = 40;
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\x85]+");
    /** Colour codes and controls, but not the two joiners, which are part of the spelling in some scripts. */
    private static final Pattern INVISIBLE =
            Pattern.compile("\\e\\[[\\d;]*m|[\\p{Cc}\\p{Cf}&&[^\\s\\x85\\x{200C}\\x{200D}]]");
    /** An apostrophe before a number or a formula says "this is text". Before a word it is spelling. */
    private static final Pattern GUARDED = Pattern.compile("'([=+@-].*|[\\d(][\\d ().:/-]*)");

    /** As the directory's export writes it, for spreadsheets that split at semicolons. */
    private static final Pattern GUARDED_WITHIN = Pattern.compile(";'(?=[\\s\"]*+[=+@-])");

    private static final Pattern PLACEHOLDER = Pattern.compile("(?i)\\p{Pd}*|n/a");
    private static final Pattern GROUP_SEPARATORS = Pattern.compile("[ ,;|/]+");

    private Fields() {}

    /** One line without control characters, which could garble a terminal or a log. */
    static String tidy(String field) {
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

    /** Without the {@code ="..."} or the apostrophe that keeps a spreadsheet from reading it as a number. */
    static String unguarded(String field) {
        if (field.length() >= 3 && field.startsWith("=\"") && field.endsWith("\"")) {
            return field.substring(2, field.length() - 1).replace("\"\"", "\"").strip();
        }
        String rest = field.startsWith("'") && GUARDED.matcher(field).matches() ? field.substring(1) : field;
        return rest.contains(";'") ? GUARDED_WITHIN.matcher(rest).replaceAll(";") : rest;
    }

    /** Whether it is empty, or is what people type to say so. */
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
        return field.length() > MAX_QUOTED ? field.substring(0, MAX_QUOTED) + "..." : field;
    }
}
