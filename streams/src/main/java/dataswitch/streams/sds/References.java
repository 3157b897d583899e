package dataswitch.streams.sds;

import dataswitch.config.link.LinkSettings;
import dataswitch.protocol.TetraAddress;

/**
 * The message references of one link, counted for each destination. Groups share one count, because a member's report
 * does not say which group it answers for.
 */
final class References {
    private static final int MAX_DESTINATIONS = 100_000;

    private final Recent<TetraAddress, Integer> lastUsed = new Recent<>(MAX_DESTINATIONS);

    /**
     * A reference stays free until it is {@linkplain #use used}, so a message that the radio never took leaves no gap.
     */
    int next(TetraAddress counter, LinkSettings.References range) {
        Integer last = lastUsed.get(counter);
        return last == null || last < range.first() || last >= range.last() ? range.first() : last + 1;
    }

    void use(TetraAddress counter, int reference) {
        lastUsed.put(counter, reference);
    }
}
