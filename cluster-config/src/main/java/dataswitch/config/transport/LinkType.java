package dataswitch.config.transport;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * One value of a link's {@code type}.
 *
 * @param reader gets the link's name and block, and returns empty if an error leaves the link unusable
 * @param hint how to recognise a link of this type whose {@code type} is missing or misspelt
 */
public record LinkType(String name, BiFunction<String, Section, Optional<LinkSettings>> reader, Optional<Hint> hint) {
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
        this(name, reader, Optional.empty());
    }

    public LinkType suggestedBy(String key, Strength strength) {
        return new LinkType(name, reader, Optional.of(new Hint(key, strength)));
    }
}
