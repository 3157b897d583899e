package dataswitch.loadtest.replay.source;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** What was not played, counted by reason. */
public final class SkipCounter {
    /** Some reasons name a port, and a capture may hold them all. */
    private static final int MAX_REASONS = 24;

    private final Map<String, Long> counts = new TreeMap<>();

    /** For one of a fixed set of reasons. */
    public void add(String reason) {
        counts.merge(reason, 1L, Long::sum);
    }

    /** Counts under {@code general} once there are too many particular reasons to read. */
    public void add(String particular, String general) {
        add(counts.size() < MAX_REASONS || counts.containsKey(particular) ? particular : general);
    }

    public Map<String, Long> counts() {
        return Collections.unmodifiableMap(counts);
    }
}
