package dataswitch.node.map;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Finds a text in names, whatever their case and accents. A number must match whole, unless a star follows it. */
public final class NameSearch {
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}");

    private final String sought;
    private final boolean isPrefix;

    public NameSearch(String text) {
        this.isPrefix = text.endsWith("*");
        this.sought =
                folded(isPrefix ? text.substring(0, text.length() - 1) : text).replaceAll("\\s+", " ");
    }

    /** "patrol 1" finds Patrol 1, but not Patrol 12. Both "muller" and "mueller" find Müller. */
    public boolean matches(String name) {
        if (isIn(folded(name))) return true;
        return !isAscii(name)
                && isIn(folded(Normalizer.normalize(name, Normalizer.Form.NFD).replace('\u0308', 'e')));
    }

    private boolean isIn(String name) {
        if (sought.isEmpty()) return isPrefix;
        for (int at = name.indexOf(sought); at >= 0; at = name.indexOf(sought, at + 1)) {
            if (!splitsNumber(name, at) && (isPrefix || !splitsNumber(name, at + sought.length()))) return true;
        }
        return false;
    }

    private static boolean splitsNumber(String name, int at) {
        return at > 0
                && at < name.length()
                && Character.isDigit(name.charAt(at - 1))
                && Character.isDigit(name.charAt(at));
    }

    /** In lower case and without accents. */
    static String folded(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (isAscii(lower)) return lower;
        return ACCENTS.matcher(Normalizer.normalize(lower, Normalizer.Form.NFKD))
                .replaceAll("")
                .replace("ß", "ss")
                .replace("æ", "ae")
                .replace('ø', 'o')
                .replace('ł', 'l')
                .replace('ı', 'i');
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) return false;
        }
        return true;
    }
}
