package dataswitch.config.read;

import dataswitch.config.LinkSettings;
import dataswitch.config.hocon.Section;
import dataswitch.config.hocon.Value;
import dataswitch.config.plugin.Plugins;
import dataswitch.config.transport.LinkType;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Reads one entry of {@code links}, with the reader of its type. */
final class LinkReader {
    private static final List<LinkType> TYPES = Transports.linkTypes();

    private LinkReader() {}

    static Optional<LinkSettings> read(Value entry, GroupExpansion groups, Plugins plugins) {
        if (!entry.key().matches("[\\p{L}\\d][\\p{L}\\d_-]*")) {
            return entry.fault("\"" + entry.key() + "\" is not a name for a link", "Use letters, digits, - and _.");
        }
        return entry.section().map(groups::inLink).flatMap(link -> read(entry.key(), link, plugins));
    }

    static Optional<LinkSettings> read(String name, Section link, Plugins plugins) {
        Optional<LinkType> type = link.require(
                        "type", "type = " + likeliestType(link).name())
                .flatMap(it -> it.choice(TYPES, LinkType::name));
        if (type.isEmpty()) {
            link.rejectMisspellingsOf("type");
            return Optional.empty();
        }
        Optional<LinkSettings> settings = type.get().reader().read(name, link, plugins);
        link.rejectUnknownKeys();
        return settings;
    }

    /** Among equally likely types, the first that is registered. */
    private static LinkType likeliestType(Section link) {
        return TYPES.stream()
                .filter(type -> type.hint().filter(hint -> link.has(hint.key())).isPresent())
                .max(Comparator.comparing(type -> type.hint().orElseThrow().strength()))
                .orElse(TYPES.get(0));
    }
}
