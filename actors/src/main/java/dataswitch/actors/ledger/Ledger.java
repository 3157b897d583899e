package dataswitch.actors.ledger;

import dataswitch.actors.trace.RecentDrops;
import dataswitch.actors.trace.TraceStep;
import dataswitch.actors.trace.Tracer;
import dataswitch.protocol.Address;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The accounts of all gateways. One that a reload removes keeps its account, or the sums would stop balancing. */
public final class Ledger {
    /** The accounts share these equally, so that one application's drops never push out another's. */
    private static final int MOST_DROP_RUNS = 4096;

    private static final int FEWEST_DROP_RUNS_EACH = 8;
    private static final double[] LATENCY_BOUNDS_S = {
        0.000_025, 0.000_05, 0.000_1, 0.000_25, 0.000_5, 0.001, 0.002_5, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1,
        2.5, 5, 10, 30, 60, 300
    };

    /**
     * The sums over all gateways of this node. {@code handedOn} is what went to other nodes, less what came from them.
     */
    public record Totals(long received, long copied, long delivered, long dropped, long queued, long handedOn) {
        @Override
        public String toString() {
            return "received %s + copied %s%s = delivered %s + dropped %s + queued %s%s"
                    .formatted(
                            received,
                            copied,
                            handedOn < 0 ? " + taken over " + -handedOn : "",
                            delivered,
                            dropped,
                            queued,
                            handedOn > 0 ? " + handed on " + handedOn : "");
        }
    }

    private final AtomicReferenceArray<GatewayCounters> byPort = new AtomicReferenceArray<>(Address.MAX_PORT + 1);

    private final Map<String, GatewayCounters> all = new ConcurrentSkipListMap<>();
    private final Counter received;
    private final Counter copied;
    private final Counter delivered;
    private final Counter dropped;
    private final Histogram latency;
    private final Tracer tracer;
    private volatile int dropRunsEach = MOST_DROP_RUNS;

    public Ledger(PrometheusRegistry registry, Tracer tracer) {
        this.tracer = tracer;
        received = counter("received", "Telegrams that arrived at the gateway.").register(registry);
        copied = counter("copied", "Telegrams that the switch added, by the gateway that caused them.")
                .register(registry);
        delivered =
                counter("delivered", "Telegrams that left through the gateway.").register(registry);
        dropped = counter("dropped", "Telegrams that were discarded.")
                .labelNames("gateway", "reason")
                .register(registry);
        latency = Histogram.builder()
                .name("dataswitch_telegram_latency_seconds")
                .help("Time from arrival to delivery, by delivering gateway.")
                .labelNames("gateway")
                .classicOnly()
                .classicUpperBounds(LATENCY_BOUNDS_S)
                .withoutExemplars()
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_telegrams_queued")
                .help("Telegrams that wait to leave through the gateway, or are being sent.")
                .labelNames("gateway")
                .callback(out -> all.forEach((label, counters) -> out.call((double) counters.queued(), label)))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_telegrams_stored")
                .help("Those of the queued telegrams that are on disk.")
                .labelNames("gateway")
                .callback(out -> all.forEach((label, counters) -> out.call((double) counters.storedCount(), label)))
                .register(registry);
        CounterWithCallback.builder()
                .name("dataswitch_telegrams_handed_total")
                .help("Telegrams for the gateway that came from or went to another node or the store.")
                .labelNames("gateway", "direction")
                .callback(out -> all.forEach((label, counters) -> {
                    out.call((double) counters.handedInCount(), label, "in");
                    out.call((double) counters.handedOutCount(), label, "out");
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

    public GatewayCounters counters(int gateway) {
        if (byPort.get(gateway) == null)
            byPort.set(gateway, counters(new TraceStep.Place(String.valueOf(gateway), gateway)));
        return byPort.get(gateway);
    }

    /** For what a link drops before any gateway can be named for it. */
    public GatewayCounters linkAccount(String link) {
        return counters(new TraceStep.Place("link:" + link, TraceStep.Place.NO_GATEWAY));
    }

    private GatewayCounters counters(TraceStep.Place place) {
        GatewayCounters counters = all.computeIfAbsent(
                place.label(),
                label -> new GatewayCounters(
                        place,
                        new GatewayCounters.Series(
                                received.labelValues(label),
                                copied.labelValues(label),
                                delivered.labelValues(label),
                                reason -> dropped.labelValues(label, reason.toString()),
                                latency.labelValues(label)),
                        tracer,
                        new RecentDrops(() -> dropRunsEach)));
        dropRunsEach = Math.max(FEWEST_DROP_RUNS_EACH, MOST_DROP_RUNS / all.size());
        return counters;
    }

    public Tracer tracer() {
        return tracer;
    }

    public Stream<RecentDrops.Entry> recentDrops() {
        return all.values().stream().flatMap(counters -> counters.recentDrops().all().stream());
    }

    public List<CounterSnapshot> figures() {
        Map<String, List<Long>> buckets = new HashMap<>();
        latency.collect()
                .getDataPoints()
                .forEach(point -> buckets.put(
                        point.getLabels().getValue(0),
                        point.getClassicBuckets().stream()
                                .map(bucket -> bucket.getCount())
                                .toList()));
        return all.values().stream()
                .map(counters -> counters.figures(buckets.getOrDefault(counters.gateway(), List.of())))
                .toList();
    }

    public static List<Double> latencyBoundsS() {
        return DoubleStream.of(LATENCY_BOUNDS_S).boxed().toList();
    }

    Collection<GatewayCounters> all() {
        return all.values();
    }

    public Totals totals() {
        return new Totals(
                sum(GatewayCounters::receivedCount),
                sum(GatewayCounters::copiedCount),
                sum(GatewayCounters::deliveredCount),
                sum(GatewayCounters::droppedCount),
                sum(GatewayCounters::queued),
                sum(GatewayCounters::handedOutCount) - sum(GatewayCounters::handedInCount));
    }

    private long sum(ToLongFunction<GatewayCounters> figure) {
        return all.values().stream().mapToLong(figure).sum();
    }
}
