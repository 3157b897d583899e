package dataswitch.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a node itself gives to the {@code ${...}} of a shared configuration: the variables and secrets of its own file,
 * and its environment. Each such value has its name as its origin, by which an error knows that it must not quote the
 * value.
 */
public final class NodeValues {
    /** {@code ${own-file.PATH}} is the secret at that path in the node's own file. */
    public static final String OWN_FILE = "own-file";

    public static final String ROOT = "dataswitch";
    public static final List<String> SHARED_KEYS = List.of("applications", "links", "cells", "directory");

    /** The keys that each node takes from its own file. */
    public static final Set<String> NODE_KEYS = Set.of(
            "admin",
            "air",
            "client-api",
            "cluster",
            "config",
            "data-dir",
            "journal",
            "mlp",
            "node",
            "plugins",
            "recording",
            "store",
            "usage");

    private static final Pattern MARK = Pattern.compile("\\$\\{[^}]*}");

    /** A shorter value would also be found by chance in an error's own words. */
    private static final int SHORTEST_HIDDEN = 6;

    private final Config own;
    private final Map<String, String> namesByValue =
            new TreeMap<>(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    NodeValues(Config own) {
        this.own = own;
    }

    /** Returns the first {@code ${NAME}} from which the value came, if it came from the node. */
    static Optional<String> sourceOf(ConfigValue value) {
        String origin = value.origin().description();
        return origin.contains("${")
                ? MARK.matcher(origin).results().map(MatchResult::group).findFirst()
                : Optional.empty();
    }

    /**
     * Whether the node's file has a plain value of this name. Such a variable is the node's own, whatever a shared text
     * says.
     */
    public boolean hasVariable(String name) {
        ConfigValue value = own.root().get(name);
        return value != null && !(value instanceof ConfigObject) && !(value instanceof ConfigList);
    }

    /** Whether the node's file has this very value, which is written in HOCON, at this path. */
    public boolean has(List<String> path, String written) {
        try {
            return ConfigFactory.parseString("it = " + written)
                    .getValue("it")
                    .unwrapped()
                    .toString()
                    .equals(own.getValue(ConfigUtil.joinPath(path)).unwrapped().toString());
        } catch (ConfigException absentOrUnresolved) {
            return false;
        }
    }

    /** Returns the text with the node's values beside it, ready to be resolved. */
    Config addTo(Config shared, List<HoconOutline.Substitution> substitutions) {
        Config all = shared;
        for (HoconOutline.Substitution substitution : Set.copyOf(substitutions.stream()
                .map(it -> new HoconOutline.Substitution(List.of(), it.name()))
                .toList())) {
            String first = substitution.firstKey();
            if (first.equals(ROOT) || (shared.root().keySet().contains(first) && !hasVariable(first))) continue;
            Object value = valueOf(substitution);
            if (value == null) continue;
            String mark = "${" + substitution.name() + "}";
            namesByValue.put(value.toString().strip(), mark);
            all = ConfigValueFactory.fromAnyRef(value, mark)
                    .atPath(substitution.name())
                    .withFallback(all);
        }
        return all;
    }

    /** The result is what the library calls an unwrapped value: a text, a number, or a list or map of them. */
    private @Nullable Object valueOf(HoconOutline.Substitution substitution) {
        List<String> path = ConfigUtil.splitPath(substitution.name());
        if (!substitution.firstKey().equals(OWN_FILE)) {
            return own.hasPath(substitution.name())
                    ? own.getValue(substitution.name()).unwrapped()
                    : System.getenv(String.join(".", path));
        }
        List<String> inFile = path.subList(1, path.size());
        if (inFile.size() < 2 || (inFile.get(0).equals(ROOT) && !SHARED_KEYS.contains(inFile.get(1)))) return null;
        return own.hasPath(ConfigUtil.joinPath(inFile))
                ? own.getValue(ConfigUtil.joinPath(inFile)).unwrapped()
                : null;
    }

    /** Returns a resolved shared text with the node's own keys in its {@code dataswitch} block. */
    ConfigObject withNodeKeys(ConfigObject shared) {
        if (!(shared.get(ROOT) instanceof ConfigObject block)
                || !(own.root().get(ROOT) instanceof ConfigObject ownBlock)) {
            return shared;
        }
        ConfigObject merged = block;
        for (String key : NODE_KEYS) {
            ConfigValue value = ownBlock.get(key);
            merged = value == null ? merged.withoutKey(key) : merged.withValue(key, value);
        }
        return shared.withValue(ROOT, merged);
    }

    /** Adds an error for each secret that has not come from the node. */
    static void rejectWrittenSecrets(ConfigValue value, String path, List<ConfigError> errors) {
        if (value instanceof ConfigObject block) {
            block.forEach((key, inner) -> rejectWrittenSecrets(inner, path.isEmpty() ? key : path + "." + key, errors));
        } else if (value instanceof ConfigList list) {
            list.forEach(element -> rejectWrittenSecrets(element, path, errors));
        } else if (SecretRedactor.isSecret(path)
                && value.unwrapped() != null
                && sourceOf(value).isEmpty()) {
            errors.add(writtenSecret(Section.originOf(value.origin())));
        }
    }

    public static ConfigError writtenSecret(SourceLocation origin) {
        return new ConfigError(
                origin,
                "a secret is written out, and the shared configuration keeps no secrets",
                "Write ${NAME}, and set NAME in each node's own file or environment.");
    }

    /** A second guard, for an error about one setting that quotes another. */
    public ConfigError hideIn(ConfigError error) {
        return new ConfigError(
                new SourceLocation(hideIn(error.origin().file()), error.origin().line()),
                hideIn(error.problem()),
                hideIn(error.cure()));
    }

    private String hideIn(String text) {
        String hidden = text;
        for (Map.Entry<String, String> value : namesByValue.entrySet()) {
            if (value.getKey().length() < SHORTEST_HIDDEN) continue;
            hidden = Pattern.compile(value.getKey(), Pattern.LITERAL | Pattern.CASE_INSENSITIVE)
                    .matcher(hidden)
                    .replaceAll(Matcher.quoteReplacement(value.getValue()));
        }
        return hidden;
    }
}
