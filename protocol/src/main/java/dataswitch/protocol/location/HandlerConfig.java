package dataswitch.protocol.location;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** The {@code handler-settings} of one gateway. It remembers which keys the handler has asked for. */
public final class HandlerConfig {
    /** A setting is missing or wrong. {@code check} shows the problem at the setting's line. */
    public static final class Invalid extends IllegalArgumentException {
        private static final long serialVersionUID = 1;
        private final String key;

        /** The {@code problem} reads like "it is not a number", and must not quote a secret. */
        public Invalid(String key, String problem) {
            super(problem);
            this.key = key;
        }

        public String key() {
            return key;
        }
    }

    private final Map<String, List<String>> values;
    private final Set<String> asked = ConcurrentHashMap.newKeySet();

    /** A single value is a list of one. */
    public HandlerConfig(Map<String, List<String>> values) {
        this.values = Map.copyOf(values);
    }

    /** Returns the elements of a list, which is empty if the key is absent. */
    public List<String> list(String key) {
        asked.add(key);
        return values.getOrDefault(key, List.of());
    }

    public Optional<String> text(String key) {
        List<String> elements = list(key);
        if (elements.size() > 1) throw new Invalid(key, "it must be a single value");
        return elements.stream().findFirst();
    }

    public String require(String key) {
        return text(key).orElseThrow(() -> new Invalid(key, "the handler needs it"));
    }

    public Optional<Integer> integer(String key, int min, int max) {
        return text(key).map(text -> {
            if (text.matches("-?\\d{1,18}") && Long.parseLong(text) >= min && Long.parseLong(text) <= max) {
                return Integer.valueOf(text);
            }
            throw new Invalid(key, "it is not a whole number from " + min + " to " + max);
        });
    }

    public Set<String> askedKeys() {
        return new TreeSet<>(asked);
    }
}
