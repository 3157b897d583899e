package dataswitch.streams.sds;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.protocol.TetraAddress;
import dataswitch.streams.link.LruMap;
import java.util.function.IntPredicate;

/**
 * The message references of one link, counted for each destination. Groups share one count, because a member's report
 * does not say which group it answers for.
 */
final class MessageReferenceAllocator {
    private static final int MAX_DESTINATIONS = 100_000;

    private final LruMap<TetraAddress, Integer> lastUsed = new LruMap<>(MAX_DESTINATIONS);

    /**
     * A reference stays free until it is {@linkplain #use used}, so a message that the radio never took leaves no gap.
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
