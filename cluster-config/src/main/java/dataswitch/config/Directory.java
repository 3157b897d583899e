package dataswitch.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.UUID;

/** The subscribers' names, groups and cells, from the operator's spreadsheet. */
public final class Directory {
    public static final Directory EMPTY = new Directory(List.of());

    /**
     * One subscriber.
     *
     * @param name empty if the row gives none
     * @param groups in lower case, without the @
     * @param application absent if the row is for every application
     */
    public record Entry(
            Subscriber subscriber,
            String name,
            List<String> groups,
            Optional<String> application,
            Optional<String> cell) {}

    /** Identifies an entry: no two entries have the same key. */
    public record Key(Optional<String> application, Subscriber subscriber) {
        public static Key of(Entry entry) {
            return new Key(entry.application(), entry.subscriber());
        }
    }

    private final List<Entry> entries;
    // Not Map.copyOf: its linear probing is slow on the consecutive numbers of a fleet.
    private final Map<Key, Entry> byKey = new HashMap<>();

    public Directory(List<Entry> entries) {
        this.entries = List.copyOf(entries);
        entries.forEach(entry -> byKey.put(Key.of(entry), entry));
    }

    /** Returns the entries in the order of the file. */
    public List<Entry> entries() {
        return entries;
    }

    /** Returns the application's own entry, or else the shared entry. It never returns another application's entry. */
    public Optional<Entry> find(String application, Subscriber subscriber) {
        Entry own = byKey.get(new Key(Optional.of(application), subscriber));
        return Optional.ofNullable(own != null ? own : byKey.get(new Key(Optional.empty(), subscriber)));
    }

    /** Returns a hash of the entries that does not depend on how the file was sorted or saved. */
    public String fingerprint() {
        String canonical = entries.stream()
                .map(entry -> String.join(
                        "\t",
                        Service.of(entry.subscriber()).name(),
                        entry.subscriber().toString(),
                        entry.name(),
                        String.join(" ", new TreeSet<>(entry.groups())),
                        entry.application().orElse(""),
                        entry.cell().orElse("")))
                .sorted()
                .collect(joining("\n"));
        return UUID.nameUUIDFromBytes(canonical.getBytes(UTF_8)).toString();
    }
}
