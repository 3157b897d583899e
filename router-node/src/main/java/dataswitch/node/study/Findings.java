package dataswitch.node.study;

import java.util.List;
import java.util.Locale;

/** What a study prints, and its plot as SVG. */
public record Findings(List<String> lines, String svg) {
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency at run time.
    static String line(String format, Object... values) {
        return String.format(Locale.ROOT, format, values).stripTrailing();
    }
}
