package dataswitch.actors.cluster;

import dataswitch.actors.ledger.Gauges;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;

/** The cluster as this node sees it. */
final class ClusterMetrics {
    private ClusterMetrics() {}

    /** Registers the metrics, and returns the counter of batches that were sent again. */
    static CounterDataPoint register(
            PrometheusRegistry registry,
            PeerRegistry peerRegistry,
            ShardTable shards,
            StatusHeartbeat heartbeat,
            DeliveryLease lease) {
        Gauges.register(
                registry,
                "dataswitch_cluster_nodes",
                "Members of the cluster, this node included.",
                () -> peerRegistry.peers().size() + 1L);
        Gauges.register(
                registry,
                "dataswitch_cluster_unreachable_nodes",
                "Members that do not answer.",
                peerRegistry::unreachable);
        Gauges.register(
                registry,
                "dataswitch_cluster_differing_nodes",
                "Members whose routing settings differ from this node's.",
                () -> heartbeat.differing().size());
        Gauges.register(
                registry,
                "dataswitch_cluster_lease",
                "1 while this node is in touch with the majority, and so may deliver.",
                () -> lease.getAsBoolean() ? 1 : 0);
        Gauges.register(registry, "dataswitch_cluster_shards", "Shards that this node owns.", shards::openCount);
        Gauges.register(
                registry,
                "dataswitch_cluster_transit_telegrams",
                "Telegrams that wait here for their shard's owner.",
                () -> shards.all().stream().mapToLong(ShardGate::backlog).sum());
        return Counter.builder()
                .name("dataswitch_cluster_repeated_batches_total")
                .help("Batches that were sent again for want of an answer.")
                .withoutExemplars()
                .register(registry);
    }
}
