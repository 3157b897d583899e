package dataswitch.node.admin;

import static java.util.Objects.requireNonNull;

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

    /** An order that does not change while the queues do, so that they can be read page by page. */
    public static final Comparator<QueueView> BY_ADDRESS = Comparator.comparing(QueueView::place);

    /** The queue's place in {@link #BY_ADDRESS}. */
    public String place() {
        return placeOf(requireNonNull(destination.gateway()), destination.subscriber(), node, stored);
    }

    static String placeOf(int gateway, String subscriber, String node, boolean stored) {
        return (100_000 + gateway) + " " + subscriber + " " + node + (stored ? " stored" : "");
    }

    /** The first queues in the order that was asked for, out of {@code total} queues that match. */
    public record Page(List<QueueView> queues, long total) {}
}
