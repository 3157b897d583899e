package dataswitch.config.hocon;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/**
 * Where the fields, includes and comments of a HOCON text are. The library keeps no positions. The text's syntax must
 * have been checked.
 */
public final class HoconOutline {
    private static final Set<String> SEPARATORS = Set.of("=", ":", "+=");
    private static final Set<String> VALUE_ENDS = Set.of("", "\n", ",", "}", "]");

    /** A part of the text, from {@code start} to before {@code end}. */
    public record Span(int start, int end) {}

    /**
     * One {@code key = value}.
     *
     * @param path from the root, with {@code []} for an element of a list
     * @param hasLiteral whether the value has text of its own, apart from substitutions and inner blocks
     */
    public record Field(List<String> path, Span whole, Span value, boolean hasBlock, boolean hasLiteral) {
        public boolean isSecret() {
            return !hasBlock && SecretRedactor.isSecret(String.join(".", path));
        }
    }

    /** {@code name} is the quoted name, whatever stands around it. */
    public record Include(Span whole, String name) {}

    /** {@code ${name}} or {@code ${?name}}, in the value of the field {@code usedAt}. */
    public record Substitution(List<String> usedAt, String name) {
        public String firstKey() {
            return name.replace("\"", "").split("\\.", -1)[0];
        }
    }

    private final Matcher tokens;
    private final List<Field> fields = new ArrayList<>();
    private final List<Include> includes = new ArrayList<>();
    private final List<Substitution> substitutions = new ArrayList<>();
    private final List<Span> secretComments = new ArrayList<>();
    private Span content;
    private String token = "";
    private int start;
    private int previousEnd;
    private int end;
    private int literals;

    public HoconOutline(String text) {
        this.tokens = HoconLinter.TOKEN.matcher(text);
        this.content = new Span(0, text.length());
        do {
            advance();
        } while (token.equals("\n"));
        int opening = token.equals("{") ? end : -1;
        if (opening >= 0) advance();
        readFields(List.of());
        if (opening >= 0) content = new Span(opening, start);
    }

    private void advance() {
        previousEnd = end;
        while (tokens.find()) {
            token = tokens.group();
            start = tokens.start();
            end = tokens.end();
            if (!token.startsWith("#") && !token.startsWith("//")) return;
            if (HoconLinter.SECRET_SETTING.matcher(token).find()) secretComments.add(new Span(start, end));
        }
        token = "";
    }

    private void readFields(List<String> block) {
        while (!token.isEmpty() && !token.equals("}")) {
            if (VALUE_ENDS.contains(token)) advance();
            else readField(block);
        }
    }

    private void readField(List<String> block) {
        int fieldStart = start;
        if (token.equals("include")) {
            readInclude();
            return;
        }
        StringBuilder key = new StringBuilder();
        for (; !token.isEmpty() && !SEPARATORS.contains(token) && !token.equals("{"); advance()) {
            if (!token.equals("\n")) {
                key.append(key.isEmpty() || start == previousEnd ? "" : " ").append(token);
            }
        }
        List<String> path = Stream.concat(block.stream(), ConfigUtil.splitPath(key.toString()).stream())
                .toList();
        while (SEPARATORS.contains(token) || token.equals("\n")) advance();
        int valueStart = start;
        int literalsBefore = literals;
        boolean hasBlock = readValue(path);
        fields.add(new Field(
                path,
                new Span(fieldStart, previousEnd),
                new Span(valueStart, previousEnd),
                hasBlock,
                literals > literalsBefore));
    }

    private void readInclude() {
        int includeStart = start;
        String name = "";
        for (advance(); !token.isEmpty() && (name.isEmpty() || !VALUE_ENDS.contains(token)); advance()) {
            if (token.startsWith("\"")) {
                name = ConfigFactory.parseString("name = " + token).getString("name");
            }
        }
        includes.add(new Include(new Span(includeStart, previousEnd), name));
    }

    /** Returns whether the value has a block in it. */
    private boolean readValue(List<String> path) {
        boolean hasBlock = false;
        for (; !VALUE_ENDS.contains(token); advance()) {
            if (token.equals("{")) {
                advance();
                readFields(path);
                hasBlock = true;
            } else if (token.equals("[")) {
                hasBlock |= readElements(
                        Stream.concat(path.stream(), Stream.of("[]")).toList());
            } else if (token.startsWith("${")) {
                substitutions.add(new Substitution(
                        path,
                        token.substring(2, token.length() - 1)
                                .replaceFirst("^\\?", "")
                                .strip()));
            } else {
                literals++;
            }
        }
        return hasBlock;
    }

    private boolean readElements(List<String> path) {
        boolean hasBlock = false;
        advance();
        while (!token.isEmpty() && !token.equals("]")) {
            if (VALUE_ENDS.contains(token)) advance();
            else hasBlock |= readValue(path);
        }
        return hasBlock;
    }

    /** An inner field comes before the field that holds it. */
    public List<Field> fields() {
        return fields;
    }

    public List<Include> includes() {
        return includes;
    }

    public List<Substitution> substitutions() {
        return substitutions;
    }

    /** The comments that look like a secret's setting. */
    public List<Span> secretComments() {
        return secretComments;
    }

    /** The whole text, or what is inside the braces around it. */
    public Span content() {
        return content;
    }
}
