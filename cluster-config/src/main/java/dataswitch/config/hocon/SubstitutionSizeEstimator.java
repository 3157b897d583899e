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
 * Estimates the heap that a configuration takes once its substitutions are resolved. Thirty lines that each use the
 * previous line twice make a billion values, and the library cannot be stopped once it has begun.
 *
 * <p>The library exposes unresolved values only as text, so this class parses its rendering: JSON with {@code ${...}}
 * and repeated keys, in which includes, dotted keys and {@code +=} are already expanded. Overridden values count too,
 * so the estimate is on the high side.
 */
final class SubstitutionSizeEstimator {
    /** The heap for what the readers make from one value, which may be an error message. */
    static final int VALUE_BYTES = 250;

    /** Charged for each key or value that is visited, so that very complex substitutions also reach the limit soon. */
    private static final int STEP_BYTES = 32;

    private static final int ELEMENT_BYTES = 8;
    private static final int ENTRY_BYTES = 64;
    private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
    private static final Pattern TOKEN =
            Pattern.compile("\\$\\{(?:" + QUOTED + "|[^\"}]++)*+}|" + QUOTED + "|[^\"${}\\[\\],:]++|(?s:.)");
    private static final Pattern PATH_PART = Pattern.compile(QUOTED + "|[^\".${?}\\[\\]]++");

    /** Everything that the files assign to one path. */
    private static final class Key {
        final Map<String, Key> children = new HashMap<>();
        final List<Assignment> assignments = new ArrayList<>(1);
        /**
         * How many of the latest assignments are hidden. A substitution in an assignment sees only the earlier ones.
         */
        int hidden;
    }

    /** One assigned value, without its blocks. The keys of those blocks are stored as children of the assigned key. */
    private static final class Assignment {
        final List<List<String>> substitutions = new ArrayList<>(0);
        final List<Key> elements = new ArrayList<>(0);
        long textBytes;
        int pieces;
        boolean extendsEarlier;
    }

    private final Key root = new Key();
    private final List<String> currentPath = new ArrayList<>();
    private final Matcher tokens;
    private final long maxBytes;
    private String token = "";
    private long bytes;
    private long literalsVisited;

    private SubstitutionSizeEstimator(String rendering, long maxBytes) {
        this.tokens = TOKEN.matcher(rendering);
        this.maxBytes = maxBytes;
    }

    /** Stops counting soon after {@code maxBytes}, which also limits the running time. */
    static long bytes(Config unresolved, long maxBytes) {
        SubstitutionSizeEstimator estimator =
                new SubstitutionSizeEstimator(unresolved.root().render(ConfigRenderOptions.concise()), maxBytes);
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
                value.extendsEarlier |= path.equals(currentPath);
            } else {
                value.textBytes += 2L * token.length();
            }
        }
        boolean isOnlyBlocks = value.substitutions.isEmpty() && value.elements.isEmpty() && value.textBytes == 0;
        if (!isOnlyBlocks) key.assignments.add(value);
    }

    /** Reads from an opening bracket to the matching closing bracket. */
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
        currentPath.add(name);
        readValue(block.children.computeIfAbsent(name, first -> new Key()));
        currentPath.remove(currentPath.size() - 1);
    }

    private void readElement(Assignment list) {
        Key element = new Key();
        list.elements.add(element);
        currentPath.add("\""); // No path leads into a list, and no key is spelt like this.
        readValue(element);
        currentPath.remove(currentPath.size() - 1);
    }

    private static String unquoted(String text) {
        return text.length() > 1 && text.startsWith("\"") ? text.substring(1, text.length() - 1) : text;
    }

    /** Counts the value at this path below the key. Returns the bytes that concatenating that value would copy. */
    private long fill(Key key, List<String> below) {
        if (bytes > maxBytes) return 0;
        long copied = 0;
        if (below.isEmpty()) {
            bytes += VALUE_BYTES;
            for (Map.Entry<String, Key> child : key.children.entrySet()) {
                literalsVisited++;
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
        while (key.hidden < key.assignments.size() && bytes <= maxBytes) {
            Assignment value = key.assignments.get(key.assignments.size() - 1 - key.hidden++);
            copied += fill(value, below);
            if (value.extendsEarlier) break; // Its substitution has counted the earlier assignments.
        }
        key.hidden = hiddenBefore;
        return copied;
    }

    private long fill(Assignment value, List<String> below) {
        long copied = 0;
        bytes += STEP_BYTES;
        if (below.isEmpty()) {
            if (value.textBytes > 0 || !value.elements.isEmpty()) literalsVisited++;
            bytes += value.textBytes;
            copied = value.textBytes + (long) ELEMENT_BYTES * value.elements.size();
            for (Key element : value.elements) fill(element, below);
        }
        for (List<String> path : value.substitutions) copied += substitute(path, below);
        // The library keeps the result of each concatenation, even if it is only an input to the next.
        if (value.pieces > 1) bytes += copied;
        return copied;
    }

    /**
     * In an included file, a path starts with the place of the include. If nothing is there, shorter paths are tried.
     */
    private long substitute(List<String> path, List<String> below) {
        long copied = 0;
        long visitedBefore = literalsVisited;
        for (int start = 0; start < path.size() && literalsVisited == visitedBefore && bytes <= maxBytes; start++) {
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
