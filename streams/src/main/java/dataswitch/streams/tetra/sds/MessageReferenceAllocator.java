package dataswitch.streams.tetra.sds;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.link.LruMap;
import java.util.function.IntPredicate;

/**
 * Allocates the message references of one link, with a counter for each destination. All groups share one counter,
 * because a member's report does not name the group.
 */
final class MessageReferenceAllocator {
    private static final int MAX_DESTINATIONS = 100_000;

    private final LruMap<TetraAddress, Integer> lastUsed = new LruMap<>(MAX_DESTINATIONS);

    /**
     * Returns the next reference. It stays free until it is {@linkplain #use used}, so a message that the radio never
     * accepted leaves no gap.
     */
    int next(TetraAddress scope, TetraLinkSettings.References range, IntPredicate ambiguous) {
        int reference = requireNonNullElse(lastUsed.get(scope), -1);
        for (int left = range.last() - range.first(); left >= 0; left--) {
            reference = reference < range.first() || reference >= range.last() ? range.first() : reference + 1;
            if (!ambiguous.test(reference)) break;
        }
        return reference;
    }

    void use(TetraAddress scope, int reference) {
        lastUsed.put(scope, reference);
    }
}
