package dataswitch.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigRenderOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Estimates the heap that a configuration takes once its substitutions are filled in. Thirty lines that each use the
 * one before twice make a billion values, and the library cannot be stopped once it has begun.
 *
 * <p>The library shows unresolved values only as text, so this reads its rendering: JSON with {@code ${...}} and
 * repeated keys, in which includes, dotted keys and {@code +=} are already spelt out. A value that a later one
 * overrides counts too, so the estimate errs on the high side.
 */
final class SubstitutionSizeEstimator {
    /** What the readers make of one value, which may be a fault. */
    static final int VALUE_BYTES = 250;

    /** For looking at one more key or value, so that a tangle of substitutions is given up in time. */
    private static final int STEP_BYTES = 32;

    private static final int ELEMENT_BYTES = 8;
    private static final int ENTRY_BYTES = 64;
    private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
    private static final Pattern TOKEN =
            Pattern.compile("\\$\\{(?:" + QUOTED + "|[^\"}]++)*+}|" + QUOTED + "|[^\"${}\\[\\],:]++|(?s:.)");
    private static final Pattern PATH_PART = Pattern.compile(QUOTED + "|[^\".${?}\\[\\]]++");

    /** All that the files say about one path. */
    private static final class Key {
        final Map<String, Key> children = new HashMap<>();
        final List<Assignment> assignments = new ArrayList<>(1);
        /** While one assignment is being filled in, a substitution sees only those before it. */
        int hidden;
    }

    /** One value, but for its blocks, whose keys join the children of its own. */
    private static final class Assignment {
        final List<List<String>> substitutions = new ArrayList<>(0);
        final List<Key> elements = new ArrayList<>(0);
        long textBytes;
        int pieces;
        boolean extendsEarlier;
    }

    private final Key root = new Key();
    private final List<String> place = new ArrayList<>();
    private final Matcher tokens;
    private final long mostBytes;
    private String token = "";
    private long bytes;
    private long literalsMet;

    private SubstitutionSizeEstimator(String rendering, long mostBytes) {
        this.tokens = TOKEN.matcher(rendering);
        this.mostBytes = mostBytes;
    }

    /** It stops counting soon after {@code mostBytes}, which also bounds its own time. */
    static long bytes(Config unresolved, long mostBytes) {
        SubstitutionSizeEstimator estimator =
                new SubstitutionSizeEstimator(unresolved.root().render(ConfigRenderOptions.concise()), mostBytes);
        estimator.advance();
        estimator.readValue(estimator.root);
        estimator.fill(estimator.root, List.of());
        return estimator.bytes;
    }

    private void advance() {
        token = tokens.find() ? tokens.group() : "";
    }

    private boolean isAtEnd() {
        return token.isEmpty() || token.equals("}") || token.equals("]");
    }

    private void readValue(Key key) {
        Assignment value = new Assignment();
        for (; !isAtEnd() && !token.equals(","); advance()) {
            value.pieces++;
            if (token.equals("{")) {
                readItems(() -> readField(key));
            } else if (token.equals("[")) {
                readItems(() -> readElement(value));
            } else if (token.startsWith("${")) {
                List<String> path = PATH_PART
                        .matcher(token)
                        .results()
                        .map(part -> unquoted(part.group()))
                        .toList();
                value.substitutions.add(path);
                value.extendsEarlier |= path.equals(place);
            } else {
                value.textBytes += 2L * token.length();
            }
        }
        boolean isOnlyBlocks = value.substitutions.isEmpty() && value.elements.isEmpty() && value.textBytes == 0;
        if (!isOnlyBlocks) key.assignments.add(value);
    }

    /** From an opening bracket to its closing one. */
    private void readItems(Runnable item) {
        for (advance(); !isAtEnd(); ) {
            if (token.equals(",")) advance();
            else item.run();
        }
    }

    private void readField(Key block) {
        String name = unquoted(token);
        advance();
        advance();
        place.add(name);
        readValue(block.children.computeIfAbsent(name, first -> new Key()));
        place.remove(place.size() - 1);
    }

    private void readElement(Assignment list) {
        Key element = new Key();
        list.elements.add(element);
        place.add("\""); // No path leads into a list, and no key is spelt like this.
        readValue(element);
        place.remove(place.size() - 1);
    }

    private static String unquoted(String text) {
        return text.length() > 1 && text.startsWith("\"") ? text.substring(1, text.length() - 1) : text;
    }

    /** Counts what lies at this path below the key. Gives the bytes that joining it to another value would copy. */
    private long fill(Key key, List<String> below) {
        if (bytes > mostBytes) return 0;
        long copied = 0;
        if (below.isEmpty()) {
            bytes += VALUE_BYTES;
            for (Map.Entry<String, Key> child : key.children.entrySet()) {
                literalsMet++;
                bytes += 2L * child.getKey().length();
                fill(child.getValue(), below);
                copied += ENTRY_BYTES;
            }
        } else {
            bytes += STEP_BYTES;
            Key child = key.children.get(below.get(0));
            if (child != null) copied += fill(child, below.subList(1, below.size()));
        }
        int hiddenBefore = key.hidden;
        while (key.hidden < key.assignments.size() && bytes <= mostBytes) {
            Assignment value = key.assignments.get(key.assignments.size() - 1 - key.hidden++);
            copied += fill(value, below);
            if (value.extendsEarlier) break; // It has counted them.
        }
        key.hidden = hiddenBefore;
        return copied;
    }

    private long fill(Assignment value, List<String> below) {
        long copied = 0;
        bytes += STEP_BYTES;
        if (below.isEmpty()) {
            if (value.textBytes > 0 || !value.elements.isEmpty()) literalsMet++;
            bytes += value.textBytes;
            copied = value.textBytes + (long) ELEMENT_BYTES * value.elements.size();
            for (Key element : value.elements) fill(element, below);
        }
        for (List<String> path : value.substitutions) copied += substitute(path, below);
        // The library keeps the result of each join, even one that only goes into the next.
        if (value.pieces > 1) bytes += copied;
        return copied;
    }

    /** In an included file a path starts with the place of the include, and is tried without it if it finds nothing. */
    private long substitute(List<String> path, List<String> below) {
        long copied = 0;
        long metBefore = literalsMet;
        for (int start = 0; start < path.size() && literalsMet == metBefore && bytes <= mostBytes; start++) {
            List<String> tried = path.subList(start, path.size());
            copied += fill(root, Stream.concat(tried.stream(), below.stream()).toList());
            String variable = System.getenv(String.join(".", tried));
            if (variable != null) {
                bytes += 2L * variable.length();
                copied += 2L * variable.length();
            }
        }
        return copied;
    }
}
