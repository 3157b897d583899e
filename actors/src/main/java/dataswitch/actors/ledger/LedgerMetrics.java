package dataswitch.actors.ledger;

import dataswitch.protocol.DropReason;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.Collection;

/** The ledger's metrics, as Prometheus sees them. */
final class LedgerMetrics {

    final Counter received;
    final Counter copied;
    final Counter delivered;
    final Counter stages;

    /** {@code gateways} is a live view, which is read at each scrape. */
    LedgerMetrics(PrometheusRegistry registry, Collection<GatewayCounters> gateways) {
        received = counter("received", "Telegrams that arrived at the gateway.").register(registry);
        copied = counter("copied", "Telegrams that the switch added, by the gateway that caused them.")
                .register(registry);
        delivered =
                counter("delivered", "Telegrams that left through the gateway.").register(registry);
        registerDrops(registry, gateways);
        stages = Counter.builder()
                .name("dataswitch_delivery_stages_total")
                .help("Telegrams on shared links that are known to have reached a stage.")
                .labelNames("gateway", "stage")
                .withoutExemplars()
                .register(registry);
        registry.register((Collector) () -> {
            HistogramSnapshot.Builder latency = HistogramSnapshot.builder()
                    .name("dataswitch_telegram_latency_seconds")
                    .help("Time from arrival to delivery, by delivering gateway.");
            gateways.stream()
                    .filter(it -> it.showsZeros || it.delivered.getLongValue() > 0)
                    .forEach(it -> latency.dataPoint(it.latency.snapshot(Labels.of("gateway", it.label))));
            return latency.build();
        });
        GaugeWithCallback.builder()
                .name("dataswitch_telegrams_queued")
                .help("Telegrams that wait to leave through the gateway, or are being sent.")
                .labelNames("gateway")
                .callback(out -> gateways.forEach(it -> out.call((double) it.depth.total(), it.label)))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_telegrams_stored")
                .help("Those of the queued telegrams that are on disk.")
                .labelNames("gateway")
                .callback(out -> gateways.forEach(it -> out.call((double) it.depth.stored(), it.label)))
                .register(registry);
        CounterWithCallback.builder()
                .name("dataswitch_telegrams_handed_total")
                .help("Telegrams for the gateway that came from or went to another node or the store.")
                .labelNames("gateway", "direction")
                .callback(out -> gateways.forEach(it -> {
                    out.call((double) it.handedIn.sum(), it.label, "in");
                    out.call((double) it.handedOut.sum(), it.label, "out");
                }))
                .register(registry);
    }

    private static void registerDrops(PrometheusRegistry registry, Collection<GatewayCounters> gateways) {
        CounterWithCallback.builder()
                .name("dataswitch_telegrams_dropped_total")
                .help("Telegrams that were discarded.")
                .labelNames("gateway", "reason")
                .callback(out -> gateways.forEach(it -> {
                    for (DropReason reason : DropReason.values()) {
                        long count = it.dropped(reason).count.sum();
                        if (count > 0 || it.showsZeros) out.call((double) count, it.label, reason.toString());
                    }
                }))
                .register(registry);
    }

    private static Counter.Builder counter(String what, String help) {
        return Counter.builder()
                .name("dataswitch_telegrams_" + what + "_total")
                .help(help)
                .labelNames("gateway")
                .withoutExemplars();
    }
}
