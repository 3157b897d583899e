package dataswitch.actors;

import static java.util.stream.Collectors.toMap;

import dataswitch.actors.ledger.Gauges;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueRegistry;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.Endpoint;
import dataswitch.protocol.Service;
import dataswitch.streams.udp.KernelDrops;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** The metrics that are not in the ledger. Each is computed when it is scraped, so it adds no work for a telegram. */
final class SwitchMetrics {
    private SwitchMetrics() {}

    static void register(
            PrometheusRegistry registry,
            Supplier<SwitchSettings> settings,
            QueueRegistry queueRegistry,
            MemoryBudget budget,
            NodeOperations operations) {
        Gauges.register(registry, "dataswitch_subscribers", "Subscriber actors in memory.", queueRegistry::actorCount);
        Gauges.register(
                registry,
                "dataswitch_queue_memory_used_bytes",
                "Memory charged to waiting telegrams.",
                budget::queuedBytes);
        Gauges.register(
                registry,
                "dataswitch_queue_memory_limit_bytes",
                "Memory allowed for waiting telegrams.",
                budget::queueLimitBytes);
        registerQueues(registry, settings, queueRegistry, operations);
        GaugeWithCallback.builder()
                .name("dataswitch_gateway_listening")
                .help("1 for each socket on which a gateway listens.")
                .labelNames("gateway", "application", "service", "address")
                .callback(out -> eachListener(
                        settings.get(),
                        (gateway, listener) -> out.call(
                                1,
                                String.valueOf(gateway.id()),
                                gateway.application().name(),
                                listener.protocol().toString(),
                                listener.endpoint().toString())))
                .register(registry);
        CounterWithCallback.builder()
                .name("dataswitch_udp_kernel_dropped_total")
                .help("Datagrams that the kernel discarded at the gateway's socket. They never reach the ledger.")
                .labelNames("gateway")
                .callback(out -> {
                    Map<Endpoint, Long> drops = KernelDrops.bySocket();
                    eachListener(settings.get(), (gateway, listener) -> {
                        Long count = listener.protocol() == Service.UDP ? drops.get(listener.endpoint()) : null;
                        if (count != null) out.call(count.doubleValue(), String.valueOf(gateway.id()));
                    });
                })
                .register(registry);
    }

    static void registerPartitions(PrometheusRegistry registry, GatewaySockets sockets) {
        CounterWithCallback.builder()
                .name("dataswitch_partition_received_total")
                .help("Telegrams read from each of the gateway's sockets, which have one thread each.")
                .labelNames("gateway", "partition")
                .callback(out -> {
                    // A gateway's UDP and TCP sockets have the same labels, as do its old and new ones in a reload.
                    Map<List<String>, Long> counts = new HashMap<>();
                    sockets.channels()
                            .forEach(streams -> streams.readArrivals((gatewayId, count) -> counts.merge(
                                    List.of(gatewayId.toString(), String.valueOf(streams.partition())),
                                    count,
                                    Long::sum)));
                    counts.forEach((labels, count) -> out.call(count.doubleValue(), labels.get(0), labels.get(1)));
                })
                .register(registry);
    }

    private static void registerQueues(
            PrometheusRegistry registry,
            Supplier<SwitchSettings> settings,
            QueueRegistry queueRegistry,
            NodeOperations operations) {
        Gauges.register(
                registry,
                "dataswitch_traces_open",
                "Live traces that this node feeds.",
                () -> operations.tracer().openCount());
        GaugeWithCallback.builder()
                .name("dataswitch_gateway_paused")
                .help("1 while an operator has paused the gateway's deliveries.")
                .labelNames("gateway", "application", "service")
                .callback(out -> settings.get()
                        .gateways()
                        .forEach((gatewayId, gateway) -> out.call(
                                queueRegistry.isPaused(gatewayId) ? 1 : 0,
                                gatewayId.toString(),
                                gateway.application().name(),
                                gateway.service().toString())))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_queue_oldest_seconds")
                .help("How long the oldest telegram that waits to leave through the gateway has waited.")
                .labelNames("gateway")
                .callback(out -> {
                    long nowNs = operations.nowNs();
                    Map<Integer, Long> agesNs = operations
                            .queues(any -> true)
                            .collect(toMap(
                                    queue -> queue.destination().port(), queue -> nowNs - queue.oldestNs(), Math::max));
                    settings.get()
                            .gateways()
                            .keySet()
                            .forEach(gatewayId -> out.call(
                                    (double) Math.max(0, agesNs.getOrDefault(gatewayId, 0L)) / 1e9,
                                    gatewayId.toString()));
                })
                .register(registry);
    }

    private static void eachListener(SwitchSettings settings, BiConsumer<GatewaySettings, Listener> action) {
        settings.gateways()
                .values()
                .forEach(gateway -> gateway.listeners().forEach(listener -> action.accept(gateway, listener)));
    }
}
