package dataswitch.node.admin;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import dataswitch.actors.NodeOperations;
import dataswitch.actors.ledger.CounterSnapshot;
import dataswitch.streams.link.SharedLink;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The status that one node reports. {@code accounts} has the counters of each gateway and link.
 * {@code keepsRecords} is false for release 0.1.0, which has no journal and no usage. {@code featureLevel} is 0 for
 * that release. {@code ofEarlierOwners} is the part of the accounts from before a gateway moved to its present
 * application. */
public record NodeStatus(
        String version,
        String started,
        String fingerprint,
        NodeOperations.Standing standing,
        long heapUsedBytes,
        long heapMaxBytes,
        List<CounterSnapshot> accounts,
        List<Link> links,
        boolean keepsRecords,
        int featureLevel,
        @Nullable List<CounterSnapshot> ofEarlierOwners) {
    /** The accounts as the gateways' present applications may see them. */
    List<CounterSnapshot> ofPresentOwners() {
        Map<String, CounterSnapshot> earlier = requireNonNullElse(ofEarlierOwners, List.<CounterSnapshot>of()).stream()
                .collect(toMap(CounterSnapshot::gateway, counters -> counters));
        return accounts.stream()
                .map(counters -> counters.since(earlier.get(counters.gateway())))
                .toList();
    }

    /** Raise it with each feature that works only if every node has it. Level 1 has blocks and shared configuration. */
    public static final int FEATURE_LEVEL = 1;

    /** A link on that node. */
    public record Link(String name, SharedLink.State state, String cause, String since) {}
}
