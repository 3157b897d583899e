package dataswitch.config.read;

import dataswitch.config.Directory;
import dataswitch.config.directory.Groups;
import dataswitch.config.hocon.Value;
import dataswitch.protocol.Service;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.SubscriberSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides which radios each cell has: the radios in its {@code radios}, and those that the directory puts in it. */
final class CellRadios {
    private final Groups groups;
    private final Map<Subscriber, String> placed = new HashMap<>();
    private final Map<String, List<Subscriber>> placedByCell = new HashMap<>();
    private final Map<String, SubscriberSet> listedByCell = new LinkedHashMap<>();

    CellRadios(Groups groups) {
        this.groups = groups;
        for (Directory.Entry entry : groups.directory().entries()) {
            entry.cell().ifPresent(cell -> {
                placed.put(entry.subscriber(), cell);
                placedByCell.computeIfAbsent(cell, key -> new ArrayList<>()).add(entry.subscriber());
            });
        }
    }

    /** Also true if some rows have errors, because one of those rows may name the cell. */
    boolean mayHaveRows(String cell) {
        return placedByCell.containsKey(cell) || !groups.isComplete();
    }

    SubscriberSet read(Value cell, Optional<Value> radios) {
        List<SubscriberPattern> patterns = new ArrayList<>();
        radios.flatMap(it -> PatternList.read(it, Service.SDS::pattern, Service.SDS, groups.hasDirectory()))
                .ifPresent(list -> {
                    list.patterns().forEach(pattern -> rejectIfPlacedElsewhere(cell, pattern));
                    patterns.addAll(list.patterns());
                    list.groups().forEach(group -> patterns.addAll(unplacedMembers(group)));
                });
        rejectOverlap(cell, new SubscriberSet(patterns, placed.keySet()));
        patterns.addAll(PatternList.exactly(placedByCell.getOrDefault(cell.key(), List.of())));
        return new SubscriberSet(patterns, placed.keySet());
    }

    private List<SubscriberPattern> unplacedMembers(PatternList.Group group) {
        return PatternList.exactly(
                groups.radiosOfAllApplications(group.value(), group.text()).orElse(List.of()).stream()
                        .filter(radio -> !placed.containsKey(radio))
                        .toList());
    }

    /**
     * A directory row overrides a range or a group. But a radio that is listed singly in another cell is a conflict.
     */
    private void rejectIfPlacedElsewhere(Value cell, SubscriberPattern pattern) {
        if (!(pattern instanceof SubscriberPattern.Exact exact)) return;
        String other = placed.get(exact.subscriber());
        if (other != null && !other.equals(cell.key())) {
            cell.fault(
                    "cell " + cell.key() + " lists radio " + exact.subscriber() + ", which the directory puts in "
                            + other,
                    "List each radio in one cell.");
        }
    }

    private void rejectOverlap(Value cell, SubscriberSet listed) {
        listedByCell.entrySet().stream()
                .filter(other -> other.getValue().overlaps(listed))
                .findFirst()
                .ifPresent(other -> cell.fault(
                        "cells " + other.getKey() + " and " + cell.key() + " list the same radios",
                        "List each radio in one cell."));
        listedByCell.put(cell.key(), listed);
    }
}
