package dataswitch.config.hocon;

import dataswitch.config.Fault;
import dataswitch.config.Origin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the slips that HOCON accepts in silence: a setting or a gateway written twice, which it merges, and typographic
 * quotes or undecodable bytes, which it takes as part of a value. The parsed tree shows none of them.
 */
final class Proofreader {
    private static final Pattern TOKEN = Pattern.compile(
            "\"\"\"(?s:.*?)\"\"\"+|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|(?:#|//).*|\\$\\{[^}\\n]*}|\\+=|[{}\\[\\],=:\\n]"
                    + "|(?:[^\\s\\p{Z}\"#/$+{}\\[\\],=:]++|/(?!/))++|\\S");

    /** An open pair of braces or brackets, and the keys set inside the nearest list element around it. */
    record Scope(String path, boolean isList, Map<String, Origin> firstPlaces) {
        static Scope root() {
            return new Scope("", false, new HashMap<>());
        }
    }

    /** A file's faults, and the place of each of its includes, in order. */
    record Findings(List<Fault> faults, Queue<Scope> includes) {}

    private final String file;
    private final List<Fault> faults = new ArrayList<>();
    private final Deque<Scope> outer = new ArrayDeque<>();
    private final StringBuilder key = new StringBuilder();
    private final Queue<Scope> includes = new ArrayDeque<>();
    private Scope scope;
    private boolean complete;
    private boolean inValue;
    private boolean mayOverride;
    private int line = 1;

    private Proofreader(String file, Scope scope) {
        this.file = file;
        this.scope = scope;
    }

    /** {@code scope} is where the file is included, so that its keys meet those of the files around it. */
    static Findings read(String file, String text, Scope scope) {
        Proofreader reader = new Proofreader(file, scope);
        Matcher tokens = TOKEN.matcher(text);
        while (tokens.find()) reader.take(tokens.group());
        reader.endField();
        return new Findings(reader.faults, reader.includes);
    }

    private void take(String token) {
        if (token.startsWith("#") || token.startsWith("//")) return;
        switch (token) {
            case "{", "[" -> open(token.equals("["));
            case "}", "]" -> close();
            case "," -> endField();
            // A key may have its value, or its opening brace, on the next line.
            case "\n" -> {
                if (complete) endField();
            }
            case "=", ":" -> inValue = true;
            case "+=" -> {
                inValue = true;
                mayOverride = true;
            }
            default -> word(token);
        }
        line += (int) token.chars().filter(c -> c == '\n').count();
    }

    private void word(String token) {
        if (token.indexOf(TextFile.UNDECODABLE) >= 0) {
            fault("this line is not valid UTF-8", "Save the file as UTF-8.");
        } else if (!token.startsWith("\"") && token.matches("(?s)[“”„‘’'].*|.*[“”‘’']")) {
            fault("single or typographic quotes do not quote here", "Use plain double quotes: \".");
        }
        if (token.equals("include") && key.isEmpty() && !inValue && !scope.isList()) {
            includes.add(scope);
            complete = true;
        }
        complete |= inValue;
        // A substitution is how a file overrides or extends an earlier value on purpose.
        if (token.startsWith("${")) {
            mayOverride = true;
        } else if (!inValue && !scope.isList()) {
            key.append(token.replace("\"", ""));
        }
    }

    private void open(boolean isList) {
        String path = fieldPath();
        if (isList || path.matches("(.*\\.)?(gateways\\.\\d+|links\\.[^.]+)")) recordField();
        outer.push(scope);
        scope = new Scope(path, isList, scope.isList() ? new HashMap<>() : scope.firstPlaces());
        clearField();
    }

    private void close() {
        endField();
        if (!outer.isEmpty()) scope = outer.pop();
    }

    private void endField() {
        if (inValue) recordField();
        clearField();
    }

    private void recordField() {
        if (key.isEmpty() || mayOverride) return;
        Origin first = scope.firstPlaces().putIfAbsent(fieldPath(), new Origin(file, line));
        if (first != null) {
            String what = key.toString().matches("\\d+") ? "port " + key : key.toString();
            fault(
                    what + " is given twice, here and "
                            + (first.file().equals(file) ? "on line " + first.line() : "at " + first),
                    "Remove one of them, or change it.");
        }
    }

    private String fieldPath() {
        return scope.path().isEmpty() || key.isEmpty() ? scope.path() + key : scope.path() + "." + key;
    }

    private void clearField() {
        key.setLength(0);
        inValue = false;
        complete = false;
        mayOverride = false;
    }

    private void fault(String problem, String cure) {
        faults.add(new Fault(new Origin(file, line), problem, cure));
    }
}
