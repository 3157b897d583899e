package dataswitch.node.admin;

import java.util.Comparator;
import java.util.List;

/** What waits for one destination on one node. */
public record QueueView(
        EndpointView destination,
        String application,
        String node,
        int count,
        long bytes,
        double oldestS,
        boolean stored) {
    public static final Comparator<QueueView> DEEPEST_FIRST = Comparator.comparingInt(QueueView::count)
            .thenComparingDouble(QueueView::oldestS)
            .reversed();

    /** The longest queues, out of {@code total} queues that match. */
    public record Page(List<QueueView> queues, long total) {}
}
