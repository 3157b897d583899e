package dataswitch.actors.mlp;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An element, known by its local name. It has either text or children. */
record Xml(String name, Map<String, String> attributes, String text, List<Xml> children) {
    static Xml of(String name, Xml... children) {
        return of(name, List.of(children));
    }

    static Xml of(String name, List<Xml> children) {
        return new Xml(name, Map.of(), "", children);
    }

    static Xml text(String name, String text) {
        return new Xml(name, Map.of(), text, List.of());
    }

    Xml with(String attribute, String value) {
        Map<String, String> all = new TreeMap<>(attributes);
        all.put(attribute, value);
        return new Xml(name, all, text, children);
    }

    /** The first element at the end of this path. */
    Optional<Xml> find(String... path) {
        Optional<Xml> found = Optional.of(this);
        for (String step : path) {
            found = found.flatMap(parent -> parent.all(step).findFirst());
        }
        return found;
    }

    Xml require(String... path) {
        return find(path)
                .orElseThrow(() -> MlpResultCode.SYNTAX_ERROR.because(name + " has no " + String.join("/", path)));
    }

    Stream<Xml> all(String childName) {
        return children.stream().filter(child -> child.name.equals(childName));
    }

    Optional<String> attribute(String key) {
        return Optional.ofNullable(attributes.get(key));
    }

    /** The first of the allowed values is the default. */
    String choice(String key, String... allowed) {
        String value = attribute(key).orElse(allowed[0]).strip().toUpperCase(Locale.ROOT);
        if (List.of(allowed).contains(value)) return value;
        throw MlpResultCode.INVALID_PROTOCOL_ELEMENT_ATTRIBUTE_VALUE.because(name + " " + key);
    }
}
