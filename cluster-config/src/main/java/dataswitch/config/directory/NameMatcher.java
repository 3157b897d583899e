package dataswitch.config.directory;

import dataswitch.config.hocon.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The names of a configuration's applications or cells. A row may write them in upper or lower case. */
final class NameMatcher {
    private static final int MAX_LISTED = 20;

    private final String kind;
    private final List<String> known;
    private final Map<String, List<String>> matches = new HashMap<>();
    private final Map<String, String> cures = new HashMap<>();

    NameMatcher(String kind, List<String> known) {
        this.kind = kind;
        this.known = known;
    }

    /** Returns the name as the configuration spells it, or empty for an empty field. */
    Optional<String> find(String written) throws BadField {
        if (written.isEmpty()) return Optional.empty();
        List<String> found = matches.computeIfAbsent(
                written,
                text -> known.contains(text)
                        ? List.of(text)
                        : known.stream().filter(text::equalsIgnoreCase).toList());
        if (found.size() == 1) return Optional.of(found.get(0));
        throw new BadField(
                "there is no " + kind + " " + Fields.quoted(written),
                cures.computeIfAbsent(written, text -> suggest(Fields.shortened(text), known, "The " + kind + "s")));
    }

    static String suggest(String written, List<String> known, String subject) {
        if (known.size() <= MAX_LISTED || Spelling.nearest(written, known).isPresent()) {
            return Spelling.suggest(written, known, subject + " are");
        }
        return subject + " include: " + String.join(", ", known.subList(0, MAX_LISTED)) + ".";
    }
}
