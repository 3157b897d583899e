package dataswitch.node.admin;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The state of the whole switch, as far as one principal may see it. Counts run from each node's start. */
public record StatusView(
        String time,
        List<NodeView> nodes,
        Counts ledger,
        List<DropCount> drops,
        Latency latency,
        List<LinkView> links,
        List<GatewayView> gateways,
        List<String> silentNodes) {
    /**
     * {@code handedOn} is what is on its way between nodes or to the store, or went to a node that has since stopped.
     */
    public record Counts(
            long received,
            long copied,
            long delivered,
            long deliveredOwn,
            long dropped,
            long queued,
            long stored,
            long handedOn) {}

    /** How many telegrams were dropped for one reason. */
    public record DropCount(String reason, long count, String cause, String cure) {}

    /** Deliveries by their time in the switch. The last count is of those beyond the last bound. */
    public record Latency(List<Double> boundsS, List<Long> counts) {
        /**
         * Returns the bucket bound within which this fraction of the deliveries lies. The result is empty if there are
         * no deliveries, or if the fraction is reached only beyond the last bound.
         */
        public OptionalDouble within(double share) {
            long total = counts.stream().mapToLong(Long::longValue).sum();
            long seen = 0;
            for (int i = 0; i < boundsS.size() && total > 0; i++) {
                seen += counts.get(i);
                if ((double) seen >= share * (double) total) return OptionalDouble.of(boundsS.get(i));
            }
            return OptionalDouble.empty();
        }
    }

    /** {@code health} is null for a node that did not answer, and for a principal who may not see all applications. */
    public record NodeView(
            String name,
            String state,
            boolean answering,
            @Nullable Health health) {}

    /** What a node says of itself. */
    public record Health(
            String version,
            String started,
            boolean sameSettings,
            boolean mayDeliver,
            long shards,
            int subscribers,
            long queueMemoryBytes,
            long queueMemoryLimitBytes,
            long heapBytes,
            long heapLimitBytes,
            Counts ledger) {}

    /** Who paused the gateway or link, and when. */
    public record Paused(String by, String since) {}

    /** A link across all nodes. The link is up if it is up on any node. */
    public record LinkView(
            String name,
            String type,
            String state,
            String cause,
            String since,
            @Nullable Paused paused,
            List<Integer> gateways,
            List<LinkOnNode> nodes) {}

    /** A link on one node. */
    public record LinkOnNode(String node, String state, String cause, String since) {}

    /** {@code via} lists the gateway's sockets or its links. */
    public record GatewayView(
            int port,
            String application,
            String service,
            List<String> via,
            List<String> subscribers,
            @Nullable Paused paused,
            Counts ledger) {}

    /** Says what holds up the telegrams that wait at a gateway. */
    public String causeOfWaitingAt(int gatewayId) {
        if (gateways.stream().anyMatch(gateway -> gateway.port() == gatewayId && gateway.paused() != null)) {
            return "the gateway is paused";
        }
        List<LinkView> ownLinks = links.stream()
                .filter(link -> link.gateways().contains(gatewayId))
                .toList();
        if (ownLinks.isEmpty()) return "the destination is slow or away";
        if (ownLinks.stream().anyMatch(link -> link.state().equals("up") && link.paused() == null)) {
            return "its turn has not come";
        }
        return ownLinks.stream()
                .map(link -> "link " + link.name()
                        + (link.state().equals("up") ? " is paused" : " is down: " + link.cause()))
                .collect(joining("; "));
    }
}
