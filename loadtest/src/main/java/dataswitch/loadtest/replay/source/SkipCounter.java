package dataswitch.loadtest.replay.source;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Counts the traffic that was not played, by reason. */
public final class SkipCounter {
    /** Some reasons name a port, and a capture may hold every port. */
    private static final int MAX_REASONS = 24;

    private final Map<String, Long> counts = new TreeMap<>();

    /** Counts a reason from a fixed set, so the limit on reasons does not apply. */
    public void add(String reason) {
        counts.merge(reason, 1L, Long::sum);
    }

    /** Counts under {@code particular}, or under {@code general} once there are too many reasons to list. */
    public void add(String particular, String general) {
        add(counts.size() < MAX_REASONS || counts.containsKey(particular) ? particular : general);
    }

    public Map<String, Long> counts() {
        return Collections.unmodifiableMap(counts);
    }
}
