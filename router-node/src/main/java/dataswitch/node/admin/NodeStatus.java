package dataswitch.node.admin;

import dataswitch.actors.NodeOperations;
import dataswitch.actors.ledger.CounterSnapshot;
import dataswitch.streams.link.SharedLink;
import java.util.List;

/** The status that one node reports. {@code accounts} has the counters of each gateway and link.
 * {@code keepsRecords} is false for release 0.1.0, which has no journal and no usage. {@code featureLevel} is 0 for
 * that release. */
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
        int featureLevel) {
    /** Raise it with each feature that works only if every node has it. Level 1 has blocks and shared configuration. */
    public static final int FEATURE_LEVEL = 1;

    /** A link on that node. */
    public record Link(String name, SharedLink.State state, String cause, String since) {}
}
