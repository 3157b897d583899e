package dataswitch.config.directory;

import dataswitch.config.Directory;
import dataswitch.protocol.Subscriber;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects entries. Rows about the same subscriber are merged, as in a sheet with a row for each group. Rows that
 * disagree about a name or a cell are an error.
 */
final class EntryCollector {
    private record Row(int number, Directory.Entry entry) {}

    private final Map<Directory.Key, Row> rows = new LinkedHashMap<>();
    /** Not keyed by application, because a radio is in the same cell for all applications. */
    private final Map<Subscriber, Row> rowsWithCell = new HashMap<>();
    /** Merged only at the end, so that many rows about one subscriber take linear time. */
    private final Map<Directory.Key, Set<String>> laterGroups = new HashMap<>();

    void add(int number, Directory.Entry entry) throws BadField {
        Row row = new Row(number, entry);
        Row inCell = entry.cell().isPresent() ? rowsWithCell.putIfAbsent(entry.subscriber(), row) : null;
        if (inCell != null && !inCell.entry.cell().equals(entry.cell())) {
            throw new BadField(
                    entry.subscriber() + " is also in row " + inCell.number + ", with cell "
                            + inCell.entry.cell().orElseThrow(),
                    "Give each radio one cell.");
        }
        Directory.Key key = Directory.Key.of(entry);
        Row first = rows.putIfAbsent(key, row);
        if (first == null) return;
        Directory.Entry earlier = first.entry;
        if (!earlier.name().isEmpty()
                && !entry.name().isEmpty()
                && !earlier.name().equals(entry.name())) {
            throw new BadField(
                    entry.subscriber() + " is also in row " + first.number + ", as " + Fields.quoted(earlier.name()),
                    "Remove one of the rows, or correct its subscriber.");
        }
        Row named = earlier.name().isEmpty() ? row : first;
        rows.put(
                key,
                new Row(
                        named.number,
                        new Directory.Entry(
                                entry.subscriber(),
                                named.entry.name(),
                                earlier.groups(),
                                entry.application(),
                                earlier.cell().or(entry::cell))));
        laterGroups
                .computeIfAbsent(key, it -> new LinkedHashSet<>(earlier.groups()))
                .addAll(entry.groups());
    }

    int size() {
        return rows.size();
    }

    Directory directory() {
        List<Directory.Entry> entries = new ArrayList<>(rows.size());
        rows.forEach((key, row) -> {
            Set<String> groups = laterGroups.get(key);
            Directory.Entry entry = row.entry;
            entries.add(
                    groups == null
                            ? entry
                            : new Directory.Entry(
                                    entry.subscriber(),
                                    entry.name(),
                                    List.copyOf(groups),
                                    entry.application(),
                                    entry.cell()));
        });
        return new Directory(entries);
    }
}
