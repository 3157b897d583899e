package dataswitch.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The subscribers that match any of a list of patterns. All single addresses together cost one hash look-up. */
public final class SubscriberSet {
    private final Set<Subscriber> singles = new HashSet<>();
    private final SubscriberPattern[] wider;
    private final Set<Subscriber> exceptions;

    public SubscriberSet(Collection<SubscriberPattern> patterns) {
        this(patterns, Set.of());
    }

    /**
     * A subscriber in {@code exceptions} is a member only if a single-address pattern names it, whichever ranges or
     * wildcards it matches. The check for an overlap of two ranges ignores the exceptions. Many sets can share {@code
     * exceptions}, so it is not copied and must not change.
     */
    public SubscriberSet(Collection<SubscriberPattern> patterns, Set<Subscriber> exceptions) {
        this.exceptions = exceptions;
        List<SubscriberPattern> rest = new ArrayList<>();
        for (SubscriberPattern pattern : patterns) {
            if (pattern instanceof SubscriberPattern.Exact exact) singles.add(exact.subscriber());
            else rest.add(pattern);
        }
        wider = rest.toArray(SubscriberPattern[]::new);
    }

    public boolean contains(Subscriber subscriber) {
        for (SubscriberPattern pattern : wider) {
            if (pattern.matches(subscriber)) {
                return exceptions.isEmpty() || !exceptions.contains(subscriber) || singles.contains(subscriber);
            }
        }
        return singles.contains(subscriber);
    }

    public boolean overlaps(SubscriberPattern pattern) {
        if (pattern instanceof SubscriberPattern.Exact exact) return contains(exact.subscriber());
        return Arrays.stream(wider).anyMatch(pattern::overlaps)
                || singles.stream().anyMatch(pattern::matches);
    }

    public boolean overlaps(SubscriberSet other) {
        return Arrays.stream(wider).anyMatch(other::overlaps)
                || singles.stream().anyMatch(other::contains);
    }
}
