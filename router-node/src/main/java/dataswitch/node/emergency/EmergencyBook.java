package dataswitch.node.emergency;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.gateway.Alarm;
import dataswitch.actors.location.RadioId;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The emergencies that one node knows, and their rules. It does no I/O, so a socket thread may call it.
 *
 * <p>Two nodes can each raise an emergency for one radio before they hear of each other. Both entries are kept, and are
 * shown and handled as one. So no entry is given up for another, which an operator elsewhere may have just closed.
 */
final class EmergencyBook {
    /** For each application, so that one agency's radios cannot crowd out another's. */
    static final int MAX_ACTIVE = 1000;

    static final int MAX_CLOSED = 2000;
    static final Duration KEEP_CLOSED = Duration.ofDays(30);

    /** Beyond this, a forgotten emergency's row is deleted only after the next start. */
    private static final int MAX_FORGOTTEN = 10_000;

    /** Entries in the order of their last change. {@code upTo} is where the next call goes on. */
    record Changes(List<Emergency> entries, long upTo, boolean more) {}

    /** An emergency that this node has raised. A reopened one follows a closing that had missed a report. */
    record Raised(String id, boolean reopened) {}

    private record Entry(Emergency emergency, long change) {}

    /** One application's entries. {@code active} has each radio's entries by id, and so the earliest first. */
    private record Agency(Map<String, NavigableMap<String, Emergency>> active, NavigableSet<Emergency> closed) {}

    private final String node;
    private final InstantSource clock;
    private final Map<String, Entry> byId = new HashMap<>();
    private final NavigableMap<Long, Emergency> byChange = new TreeMap<>();
    private final Map<String, Agency> byApplication = new HashMap<>();
    private final Set<String> forgotten = new HashSet<>();
    private final List<Raised> raised = new ArrayList<>();
    private @Nullable List<Emergency> cachedActive;
    private long lastChange;

    EmergencyBook(String node, InstantSource clock) {
        this.node = node;
        this.clock = clock;
    }

    /** Raises an emergency, or updates the radio's. Returns false if the application has no room for another. */
    synchronized boolean report(Alarm alarm) {
        Emergency reported = Emergency.of(alarm, node);
        Map<String, NavigableMap<String, Emergency>> active = agencyOf(reported).active;
        NavigableMap<String, Emergency> known = active.get(reported.radio());
        if (known != null) {
            put(known.lastEntry().getValue().repeatedBy(reported));
        } else if (active.size() >= MAX_ACTIVE) {
            return false;
        } else {
            put(reported);
            raised.add(new Raised(reported.id(), false));
        }
        return true;
    }

    /** Merges entries from another node, or from the database. */
    synchronized void merge(List<Emergency> copies) {
        copies.forEach(this::merge);
        forgetOldest();
    }

    private void merge(Emergency copy) {
        Entry entry = byId.get(copy.id());
        if (entry == null) {
            put(copy);
            return;
        }
        Emergency known = entry.emergency;
        put(known.merge(copy));
        copy.reopenedAfter(known).ifPresent(this::merge);
        known.reopenedAfter(copy).ifPresent(next -> {
            merge(next);
            if (next.first().node().equals(node)) raised.add(new Raised(next.id(), true));
        });
    }

    /** Returns the emergency that has this id, or that the entry with this id is part of. */
    synchronized Optional<Emergency> find(String id) {
        return Optional.ofNullable(byId.get(id))
                .map(Entry::emergency)
                .filter(entry -> !entry.hidden())
                .map(entry -> entry.closed() != null ? entry : joined(partsOf(entry)));
    }

    /** Returns false, and changes nothing, unless the emergency is open. */
    synchronized boolean acknowledge(String id, Emergency.Step step) {
        Emergency whole = find(id).orElse(null);
        if (whole == null || whole.state() != Emergency.State.OPEN) return false;
        partsOf(whole).stream()
                .filter(part -> part.acknowledged() == null)
                .forEach(part -> put(part.acknowledgedBy(step)));
        return true;
    }

    /** Returns false, and changes nothing, unless the emergency is acknowledged. */
    synchronized boolean close(String id, Emergency.Step step, Emergency.@Nullable LastFix lastFix) {
        Emergency whole = find(id).orElse(null);
        if (whole == null || whole.state() != Emergency.State.ACKNOWLEDGED) return false;
        partsOf(whole).stream().skip(1).forEach(part -> put(part.hiddenAt(step.timeMs())));
        put(whole.at(lastFix).closedBy(step));
        forgetOldest();
        return true;
    }

