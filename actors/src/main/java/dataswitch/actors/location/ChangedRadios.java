package dataswitch.actors.location;

import java.util.HashSet;
import java.util.Set;
import java.util.List;
import java.util.ArrayList;
import java.util.Deque;
import java.util.ArrayDeque;

/**
 * The units whose last position has changed since it was stored. They are handed out in rounds, each in the order of
 * the table's key, so that one transaction rewrites a few neighbouring pages and not one page for each unit.
 * Any thread may add. Only one transaction at a time may take.
 */
final class ChangedRadios {
    private Set<RadioId> nextRound = new HashSet<>();
    private final Deque<RadioId> thisRound = new ArrayDeque<>();

    synchronized void add(RadioId radio) {
        nextRound.add(radio);
    }

    synchronized boolean isEmpty() {
        return nextRound.isEmpty() && thisRound.isEmpty();
    }

    /** Removes and returns the next units, {@link RadioId#IN_ORDER}. */
    List<RadioId> take(int limit) {
        // The sorting is outside the lock, because it takes long for a large fleet.
endRoundIfDue(limit).stream().sorted(RadioId.IN_ORDER).forEach(thisRound::add);
        List<RadioId> taken = new ArrayList<>();
        while (taken.size() < limit && !thisRound.isEmpty()) taken.add(thisRound.remove());
        return taken;
    }

    /** Returns the units of a new round if this round is over, or if all units fit into one transaction. */
private synchronized Set<RadioId> endRoundIfDue(int limit) {
 if (!thisRound.isEmpty() && limit < thisRound.size() + nextRound.size()) return Set.of();
 Set<RadioId> round = nextRound;
 nextRound = new HashSet<>();
 round.addAll(thisRound);
 thisRound.clear();
 return round;
}
}
