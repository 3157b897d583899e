package dataswitch.config.hocon;

import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The list of errors that all readers add to. It keeps secrets out of the errors.
 *
 * <p>No reader quotes the value of a secret key, but a mistake can turn part of a secret into another key or value:
 * {@code password = ab,cd=ef} is two settings. {@link HoconLinter} notes the lines where that may have happened. An
 * error on such a line is replaced by a description of the mistake. A file without errors is not affected.
 */
final class SecretRedactor extends AbstractList<ConfigError> {
    /** The keys whose values are secret in every block. */
    static final String SECRET_KEY = "(?i:password|pass-number|pin|token|secret)";

    private static final Pattern SECRET_PATH =
            Pattern.compile("(?:.*\\.)?(?:" + SECRET_KEY + "|store\\.url|links\\.[^.]+\\.users\\.[^.]+)");

    /** The {@code user:password} of an address. */
    private static final Pattern LOGIN = Pattern.compile("(?<=://|\")[^\\s\"/:@]{0,256}:(?!//)[^\"]{0,1024}@");

    /** A mistake by which a secret leaks into another key or value. */
    enum Mistake {
        UNQUOTED("a secret without quotes seems to run on into other settings", "Put it in double quotes."),
        NO_SEPARATOR("the key of a secret has no = after it", "Write key = \"value\"."),
        INSIDE_OTHER_VALUE(
                "a secret seems to have become part of another value",
                "Check the commas and quotes before it, and the key that it belongs to.");

        private final String problem;
        private final String cure;

        Mistake(String problem, String cure) {
            this.problem = problem;
            this.cure = cure;
        }
    }

    private final List<ConfigError> errors;
    private final Map<SourceLocation, Mistake> mistakes = new HashMap<>();
    private final Set<SourceLocation> secretSubstitutions = new HashSet<>();
    private final Set<SourceLocation> unquotedSecrets = new HashSet<>();

    private final Set<Path> emptyIncludes = new LinkedHashSet<>();

    SecretRedactor(List<ConfigError> errors) {
        this.errors = errors;
    }

    static boolean isSecret(String path) {
        return SECRET_PATH.matcher(path).matches();
    }

    void note(SourceLocation line, Mistake mistake) {
        mistakes.putIfAbsent(line, mistake);
    }

    /** What looks like a substitution on this line may be some characters of a secret. */
    void noteSubstitution(SourceLocation line) {
        secretSubstitutions.add(line);
    }

    /** A comma ends an unquoted secret on this line. That is common, so it does not count as a mistake. */
    void noteUnquotedSecret(SourceLocation line) {
        unquotedSecrets.add(line);
    }

    boolean followsUnquotedSecret(SourceLocation line) {
        return unquotedSecrets.contains(line);
    }

    /** An included file may be empty on purpose, so that is no error. But it may be why something is missing. */
    void noteEmptyInclude(Path file) {
        emptyIncludes.add(file);
    }

    /** Returns words to add to an error about something that is missing. */
    String emptyIncludeHint() {
        return emptyIncludes.stream()
                .limit(3)
                .map(file -> ", and the included file " + file + " is empty")
                .collect(Collectors.joining());
    }

    ConfigError unresolved(SourceLocation line, String substitution) {
        return secretSubstitutions.contains(line) || mistakes.containsKey(line)
                ? new ConfigError(
                        line,
                        "a ${...} has no value, and is not repeated here as it may be part of a secret"
                                + emptyIncludeHint(),
                        "Set that environment variable, or put the whole value in double quotes.")
                : new ConfigError(
                        line,
                        substitution + " has no value" + emptyIncludeHint(),
                        "Set that environment variable, or define it in the file.");
    }

    @Override
    public void add(int index, ConfigError error) {
        errors.add(index, redacted(error));
    }

    @Override
    public ConfigError get(int index) {
        return errors.get(index);
    }

    @Override
    public int size() {
        return errors.size();
    }

    private ConfigError redacted(ConfigError error) {
        Mistake mistake = mistakes.get(error.origin());
        // The error about quotes repeats nothing of the line, and is the more exact.
        return mistake != null && !error.problem().equals(HoconLinter.WRONG_QUOTES)
                ? new ConfigError(error.origin(), mistake.problem, mistake.cure)
                : new ConfigError(error.origin(), LOGIN.matcher(error.problem()).replaceAll("(secret)@"), error.cure());
    }
}
