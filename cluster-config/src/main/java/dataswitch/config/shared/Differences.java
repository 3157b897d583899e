package dataswitch.config.shared;

import static java.util.stream.Collectors.joining;

import dataswitch.config.directory.SheetText;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.protocol.Bytes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Says in an operator's terms how two versions differ, in one sentence for each change. */
public final class Differences {
    private static final int MAX_LISTED = 5;
    private static final int MAX_LINES = 1000;

    /** What a setting belongs to, such as a gateway, and the rest of its path. */
    private record Place(String owner, String key) {
        static Place of(List<String> path) {
            if (path.size() > 3
                    && path.get(0).equals("applications")
                    && Set.of("gateways", "clients", "mlp-clients").contains(path.get(2))) {
                String kind = path.get(2).equals("mlp-clients") ? "MLP client" : singular(path.get(2));
                return new Place(kind + " " + path.get(3) + " of " + path.get(1), rest(path, 4));
            }
            if (path.size() > 1 && !path.get(0).equals("directory")) {
                return new Place(singular(path.get(0)) + " " + path.get(1), rest(path, 2));
            }
            return new Place("the switch", rest(path, 0));
        }

        private static String singular(String key) {
            return key.substring(0, key.length() - 1);
        }

        private static String rest(List<String> path, int from) {
            return String.join(".", path.subList(from, path.size()));
        }
    }

    private final List<String> lines = new ArrayList<>();

    private Differences() {}

    public static List<String> between(SharedConfig before, SharedConfig after) throws InvalidConfiguration {
        Differences found = new Differences();
        SettingsTree earlier = SettingsTree.of("before", before.text());
        SettingsTree later = SettingsTree.of("after", after.text());
        found.compareOwners(byOwner(earlier), byOwner(later));
        found.compareFiles(before.files(), after.files(), name -> "file " + name);
        found.compareFiles(before.ownSheets(), after.ownSheets(), name -> "the own directory of " + name);
        int rest = found.lines.size() - MAX_LINES;
        return Stream.concat(
                        found.lines.stream().limit(MAX_LINES),
                        rest > 0 ? Stream.of(rest + " more changes are not shown") : Stream.empty())
                .toList();
    }

    private static Map<String, Map<String, List<String>>> byOwner(SettingsTree tree) {
        Map<String, Map<String, List<String>>> owners =
                new LinkedHashMap<>(Map.of("the switch", new LinkedHashMap<>()));
        tree.applications().forEach(name -> owners.put("application " + name, new LinkedHashMap<>()));
        tree.settings().forEach((path, value) -> {
            Place place = Place.of(path);
            Map<String, List<String>> settings = owners.computeIfAbsent(place.owner, first -> new LinkedHashMap<>());
            if (!value.equals(List.of("{}"))) settings.put(place.key, value);
        });
        return owners;
    }

    private void compareOwners(
            Map<String, Map<String, List<String>>> before, Map<String, Map<String, List<String>>> after) {
        for (String owner : union(before.keySet(), after.keySet())) {
            Map<String, List<String>> earlier = before.get(owner);
            Map<String, List<String>> later = after.get(owner);
            if (later == null) {
                lines.add(owner + " is removed");
            } else if (earlier == null) {
                lines.add(owner + " is added"
                        + later.entrySet().stream()
                                .filter(it -> !it.getKey().equals("routes"))
                                .map(it -> ", " + it.getKey() + " = " + listed(it.getValue()))
                                .collect(joining()));
                later.getOrDefault("routes", List.of())
                        .forEach(route -> lines.add(owner + ": a route is added, " + route));
            } else {
                union(earlier.keySet(), later.keySet())
                        .forEach(key -> compare(
                                owner, key, earlier.getOrDefault(key, List.of()), later.getOrDefault(key, List.of())));
            }
        }
    }

    private void compare(String owner, String key, List<String> before, List<String> after) {
        List<String> removed = without(before, after);
        List<String> added = without(after, before);
        if (before.equals(after)) return;
        if (key.equals("routes")) {
            removed.forEach(route -> lines.add(owner + ": a route is removed, " + route));
            added.forEach(route -> lines.add(owner + ": a route is added, " + route));
        } else if (before.isEmpty() || after.isEmpty()) {
            lines.add(owner + ": " + key
                    + (after.isEmpty()
                            ? " is no longer set, and was " + listed(before)
                            : " is set to " + listed(after)));
        } else if (removed.size() == before.size() || (removed.isEmpty() && added.isEmpty())) {
            lines.add(owner + ": " + key + " changes from " + listed(before) + " to " + listed(after));
        } else {
            if (!added.isEmpty()) lines.add(owner + ": " + key + " gains " + listed(added));
            if (!removed.isEmpty()) lines.add(owner + ": " + key + " loses " + listed(removed));
        }
    }

    private void compareFiles(Map<String, Bytes> before, Map<String, Bytes> after, UnaryOperator<String> title) {
        for (String name : union(before.keySet(), after.keySet())) {
            Bytes earlier = before.getOrDefault(name, Bytes.EMPTY);
            Bytes later = after.getOrDefault(name, Bytes.EMPTY);
            if (earlier.equals(later)) continue;
            if (earlier.isEmpty() || later.isEmpty()) {
                lines.add(title.apply(name) + (later.isEmpty() ? " is removed" : " is added"));
            } else {
                List<String> added = without(linesOf(later), linesOf(earlier));
                List<String> removed = without(linesOf(earlier), linesOf(later));
                lines.add(title.apply(name) + " changes" + (added.isEmpty() ? "" : ". New lines: " + listed(added))
                        + (removed.isEmpty() ? "" : ". Lines that go: " + listed(removed)));
            }
        }
    }

    private static List<String> linesOf(Bytes file) {
        return file.text(SheetText.charsetOf(file))
                .replace("\uFEFF", "")
                .lines()
                .map(line -> '"' + (line.length() > 80 ? line.substring(0, 80) + "..." : line) + '"')
                .toList();
    }

    private static List<String> without(List<String> all, List<String> others) {
        Set<String> known = new HashSet<>(others);
        return all.stream().filter(it -> !known.contains(it)).toList();
    }

    private static List<String> union(Set<String> first, Set<String> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }

    private static String listed(List<String> values) {
        int rest = values.size() - MAX_LISTED;
        return values.stream().limit(MAX_LISTED).collect(joining(", ")) + (rest > 0 ? " and " + rest + " more" : "");
    }
}
