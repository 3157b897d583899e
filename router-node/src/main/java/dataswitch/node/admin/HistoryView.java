package dataswitch.node.admin;

import dataswitch.actors.ledger.Ledger;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The traffic of the last hour, added up over the nodes that answered.
 *
 * @param wholeSince from this time on, every such node has samples. Before it, a node that started later is missing.
 */
public record HistoryView(
        long stepS, List<Point> points, @Nullable String wholeSince, List<String> silentNodes) {
    /** The rates are in telegrams a second. A latency is a bucket's bound, and null if nothing was delivered. */
    public record Point(
            String time,
            double received,
            double delivered,
            double dropped,
            @Nullable Double medianS,
            @Nullable Double p99S) {}

    public static HistoryView of(Replies<TrafficHistory.Samples> replies) {
        List<NavigableMap<Long, TrafficHistory.Traffic>> nodes = replies.answers()
                .map(TrafficHistory.Samples::byStep)
                .filter(samples -> !samples.isEmpty())
                .toList();
        // The newest step would seem to dip while some nodes have yet to sample it.
        long last = nodes.stream().mapToLong(NavigableMap::lastKey).min().orElse(0);
        NavigableMap<Long, TrafficHistory.Traffic> sums = new TreeMap<>();
        nodes.forEach(samples ->
                samples.headMap(last, true).forEach((step, it) -> sums.merge(step, it, TrafficHistory.Traffic::plus)));
        return new HistoryView(
                TrafficHistory.STEP_MS / 1000,
                sums.entrySet().stream()
                        .map(sum -> point(sum.getKey(), sum.getValue()))
                        .toList(),
                nodes.stream()
                        .map(NavigableMap::firstKey)
                        .max(Long::compare)
                        .map(HistoryView::timeOf)
                        .orElse(null),
                replies.silent());
    }

    private static Point point(long step, TrafficHistory.Traffic traffic) {
        return new Point(
                timeOf(step),
                rounded(traffic.received()),
                rounded(traffic.delivered()),
                rounded(traffic.dropped()),
                within(traffic, 0.5),
                within(traffic, 0.99));
    }

    /** Deliveries beyond the last bound are shown at that bound. */
    private static @Nullable Double within(TrafficHistory.Traffic traffic, double share) {
        if (traffic.latency().stream().allMatch(count -> count == 0)) return null;
        List<Double> bounds = Ledger.latencyBoundsS();
        return new StatusView.Latency(bounds, traffic.latency()).within(share).orElse(bounds.get(bounds.size() - 1));
    }

    private static double rounded(double rate) {
        return Math.round(rate * 100) / 100.0;
    }

    private static String timeOf(long step) {
        return Json.time(Instant.ofEpochMilli(step * TrafficHistory.STEP_MS));
    }
}
