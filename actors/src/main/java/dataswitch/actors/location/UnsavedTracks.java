package dataswitch.actors.location;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * The tracks that have changed since they were stored. They are handed out in rounds, each in the order of the table's
 * key, so that one transaction rewrites a few neighbouring pages and not one page for each unit. Any thread may add.
 * Only one transaction at a time may take.
 */
final class UnsavedTracks {
    private static final int LEAST_PER_COMMIT = 2000;

    /** With a commit a second, no stored position is more than two minutes behind, however large the fleet. */
    private static final int MAX_COMMITS_PER_ROUND = 60;

    private int roundSize;
    private List<MutableTrack> nextRound = new ArrayList<>();
    private final Deque<MutableTrack> thisRound = new ArrayDeque<>();

    void add(MutableTrack track) {
        if (!track.markUnsaved()) return;
        synchronized (this) {
            nextRound.add(track);
        }
    }

    synchronized boolean isEmpty() {
        return nextRound.isEmpty() && thisRound.isEmpty();
    }

    /** Removes and returns the tracks for one transaction. */
    List<MutableTrack> takeNextPart() {
        return take(partSize());
    }

    private synchronized int partSize() {
        int tracks = thisRound.isEmpty() ? nextRound.size() : roundSize;
        return Math.max(LEAST_PER_COMMIT, tracks / MAX_COMMITS_PER_ROUND + 1);
    }

    /** Removes and returns the next tracks, {@link RadioId#IN_ORDER}. */
    List<MutableTrack> take(int limit) {
        // The sorting is outside the lock, because it takes long for a large fleet.
        endRoundIfDue(limit).stream()
                .sorted(Comparator.comparing(MutableTrack::radio, RadioId.IN_ORDER))
                .forEach(thisRound::add);
        List<MutableTrack> taken = new ArrayList<>();
        while (taken.size() < limit && !thisRound.isEmpty()) taken.add(thisRound.remove());
        return taken;
    }

    /** Returns the tracks of a new round if this round is over, or if all tracks fit into one transaction. */
    private synchronized List<MutableTrack> endRoundIfDue(int limit) {
        if (!thisRound.isEmpty() && limit < thisRound.size() + nextRound.size()) return List.of();
        List<MutableTrack> round = nextRound;
        nextRound = new ArrayList<>();
        round.addAll(thisRound);
        thisRound.clear();
        roundSize = round.size();
        return round;
    }
}
