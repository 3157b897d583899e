package dataswitch.config.hocon;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.error.SourceLocation;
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
 * Finds mistakes that HOCON accepts silently and that the parsed tree does not show. HOCON merges a setting or a
 * gateway that is written twice, and takes typographic quotes or undecodable bytes as part of a value.
 *
 * <p>It also tells the {@link SecretRedactor} on which lines a secret may have leaked into another key or value.
 */
final class HoconLinter {
    static final String WRONG_QUOTES = "single or typographic quotes do not quote here";

    private static final int MAX_DEPTH = 100;
    private static final int MAX_PATH_LENGTH = 1000;
    static final Pattern TOKEN = Pattern.compile(
            "\"\"\"(?s:.*?)\"\"\"+|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|(?:#|//).*|\\$\\{[^}\\n]*}|\\+=|[{}\\[\\],=:\\n]"
                    + "|(?:[^\\s\\p{Z}\"#/$+{}\\[\\],=:]++|/(?!/))++|\\S");

    // These look at what follows a token.
    private static final Pattern NO_SEPARATOR = Pattern.compile("\\h*+[^\\s=:+{.]");
    private static final Pattern RUNS_ON = Pattern.compile("""
            \\s*+ [=:] \\s*+
            (?! \\[? \\s*+ (?: " | \\$\\{ [^}\\n]*+ } (?![^\\s,}\\]]) ) )   # neither in quotes nor one substitution
            [^\\n,{}\\[\\]]*+
            (?: [,{}\\[\\]]++ \\S                              # punctuation in the middle of a word
              | (?<=\\S) [{}\\[\\]] [,}\\]]*+ \\h*+ [^\\s\\#]  # or a bracket at its end, and more on the line
            )""", Pattern.COMMENTS);
    private static final Pattern MORE_WORDS = Pattern.compile("\\h++[^\\s,}\\]#]");
    private static final Pattern MORE_TEXT = Pattern.compile("[^\\s,{}\\[\\]\"#]");

    private static final Pattern ANOTHER_NAMES_SECRET =
            Pattern.compile("\\h++[\\w-]++\\." + SecretRedactor.SECRET_KEY + "\\h*+[=:]");
    private static final Pattern SECRET_KEY = Pattern.compile(SecretRedactor.SECRET_KEY);
    static final Pattern SECRET_SETTING = Pattern.compile("\\b" + SecretRedactor.SECRET_KEY + "\\h*+[=:]");
    private static final Pattern GATEWAY = Pattern.compile("(?:.*\\.)?gateways\\.(\\d{1,5})");
    private static final Pattern BLOCK_OF_NAMES =
            Pattern.compile("(?:.*\\.)?(?:links|applications|gateways|clients|mlp-clients|tokens)");
    private static final Pattern ENVIRONMENT_VARIABLE = Pattern.compile("\\$\\{\\??[A-Z][A-Z\\d_]*}");

    /** An open pair of braces or brackets, and the keys set inside the nearest list element around it. */
    record Scope(String path, boolean isList, Map<String, SourceLocation> firstPlaces) {
        static Scope root() {
            return new Scope("", false, new HashMap<>());
        }
    }

    /** A file's errors, and the scope of each of its includes, in order. */
    record Findings(List<ConfigError> errors, Queue<Scope> includes) {}

    private final String file;
    private final String text;
    private final SecretRedactor redactor;
    private final List<ConfigError> errors = new ArrayList<>();
    private final Deque<Scope> outer = new ArrayDeque<>();
    private final StringBuilder key = new StringBuilder();
    private final Queue<Scope> includes = new ArrayDeque<>();
    private Scope scope;
    private boolean complete;
    private boolean inValue;
    private boolean mayOverride;
    private boolean isSecret;
    private boolean keyHoldsSecret;
    private boolean afterUnquotedWord;
    private int tokenEnd;
    private int line = 1;

    private HoconLinter(String file, String text, Scope scope, SecretRedactor redactor) {
        this.file = file;
        this.text = text;
        this.redactor = redactor;
        this.scope = scope;
    }

    static long countTokens(String text) {
        return TOKEN.matcher(text).results().count();
    }

    /** {@code scope} is where the file is included, so that a key that an outer file also sets is found. */
    static Findings read(String file, String text, Scope scope, SecretRedactor redactor) throws InvalidConfiguration {
        HoconLinter linter = new HoconLinter(file, text, scope, redactor);
        Matcher tokens = TOKEN.matcher(text);
        while (tokens.find()) {
            linter.tokenEnd = tokens.end();
            linter.onToken(tokens.group());
            linter.requireBounds();
        }
        linter.endField();
        return new Findings(linter.errors, linter.includes);
    }

    /**
     * Limits the depth and the path length. Each key is stored with its whole path, so the work grows quadratically.
     */
    private void requireBounds() throws InvalidConfiguration {
        boolean tooDeep = outer.size() > MAX_DEPTH;
        if (!tooDeep && scope.path().length() + key.length() <= MAX_PATH_LENGTH) return;
        throw new InvalidConfiguration(new ConfigError(
                new SourceLocation(file, line),
                tooDeep ? "the file nests too deeply" : "a key is over 1,000 characters long, with those around it",
                "Check its brackets."));
    }