    /** Erases the closed emergencies of the units with this name. */
    synchronized void erase(String radio) {
        closed().stream()
                .filter(entry -> entry.radio().equals(radio))
                .forEach(entry -> put(entry.hiddenAt(closedMs(entry))));
    }

    /** The open and acknowledged emergencies, one for each radio. */
    synchronized List<Emergency> active() {
        if (cachedActive == null) {
            cachedActive = byApplication.values().stream()
                    .flatMap(agency -> agency.active.values().stream())
                    .map(parts -> joined(parts.values()))
                    .toList();
        }
        return cachedActive;
    }

    synchronized boolean isActive(RadioId radio) {
        Agency agency = byApplication.get(radio.application());
        return agency != null && agency.active.containsKey(radio.name());
    }

    synchronized List<Emergency> closed() {
        return byApplication.values().stream()
                .flatMap(agency -> agency.closed.stream())
                .filter(entry -> !entry.hidden())
                .toList();
    }

    synchronized Changes changesAfter(long change, int limit) {
        List<Emergency> entries = new ArrayList<>();
        long upTo = change;
        for (Map.Entry<Long, Emergency> changed :
                byChange.tailMap(change, false).entrySet()) {
            if (entries.size() == limit) return new Changes(entries, upTo, true);
            entries.add(changed.getValue());
            upTo = changed.getKey();
        }
        return new Changes(entries, lastChange, false);
    }

    /** Returns what this node has raised since the last call. */
    synchronized List<Raised> takeRaised() {
        List<Raised> taken = List.copyOf(raised);
        raised.clear();
        return taken;
    }

    /** The ids that have left the history, and whose rows are not yet deleted. */
    synchronized List<String> forgotten() {
        return List.copyOf(forgotten);
    }

    synchronized void onDeleted(List<String> ids) {
        ids.forEach(forgotten::remove);
    }

    /** Holds the history to its bounds. */
    synchronized void forgetOldest() {
        long oldestMs = clock.millis() - KEEP_CLOSED.toMillis();
        for (Agency agency : byApplication.values()) {
            while (agency.closed.size() > MAX_CLOSED
                    || (!agency.closed.isEmpty() && closedMs(agency.closed.first()) < oldestMs)) {
                String id = agency.closed.first().id();
                remove(id);
                if (forgotten.size() < MAX_FORGOTTEN) forgotten.add(id);
            }
        }
    }

    private void put(Emergency emergency) {
        Entry known = byId.get(emergency.id());
        if (known != null && known.emergency.equals(emergency)) return;
        remove(emergency.id());
        forgotten.remove(emergency.id());
        byId.put(emergency.id(), new Entry(emergency, ++lastChange));
        byChange.put(lastChange, emergency);
        Agency agency = agencyOf(emergency);
        if (emergency.closed() != null) {
            agency.closed.add(emergency);
        } else {
            agency.active
                    .computeIfAbsent(emergency.radio(), radio -> new TreeMap<>())
                    .put(emergency.id(), emergency);
        }
        cachedActive = null;
    }

    private void remove(String id) {
        Entry entry = byId.remove(id);
        if (entry == null) return;
        byChange.remove(entry.change);
        Agency agency = agencyOf(entry.emergency);
        if (entry.emergency.closed() != null) {
            agency.closed.remove(entry.emergency);
        } else {
            NavigableMap<String, Emergency> parts = requireNonNull(agency.active.get(entry.emergency.radio()));
            parts.remove(id);
            if (parts.isEmpty()) agency.active.remove(entry.emergency.radio());
        }
    }

    private List<Emergency> partsOf(Emergency active) {
        return List.copyOf(
                requireNonNull(agencyOf(active).active.get(active.radio())).values());
    }

    private static Emergency joined(Collection<Emergency> parts) {
        return parts.stream().reduce(Emergency::join).orElseThrow();
    }

    private Agency agencyOf(Emergency emergency) {
        return byApplication.computeIfAbsent(
                emergency.application(),
                name -> new Agency(
                        new HashMap<>(),
                        new TreeSet<>(Comparator.comparingLong(EmergencyBook::closedMs)
                                .thenComparing(Emergency::id))));
    }

    private static long closedMs(Emergency emergency) {
        return requireNonNull(emergency.closed()).timeMs();
    }
}
