package dataswitch.config.hocon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import dataswitch.config.value.Secret;
import dataswitch.protocol.Position;
import dataswitch.protocol.Words;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One value of a configuration. A method that cannot read it records an error and returns empty, so that one run finds
 * all errors.
 */
public final class Value {

    private static final Duration LONGEST = Duration.ofDays(365);
    private static final String DEGREES = "([-+]?\\d{1,3}(?:\\.\\d+)?)";
    private static final Pattern POSITION = Pattern.compile(DEGREES + "(?:\\s*[,;]\\s*|\\s+)" + DEGREES);

    private final String key;
    private final ConfigValue value;
    private final SourceLocation origin;
    private final List<ConfigError> errors;

    Value(String key, ConfigValue value, SourceLocation around, List<ConfigError> errors) {
        SourceLocation own = Section.originOf(value.origin());
        this.key = key;
        this.value = value;
        this.origin = own.line() > 0 ? own : around; // An environment variable has no line of its own.
        this.errors = errors;
    }

    public String key() {
        return key;
    }

    public SourceLocation origin() {
        return origin;
    }

    public <T> Optional<T> fault(String problem, String cure) {
        String shown = NodeValues.sourceOf(value)
                .map(name -> key + " is not valid with this node's value of " + name)
                .orElse(problem);
        errors.add(new ConfigError(origin, shown, cure));
        return Optional.empty();
    }

    /** Whether the key is one whose value is secret in every block. */
    public boolean isSecret() {
        return SecretRedactor.isSecret(key);
    }

    public boolean isBlock() {
        return value instanceof ConfigObject;
    }

    public Optional<Section> section() {
        return value instanceof ConfigObject object
                ? Optional.of(new Section(object, origin, key, errors))
                : fault(key + " must be a block", "Write its settings between { and }.");
    }

    /** The elements of a list. A single value counts as a list of one. */
    public List<Value> list() {
        if (!(value instanceof ConfigList list)) return List.of(this);
        return list.stream()
                .map(element -> new Value(key, element, origin, errors))
                .toList();
    }

    /** Reads each element of a list that must not be empty. Returns empty if any element has an error. */
    public <T> Optional<List<T>> listOf(Function<Value, Optional<T>> reader) {
        List<Value> elements = list();
        if (elements.isEmpty()) return fault(key + " is empty", "Name at least one.");
        List<T> read =
                elements.stream().flatMap(reader.andThen(Optional::stream)).toList();
        return read.size() == elements.size() ? Optional.of(read) : Optional.empty();
    }

    /** The value as it was written, without white space around it. */
    public Optional<String> text() {
        if (value instanceof ConfigObject || value instanceof ConfigList || value.unwrapped() == null) {
            return fault(key + " must be a single value", "Write it without braces or brackets.");
        }
        return Optional.of(
                value.atKey("it").getString("it").replaceAll("\\p{Z}", " ").strip());
    }

    /** Applies a parser that throws {@link IllegalArgumentException} with a message for the user. */
    public <T> Optional<T> parsed(Function<String, T> parser, String cure) {
        return text().flatMap(text -> {
            try {
                return Optional.of(parser.apply(text));
            } catch (IllegalArgumentException e) {
                return fault(
                        key + " \"" + text.replaceAll("\\p{Cntrl}", "?") + "\" is not valid: " + e.getMessage(), cure);
            }
        });
    }

    /** Reads a constant of the enum, in any case and with - or _ between its words. */
    public <E extends Enum<E>> Optional<E> choice(Class<E> type) {
        return choice(List.of(type.getEnumConstants()), Words::of);
    }

    /** Reads one of the options. {@code wordOf} returns an option's name in lower case, with - between its words. */
    public <T> Optional<T> choice(List<T> options, Function<T, String> wordOf) {
        Map<String, T> byWord = new LinkedHashMap<>();
        for (T option : options) byWord.put(wordOf.apply(option), option);
        return text().flatMap(text -> Optional.ofNullable(
                        byWord.get(text.toLowerCase(Locale.ROOT).replace('_', '-')))
                .or(() -> fault(
                        key + " cannot be \"" + text + "\"", Spelling.suggest(text, byWord.keySet(), "Use one of"))));
    }

    /** Returns the exact text, with any white space. No error quotes it. */
    public Optional<Secret> secret() {
        return text().map(stripped -> new Secret(value.atKey("it").getString("it")));
    }

    /** Reads a bearer token. It must fit in an Authorization header, and be too long to guess. */
    public Optional<Secret> token() {
        return text().flatMap(
                        text -> text.matches("[\\w.~+/-]{16,512}=*") ? Optional.of(new Secret(text)) : notAToken(text));
    }

