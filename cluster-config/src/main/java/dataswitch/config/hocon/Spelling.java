package dataswitch.config.hocon;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Finds the word that a writer probably meant. */
public final class Spelling {
    private static final DamerauLevenshteinDistance DISTANCE = new DamerauLevenshteinDistance();

    private Spelling() {}

    /** Returns "Did you mean ...?" if one of the words is similar, or else {@code lead} and a list of all the words. */
    public static String suggest(String written, Collection<String> words, String lead) {
        return nearest(written, words)
                .map(word -> "Did you mean \"" + word + "\"?")
                .orElseGet(() -> lead + ": " + (words.isEmpty() ? "none" : String.join(", ", words)) + ".");
    }

    public static Optional<String> nearest(String written, Collection<String> words) {
        return words.stream()
                .filter(word -> distance(written, word) <= Math.max(1, word.length() / 3))
                .min(Comparator.comparingInt(word -> distance(written, word)));
    }

    private static int distance(String written, String word) {
        return DISTANCE.apply(folded(written), folded(word));
    }

    private static String folded(String word) {
        return word.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