    private void onToken(String token) {
        if (token.startsWith("#") || token.startsWith("//")) return;
        switch (token) {
            case "{", "[" -> open(token.equals("["));
            case "}", "]" -> close();
            case "," -> {
                if (isSecret && afterUnquotedWord) onCommaAfterUnquotedSecret();
                endField();
            }
            // A key may have its value, or its opening brace, on the next line.
            case "\n" -> {
                if (complete) endField();
            }
            case "=", ":" -> inValue = true;
            case "+=" -> {
                inValue = true;
                mayOverride = true;
            }
            default -> onWord(token);
        }
        line += (int) token.chars().filter(c -> c == '\n').count();
    }

    private void onCommaAfterUnquotedSecret() {
        SourceLocation place = new SourceLocation(file, line);
        redactor.noteUnquotedSecret(place);
        // Here any word is a valid key, and errors repeat it as a name.
        if (BLOCK_OF_NAMES.matcher(scope.path()).matches() && !isFollowedBy(ANOTHER_NAMES_SECRET)) {
            redactor.note(place, SecretRedactor.Mistake.UNQUOTED);
        }
    }

    private void onWord(String token) {
        if (token.indexOf(TextFile.UNDECODABLE) >= 0) {
            fault("this line is not valid UTF-8", "Save the file as UTF-8.");
        } else if (!token.startsWith("\"") && token.matches("(?s)[“”„‘’'].*|.*[“”‘’']")) {
            fault(WRONG_QUOTES, "Use plain double quotes: \".");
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
        if (inValue || scope.isList()) checkValueForSecret(token);
        else checkKeyForSecret(token);
    }

    private void checkKeyForSecret(String token) {
        if (keyHoldsSecret) return;
        isSecret = SecretRedactor.isSecret(fieldPath());
        // After a name, as in "ops token abc", a secret's key is not the end of the path.
        if (!isSecret && !SECRET_KEY.matcher(token.replace("\"", "")).matches()) return;
        keyHoldsSecret = isFollowedBy(NO_SEPARATOR);
        if (keyHoldsSecret) redactor.note(new SourceLocation(file, line), SecretRedactor.Mistake.NO_SEPARATOR);
        Matcher runsOn = following(RUNS_ON);
        if (runsOn.lookingAt()) note(runsOn.group(), SecretRedactor.Mistake.UNQUOTED);
    }

    private void checkValueForSecret(String token) {
        if (token.startsWith("${")) {
            // Check substitutions next to unquoted text in every value, because a user's variable may hold a secret.
            boolean amongText = afterUnquotedWord || isFollowedBy(MORE_TEXT);
            if (amongText || (isSecret && !ENVIRONMENT_VARIABLE.matcher(token).matches())) {
                redactor.noteSubstitution(new SourceLocation(file, line));
            }
        } else if (!isSecret
                && (SECRET_SETTING.matcher(token).find()
                        || (SECRET_KEY.matcher(token).matches() && isFollowedBy(MORE_WORDS)))) {
            note(token, SecretRedactor.Mistake.INSIDE_OTHER_VALUE);
        }
        afterUnquotedWord = !token.startsWith("\"") && !token.startsWith("${");
    }

    /** Notes the mistake on every line of a passage that starts on the current line. */
    private void note(String passage, SecretRedactor.Mistake mistake) {
        for (int i = (int) passage.lines().count() - 1; i >= 0; i--) {
            redactor.note(new SourceLocation(file, line + i), mistake);
        }
    }

    private boolean isFollowedBy(Pattern pattern) {
        return following(pattern).lookingAt();
    }

    private Matcher following(Pattern pattern) {
        return pattern.matcher(text).region(tokenEnd, text.length());
    }

    private void open(boolean isList) {
        String path = fieldPath();
        boolean isRepeated = (isList || path.matches("(.*\\.)?(gateways\\.\\d+|links\\.[^.]+)")) && recordField();
        outer.push(scope);
        // The keys inside a block that is given twice are not reported one by one.
        scope = new Scope(path, isList, scope.isList() || isRepeated ? new HashMap<>() : scope.firstPlaces());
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

    /** Returns true if the field is given twice. */
    private boolean recordField() {
        if (key.isEmpty() || mayOverride || keyHoldsSecret) return false;
        SourceLocation first = scope.firstPlaces().putIfAbsent(fieldPath(), new SourceLocation(file, line));
        if (first == null) return false;
        String twice =
                " is given twice, here and " + (first.file().equals(file) ? "on line " + first.line() : "at " + first);
        Matcher gateway = GATEWAY.matcher(fieldPath());
        if (gateway.matches()) {
            fault(
                    "port " + gateway.group(1) + twice,
                    ConfigError.cureForRepeatedPort(Integer.parseInt(gateway.group(1))));
        } else if (!isSecret && redactor.followsUnquotedSecret(new SourceLocation(file, line))) {
            fault("a key" + twice, "Remove one of them, or put the secret before it in double quotes.");
        } else {
            fault((key.toString().matches("\\d+") ? "port " + key : key) + twice, "Remove one of them, or change it.");
        }
        return true;
    }

    private String fieldPath() {
        return scope.path().isEmpty() || key.isEmpty() ? scope.path() + key : scope.path() + "." + key;
    }

    private void clearField() {
        key.setLength(0);
        inValue = false;
        complete = false;
        mayOverride = false;
        isSecret = false;
        keyHoldsSecret = false;
        afterUnquotedWord = false;
    }

    private void fault(String problem, String cure) {
        errors.add(new ConfigError(new SourceLocation(file, line), problem, cure));
    }
}
