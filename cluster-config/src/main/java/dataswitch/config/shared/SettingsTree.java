package dataswitch.config.shared;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.hocon.HoconFile;
import dataswitch.config.hocon.HoconOutline;
import dataswitch.config.hocon.NodeValues;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a shared text, without any node's values: each {@code ${NAME}} stands for itself. So it can be shown
 * to anyone who may see the text.
 */
public final class SettingsTree {
    /** A file that the text names, and the line that does. */
    record FileName(String name, int line) {}

    private final ConfigObject root;

    private SettingsTree(ConfigObject root) {
        this.root = root;
    }

    /** {@code name} stands for the text in errors. */
    public static SettingsTree of(String name, String text) throws InvalidConfiguration {
        Path path = Path.of(name);
        Set<String> defined = HoconFile.readWithoutValues(path, text).keySet();
        StringBuilder names = new StringBuilder();
        new HoconOutline(text)
                .substitutions().stream()
                        .filter(it -> !defined.contains(it.firstKey()))
                        .map(HoconOutline.Substitution::name)
                        .distinct()
                        .forEach(variable -> names.append('\n')
                                .append(variable)
                                .append(" = ")
                                .append(ConfigUtil.quoteString("${" + variable + "}")));
        ConfigObject all;
        try {
            all = HoconFile.readWithoutValues(path, text + names);
        } catch (InvalidConfiguration blockOrListOfNode) {
            all = HoconFile.readWithoutValues(path, text);
        }
        return new SettingsTree(
                child(all, NodeValues.ROOT) instanceof ConfigObject block
                        ? block
                        : ConfigFactory.empty().root());
    }

    private static @Nullable ConfigValue child(@Nullable ConfigValue block, String key) {
        try {
            return block instanceof ConfigObject object ? object.get(key) : null;
        } catch (ConfigException.NotResolved e) {
            return null;
        }
    }

    private static Set<String> keysOf(@Nullable ConfigValue block) {
        try {
            return block instanceof ConfigObject object ? new TreeSet<>(object.keySet()) : Set.of();
        } catch (ConfigException.NotResolved e) {
            return Set.of();
        }
    }

    public Set<String> applications() {
        return keysOf(child(root, "applications"));
    }

    List<FileName> fileNames() {
        ConfigValue directory = child(root, "directory");
        List<@Nullable ConfigValue> names = new ArrayList<>();
        names.add(directory instanceof ConfigObject ? child(directory, "file") : directory);
        for (String application : applications()) {
            ConfigValue geofences =
                    child(child(child(child(root, "applications"), application), "locations"), "geofences");
            if (geofences instanceof ConfigList list) names.addAll(list);
            else names.add(geofences);
        }
        List<FileName> found = new ArrayList<>();
        for (ConfigValue name : names) {
            if (name == null
                    || name instanceof ConfigObject
                    || name instanceof ConfigList
                    || textOf(name).contains("${")) {
                continue;
            }
            found.add(new FileName(textOf(name).strip(), name.origin().lineNumber()));
        }
        return found;
    }

    /**
     * Returns every single setting by its path. A list is one setting, with a text for each element. A single value
     * counts as a list of one.
     */
    Map<List<String>, List<String>> settings() {
        Map<List<String>, List<String>> settings = new LinkedHashMap<>();
        NodeValues.SHARED_KEYS.forEach(key -> addSettings(List.of(key), child(root, key), settings));
        return settings;
    }

    private static void addSettings(
            List<String> path, @Nullable ConfigValue value, Map<List<String>, List<String>> into) {
        if (value == null) return;
        for (String key : keysOf(value)) {
            addSettings(Stream.concat(path.stream(), Stream.of(key)).toList(), child(value, key), into);
        }
        if (keysOf(value).isEmpty()) {
            into.put(
                    path,
                    value instanceof ConfigList list
                            ? list.stream().map(SettingsTree::textOf).toList()
                            : List.of(textOf(value)));
        }
    }

    private static String textOf(ConfigValue value) {
        if (value instanceof ConfigList list) {
            return list.stream().map(SettingsTree::textOf).collect(joining(", "));
        }
        if (!keysOf(value).isEmpty()) {
            return keysOf(value).stream()
                    .map(key -> key + " "
                            + Optional.ofNullable(child(value, key))
                                    .map(SettingsTree::textOf)
                                    .orElse(""))
                    .collect(joining(" "));
        }
        try {
            return String.valueOf(value.unwrapped());
        } catch (ConfigException.NotResolved e) {
            return value.render(ConfigRenderOptions.concise());
        }
    }
}