    private Optional<Secret> notAToken(String text) {
        String rule = "a token is 16 or more letters, digits and ._~+/-";
        if (text.matches("(?s).*[ ,].*")) {
            return fault(
                    rule + ", but this has a space or a comma",
                    "Leave out the word Bearer, and put a comma between tokens that each have their own quotes.");
        }
        return text.matches("(?s).*\\p{C}.*")
                ? fault(rule + ", but this has an invisible character", "Type it again instead of pasting it.")
                : fault(rule, "Make one with: openssl rand -hex 24");
    }

    /** Reads a path. A relative path starts at the folder of the file in which it is written. */
    public Optional<Path> file() {
        return parsed(text -> Path.of(origin.file()).resolveSibling(text), "Name a file.");
    }

    /** Returns a hash that ignores layout, upper and lower case, and the keys in {@code leftOut}. */
    public String fingerprint(Set<String> leftOut) {
        return UUID.nameUUIDFromBytes(canonical(value, leftOut).getBytes(UTF_8)).toString();
    }

    private static String canonical(ConfigValue part, Set<String> leftOut) {
        if (part instanceof ConfigList list) {
            return list.stream().map(element -> canonical(element, leftOut)).collect(joining(","));
        }
        if (!(part instanceof ConfigObject object)) {
            return String.valueOf(part.unwrapped()).toLowerCase(Locale.ROOT);
        }
        return object.entrySet().stream()
                .filter(entry -> !leftOut.contains(entry.getKey()))
                .map(entry -> entry.getKey() + "=" + canonical(entry.getValue(), leftOut))
                .sorted()
                .collect(joining(";", "{", "}"));
    }

    public Optional<Boolean> onOff() {
        return parsed(
                text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "on", "true", "yes" -> true;
                    case "off", "false", "no" -> false;
                    default -> throw new IllegalArgumentException("it is neither on nor off");
                },
                "Write on or off.");
    }

    public Optional<Integer> integer(int min, int max) {
        return parsed(
                text -> {
                    if (text.matches("0[xX]\\p{XDigit}{1,15}")) return (int) within(Long.decode(text), min, max);
                    if (!text.matches("-?\\d{1,18}")) throw new IllegalArgumentException("it is not a whole number");
                    return (int) within(Long.parseLong(text), min, max);
                },
                "Write a whole number from " + min + " to " + max + ".");
    }

    public Optional<Double> decimal(double min, double max) {
        return parsed(
                text -> {
                    if (!text.matches("-?\\d*\\.?\\d+")) throw new IllegalArgumentException("it is not a number");
                    double number = Double.parseDouble(text);
                    if (number < min || number > max) throw new IllegalArgumentException("it is out of range");
                    return number;
                },
                "Write a number from " + plain(min) + " to " + plain(max) + ", with a point for decimals.");
    }

    /** A time of at least 1 ms. It needs a unit: HOCON would read a bare 60 as milliseconds. */
    public Optional<Duration> duration() {
        return duration(Duration.ofMillis(1));
    }

    public Optional<Duration> duration(Duration shortest) {
        return parsed(
                text -> {
                    if (text.equals("0") && shortest.isZero()) return Duration.ZERO;
                    Duration time = Quantities.duration(text);
                    if (time.compareTo(shortest) < 0 || time.compareTo(LONGEST) > 0) {
                        throw new IllegalArgumentException(
                                "it must be from " + shortest.toMillis() + " ms to 365 days");
                    }
                    return time;
                },
                "Write a time with its unit, such as 500ms, 10s, 5min or 1h.");
    }

    /** Reads a time, or returns empty for {@code off}. */
    public Optional<Duration> durationOrOff() {
        return text().filter(text -> !text.matches("(?i)off|no|false")).flatMap(text -> duration());
    }

    public Optional<Long> bytes(long min, long max) {
        return parsed(
                text -> within(Quantities.bytes(text), min, max),
                "Write a size from " + min + " to " + max + " bytes; units such as KiB and MiB are understood.");
    }

    public Optional<Position> position() {
        String cure = "Write latitude and longitude in degrees, as in \"59.4054, 17.9444\".";
        if (value instanceof ConfigList) return fault(key + " is not a list", cure);
        return parsed(
                text -> {
                    Matcher degrees = POSITION.matcher(text);
                    if (!degrees.matches()) {
                        throw new IllegalArgumentException("it is not two numbers with decimal points");
                    }
                    return new Position(Double.parseDouble(degrees.group(1)), Double.parseDouble(degrees.group(2)));
                },
                cure);
    }

    private static long within(long number, long min, long max) {
        if (number < min || number > max) throw new IllegalArgumentException("it is out of range");
        return number;
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
