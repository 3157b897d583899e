package dataswitch.config.transport;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.plugin.Plugins;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * One value of a link's {@code type}.
 *
 * @param hint how to recognise a link of this type whose {@code type} is missing, so that the error can suggest it
 */
public record LinkType(String name, Reader reader, Optional<Hint> hint) {
    /** Reads a link's block. Returns empty if an error leaves the link unusable. */
    @FunctionalInterface
    public interface Reader {
        Optional<LinkSettings> read(String name, Section link, Plugins plugins);
    }

    /** A key that suggests the type. If a link has the keys of several types, the strongest hint decides. */
    public record Hint(String key, Strength strength) {}

    /** How strongly a key suggests a type, weakest first. */
    public enum Strength {
        /** Most types have the key. */
        WEAK,
        /** Few types have the key. */
        MEDIUM,
        /** No other type has the key. */
        STRONG
    }

    public LinkType(String name, BiFunction<String, Section, Optional<LinkSettings>> reader) {
        this(name, (linkName, link, plugins) -> reader.apply(linkName, link), Optional.empty());
    }

    public LinkType suggestedBy(String key, Strength strength) {
        return new LinkType(name, reader, Optional.of(new Hint(key, strength)));
    }
}
