package dataswitch.config.directory;

import dataswitch.config.Directory;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Looks up the members of {@code @group} for the patterns of a configuration, and reports a group that has none. */
public final class Groups {
    static final Groups NO_DIRECTORY = new Groups(State.ABSENT, Directory.EMPTY, Set.of());

    /** How much of the directory could be read. */
    enum State {
        ABSENT,
        UNREADABLE,
        SOME_ROWS,
        ALL_ROWS
    }

    private final State state;
    private final Directory directory;
    private final Set<String> ofFaultyRows;
    private final Map<String, List<Directory.Entry>> byName = new HashMap<>();

    Groups(State state, Directory directory, Set<String> ofFaultyRows) {
        this.state = state;
        this.directory = directory;
        this.ofFaultyRows = ofFaultyRows;
        for (Directory.Entry entry : directory.entries()) {
            entry.groups()
                    .forEach(name -> byName.computeIfAbsent(name, key -> new ArrayList<>())
                            .add(entry));
        }
    }

    /** Adds an application's own rows. They replace that application's rows here, except for a radio's cell. */
    Groups with(Groups own) {
        Map<Directory.Key, Directory.Entry> entries = new LinkedHashMap<>();
        directory.entries().forEach(entry -> entries.put(Directory.Key.of(entry), entry));
        own.directory
                .entries()
                .forEach(entry -> entries.merge(
                        Directory.Key.of(entry),
                        entry,
                        (ours, theirs) -> new Directory.Entry(
                                theirs.subscriber(),
                                theirs.name(),
                                theirs.groups(),
                                theirs.application(),
                                ours.cell())));
        Set<String> faulty = new HashSet<>(ofFaultyRows);
        faulty.addAll(own.ofFaultyRows);
        return new Groups(isComplete() ? own.state : state, new Directory(List.copyOf(entries.values())), faulty);
    }

    /** A name has no dot, star or @, which would make it look like a mail domain or a wildcard. */
    public static boolean isName(String text) {
        return !text.isEmpty() && text.chars().noneMatch(c -> c == '.' || c == '*' || c == '@');
    }

    /** Returns the canonical name of a group, which may be written with or without its @. */
    public static String nameOf(String written) {
        String bare = written.startsWith("@") ? written.substring(1) : written;
        return Normalizer.normalize(bare.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
    }

    public Directory directory() {
        return directory;
    }

    public boolean hasDirectory() {
        return state != State.ABSENT;
    }

    /** Returns false if errors kept some rows out of the directory. */
    public boolean isComplete() {
        return state == State.ABSENT || state == State.ALL_ROWS;
    }

    /**
     * Returns the group's members on a service, as one application sees them. If there are none, it reports an error
     * {@code at} that value.
     */
    public Optional<List<Subscriber>> members(Value at, String written, String application, Service service) {
        Predicate<Directory.Entry> visible =
                entry -> directory.find(application, entry.subscriber()).equals(Optional.of(entry));
        return lookUp(at, nameOf(written), visible, service, " for " + application);
    }

    /** Returns the group's radios for a cell. All applications share a cell, so all their rows count. */
    public Optional<List<Subscriber>> radiosOfAllApplications(Value at, String written) {
        return lookUp(at, nameOf(written), entry -> true, Service.SDS, "");
    }

    /**
     * Returns the group's IP addresses for a link. Only rows without an application count: an application may keep its
     * own rows, and must not be able to open a link that all applications share.
     */
    public Optional<List<Subscriber>> sharedHosts(Value at, String written) {
        return lookUp(
                at, nameOf(written), entry -> entry.application().isEmpty(), Service.TCP, " for all applications");
    }

    private Optional<List<Subscriber>> lookUp(
            Value at, String name, Predicate<Directory.Entry> visible, Service service, String forWhom) {
        if (state == State.ABSENT) {
            return at.fault(
                    "@" + name + " is a group, but there is no directory",
                    "Add directory = \"fleet.csv\" to the dataswitch block.");
        }
        List<Directory.Entry> rows = byName.getOrDefault(name, List.of());
        List<Subscriber> members = rows.stream()
                .filter(visible)
                .map(Directory.Entry::subscriber)
                .filter(service::has)
                .toList();
        if (!members.isEmpty()) return Optional.of(members);
        // The cause is an error in the directory, which has been reported already.
        if (state == State.UNREADABLE || ofFaultyRows.contains(name)) return Optional.empty();
        if (rows.stream().anyMatch(visible)) {
            return at.fault(
                    "group @" + name + " has no member on " + service + forWhom,
                    "Add one to the directory, or check the service of its rows.");
        }
        return at.fault(
                "the directory has no group @" + name + forWhom,
                rows.isEmpty()
                        ? suggestion(name, visible)
                        : "Its rows are for other applications: check their application column.");
    }

    private String suggestion(String name, Predicate<Directory.Entry> visible) {
        if (name.contains(" ")) {
            return "A space separates groups: write " + name.replace(' ', '-') + " here and in the directory.";
        }
        List<String> known = byName.entrySet().stream()
                .filter(group -> group.getValue().stream().anyMatch(visible))
                .map(group -> "@" + group.getKey())
                .sorted()
                .toList();
        return NameMatcher.suggest("@" + name, known, "The groups");
    }
}
