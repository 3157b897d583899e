package dataswitch.actors.ledger;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.events.Dropped;
import dataswitch.actors.events.Place;
import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Address;
import dataswitch.protocol.TelegramId;
import dataswitch.protocol.Words;
import dataswitch.streams.Arrival;
import dataswitch.streams.CopyId;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryStage;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.ToLongFunction;

/**
 * Counts telegrams by gateway, so that received + copied = delivered + dropped + queued. A gateway that a reload
 * removes keeps its counters, or the sums would stop balancing.
 */
public final class Ledger implements TelegramListener {
    /** The zeros of one place take 4 kB of each scrape. */
    private static final int MAX_PLACES_WITH_ZEROS = 250;

    /** The sums over this node's gateways. {@code handedOn} is what went to other nodes, minus what came from them. */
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

    private final AtomicReferenceArray<GatewayCounters> byGateway = new AtomicReferenceArray<>(Address.MAX_PORT + 1);
    private final ConcurrentSkipListMap<String, GatewayCounters> byLabel = new ConcurrentSkipListMap<>();
    private final Map<Integer, Map<DeliveryStage, CounterDataPoint>> stagesByGateway = new ConcurrentHashMap<>();
    private final LedgerMetrics metrics;
    private final ReceiptTimes receiptTimes;

    public Ledger(PrometheusRegistry registry, ReceiptTimes receiptTimes) {
        this.receiptTimes = receiptTimes;
        this.metrics = new LedgerMetrics(registry, byLabel.values());
    }

    /** Makes the place's series appear at zero, so that Prometheus sees their first increase. */
    public void add(Place place) {
        counters(place);
    }

    /** As {@link #add}, for the delivery stages, which only gateways on shared links have. */
    public void addStages(int gatewayId) {
        stagesOf(gatewayId);
        receiptTimes.addOwnerOf(gatewayId);
    }

    @Override
    public void onArrived(TelegramId id, GatewaySettings gateway, Arrival.Received arrival) {
        counters(gateway.id()).received.inc();
    }

    @Override
    public void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        if (decisions.isEmpty()) counters(gateway.id()).delivered.inc();
        if (decisions.size() > 1) counters(gateway.id()).copied.inc(decisions.size() - 1L);
    }

    @Override
    public void onCreated(TelegramId id, int gatewayId, List<RoutingDecision> decisions) {
        counters(gatewayId).copied.inc(decisions.size());
    }

    @Override
    public void onHandedOut(Telegram telegram) {
        counters(telegram.gatewayId()).handedOut.increment();
    }

    @Override
    public void onHandedIn(Telegram telegram) {
        counters(telegram.gatewayId()).handedIn.increment();
    }

    @Override
    public void onStored(Telegram telegram) {
        onHandedOut(telegram);
    }

    /** A copy from an earlier run counts as copied, because no running node has counted its arrival. */
    @Override
    public void onFoundInStore(CopyId copyId, Address destination, boolean fromEarlierRun) {
        if (fromEarlierRun) counters(destination.port()).copied.inc();
        else counters(destination.port()).handedIn.increment();
    }

    @Override
    public void onLeftInStore(CopyId copyId, Address destination) {
        counters(destination.port()).handedOut.increment();
    }

    @Override
    public void onDelivered(Telegram telegram, long latencyNs) {
        GatewayCounters counters = counters(telegram.gatewayId());
        counters.delivered.inc();
        if (TelegramIds.isOwn(telegram.id())) counters.deliveredOwn.increment();
        counters.latency.add(latencyNs);
    }

    @Override
    public void onDropped(Dropped dropped) {
        GatewayCounters counters = counters(dropped.place());
        if (dropped.point() == Dropped.Point.BEFORE_GATEWAY) counters.received.inc();
        GatewayCounters.Drops drops = counters.dropped(dropped.reason());
        Address localEnd = dropped.localEnd();
        drops.lastSubscriber = localEnd == null ? null : localEnd.subscriber();
        drops.count.increment();
    }

    @Override
    public void onReported(int gatewayId, String link, DeliveryReport report) {
        CopyId copyId = report.copyId();
        if (report.stage() == DeliveryStage.RECEIVED && copyId != null) {
            receiptTimes.onReceived(gatewayId, copyId.telegram());
        }
        requireNonNull(stagesOf(gatewayId).get(report.stage())).inc();
    }

    private Map<DeliveryStage, CounterDataPoint> stagesOf(int gatewayId) {
        return stagesByGateway.computeIfAbsent(gatewayId, id -> {
            Map<DeliveryStage, CounterDataPoint> stages = new EnumMap<>(DeliveryStage.class);
            for (DeliveryStage stage : DeliveryStage.values()) {
                stages.put(stage, metrics.stages.labelValues(id.toString(), Words.of(stage)));
            }
            return stages;
        });
    }

    public QueueDepth depth(int gatewayId) {
        return counters(gatewayId).depth;
    }

    private GatewayCounters counters(Place place) {
        return place.link() == null ? counters(place.gatewayId()) : labelled(place.label());
    }

    private GatewayCounters counters(int gatewayId) {
        GatewayCounters counters = byGateway.get(gatewayId);
        if (counters == null) {
            counters = labelled(Place.gateway(gatewayId).label());
            byGateway.set(gatewayId, counters);
        }
        return counters;
    }

    private GatewayCounters labelled(String label) {
        return byLabel.computeIfAbsent(
                label, first -> new GatewayCounters(label, metrics, byLabel.size() < MAX_PLACES_WITH_ZEROS));
    }

    /** How many gateways and links have counters. */
    public int placeCount() {
        return byLabel.size();
    }

    public List<CounterSnapshot> snapshots() {
        return all().stream().map(GatewayCounters::snapshot).toList();
    }

    public static List<Double> latencyBoundsS() {
        return LatencyHistogram.BOUNDS_S;
    }

    Collection<GatewayCounters> all() {
        return byLabel.values();
    }

    public Totals totals() {
        return new Totals(
                sum(counters -> counters.received.getLongValue()),
                sum(counters -> counters.copied.getLongValue()),
                sum(counters -> counters.delivered.getLongValue()),
                sum(GatewayCounters::droppedCount),
                sum(counters -> counters.depth.total()),
                sum(GatewayCounters::handedOn));
    }

    private long sum(ToLongFunction<GatewayCounters> figure) {
        return all().stream().mapToLong(figure).sum();
    }
}
