package dataswitch.config.hocon;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A block of settings. It remembers which keys were asked for, so that it can name the rest as unknown. */
public final class Section {
    private static final Pattern FIRST_PLACE = Pattern.compile("(?:merge of )?(.*?): (\\d+)(?:-\\d+)?(?:,.*)?");

    /** See {@link NodeValues}. */
    private static final Pattern NODE_VALUE = Pattern.compile("\\$\\{[^}]*},");

    private final Map<String, ConfigValue> values;
    private final SourceLocation origin;
    private final String name;
    private final List<ConfigError> errors;
    private final Set<String> known = new LinkedHashSet<>();

    Section(ConfigObject object, String name, List<ConfigError> errors) {
        this(object, originOf(object.origin()), name, errors);
    }

    Section(Map<String, ConfigValue> values, SourceLocation origin, String name, List<ConfigError> errors) {
        this.values = values;
        this.origin = origin;
        this.name = name;
        this.errors = errors;
    }

    /** The library has the file name only in a description, which lists several places for a merged block. */
    static SourceLocation originOf(ConfigOrigin origin) {
        Matcher place =
                FIRST_PLACE.matcher(NODE_VALUE.matcher(origin.description()).replaceAll(""));
        return place.matches()
                ? new SourceLocation(place.group(1), Integer.parseInt(place.group(2)))
                : new SourceLocation(origin.description(), 0);
    }

    public SourceLocation origin() {
        return origin;
    }

    public Optional<Value> get(String key) {
        known.add(key);
        ConfigValue value = values.get(key);
        if (value == null || value.valueType() == ConfigValueType.NULL) return Optional.empty();
        return Optional.of(new Value(key, value, origin, errors));
    }

    /** Returns this block as if it did not have these keys. */
    public Section without(Collection<String> keys) {
        Map<String, ConfigValue> rest = new HashMap<>(values);
        rest.keySet().removeAll(keys);
        return new Section(rest, origin, name, errors);
    }

    /** Returns this block with each text in the list under {@code key} replaced by any number of texts. */
    public Section replacingTexts(String key, BiFunction<Value, String, List<String>> replacement) {
        ConfigValue list = values.get(key);
        if (list == null || list.valueType() == ConfigValueType.NULL) return this;
        List<ConfigValue> elements = new ArrayList<>();
        for (ConfigValue element : list instanceof ConfigList all ? all : List.of(list)) {
            if (element.valueType() != ConfigValueType.STRING) {
                elements.add(element);
                continue;
            }
            Value written = new Value(key, element, origin, errors);
            for (String text : replacement.apply(written, written.text().orElseThrow())) {
                elements.add(ConfigValueFactory.fromAnyRef(text).withOrigin(element.origin()));
            }
        }
        Map<String, ConfigValue> replaced = new HashMap<>(values);
        replaced.put(key, ConfigValueFactory.fromIterable(elements).withOrigin(list.origin()));
        Section result = new Section(replaced, origin, name, errors);
        result.known.addAll(known);
        return result;
    }

    /** Whether the key is present. Unlike {@link #get}, this does not mark the key as known. */
    public boolean has(String key) {
        return values.containsKey(key);
    }

    /** As {@link #get}, but if the key does not apply, its presence is an error with this reason. */
    public Optional<Value> only(boolean applies, String key, String reason) {
        return applies
                ? get(key)
                : get(key).flatMap(it -> it.fault(key + " has no effect here: " + reason, "Remove it."));
    }

    /** As {@link #get}, but a missing key is an error, whose cure shows the {@code example}. */
    public Optional<Value> require(String key, String example) {
        Optional<Value> value = get(key);
        // A misspelt key is reported once, as unknown.
        if (value.isEmpty() && misspellingsOf(key).findAny().isEmpty()) {
            String hint = errors instanceof SecretRedactor redactor ? redactor.emptyIncludeHint() : "";
            errors.add(new ConfigError(origin, describe() + " has no " + key + hint, "Add it, as in " + example + "."));
        }
        return value;
    }

    /** The block under {@code key}, which is empty if the key is absent. */
    public Section section(String key) {
        return get(key).flatMap(Value::section).orElseGet(() -> new Section(Map.of(), origin, key, errors));
    }

    /** The entries of a block whose keys are the user's own names, in the order of the file. */
    public List<Value> entries() {
        return values.keySet().stream()
                .sorted()
                .flatMap(key -> get(key).stream())
                .sorted(Comparator.comparingInt(value -> value.origin().line()))
                .toList();
    }

    /** Reports every key that no reader has asked for. */
    public void rejectUnknownKeys() {
        unknownKeys().forEach(this::reject);
    }

    /** For a block whose other keys cannot be judged, because {@code key} does not say what kind of block it is. */
    public void rejectMisspellingsOf(String key) {
        if (!has(key)) misspellingsOf(key).forEach(this::reject);
    }

    private Stream<String> misspellingsOf(String key) {
        return unknownKeys()
                .filter(other -> Spelling.nearest(other, Set.of(key)).isPresent());
    }

    private void reject(String key) {
        String cure = Spelling.suggest(key, known, "The keys here are");
        Value unknown = new Value(key, requireNonNull(values.get(key)), origin, errors);
        if (mayBePartOfSecret(unknown)) {
            unknown.fault(
                    "unknown key in " + describe() + ", which is not repeated here as it may be part of a secret",
                    "Write each secret as key = \"value\". " + cure);
        } else {
            unknown.fault("unknown key \"" + key + "\" in " + describe(), cure);
        }
    }

    /**
     * If the = after a secret's key is missing, the secret becomes part of the key, even of a misspelt key. If a secret
     * has no quotes, a comma in it starts a new key.
     */
    private boolean mayBePartOfSecret(Value unknown) {
        List<String> secretKeys = known.stream()
                .filter(key -> SecretRedactor.isSecret(name + "." + key))
                .toList();
        String key = unknown.key();
        if (SecretRedactor.isSecret(name)) return true;
        if (secretKeys.stream().anyMatch(secret -> startsLike(key, secret))) return true;
        // No setting has a space in its name, so a key with one is most likely a key and its value.
        if (key.matches("(?s).*[\\s\\p{Z}=:].*")) return !known.contains(key.replace(' ', '-'));
        return Spelling.nearest(key, known).isEmpty()
                && errors instanceof SecretRedactor redactor
                && redactor.followsUnquotedSecret(unknown.origin());
    }

    /** Whether the key is a secret's key, perhaps misspelt, with more text after it. */
    private static boolean startsLike(String key, String secretKey) {
        return key.length() > secretKey.length()
                && Spelling.nearest(key.substring(0, secretKey.length()), Set.of(secretKey))
                        .isPresent();
    }

    private Stream<String> unknownKeys() {
        return values.keySet().stream().filter(key -> !known.contains(key));
    }

    private String describe() {
        if (name.isEmpty()) return "the file";
        return name.matches("\\d+") ? "gateway " + name : name;
    }
}
