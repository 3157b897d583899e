package dataswitch.actors.ledger;

import dataswitch.actors.events.KnownGateways;
import dataswitch.actors.telegram.TelegramIds;
import dataswitch.actors.telegram.WallClock;
import dataswitch.protocol.TelegramId;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The time from a telegram's arrival to the far end's receipt, by the application that owns the delivering gateway.
 * A telegram's id holds its time of arrival, so nothing is kept for a telegram until its receipt comes.
 */
public final class ReceiptTimes {
    private final Map<String, LatencyHistogram> byApplication = new ConcurrentHashMap<>();
    private final KnownGateways gateways;
    private final WallClock clock;

    public ReceiptTimes(PrometheusRegistry registry, KnownGateways gateways, WallClock clock) {
        this.gateways = gateways;
        this.clock = clock;
        registry.register((Collector) () -> {
            HistogramSnapshot.Builder times = HistogramSnapshot.builder()
                    .name("dataswitch_telegram_receipt_seconds")
                    .help("Time from arrival to the receipt of a network or a client.");
            byApplication.forEach((name, it) -> times.dataPoint(it.snapshot(Labels.of("application", name))));
            return times.build();
        });
    }

    /** Makes the series appear at zero, so that Prometheus sees their first increase. */
    void addOwnerOf(int gatewayId) {
        histogramOf(gateways.applicationOf(gatewayId));
    }

    void onReceived(int gatewayId, TelegramId id) {
        if (TelegramIds.isOwn(id)) return;
        // The id may come from a node whose clock is ahead.
        long elapsedNs = Math.max(0, clock.toEpochNs(clock.nowNs()) - id.epochNs());
        histogramOf(gateways.applicationOf(gatewayId, id)).add(elapsedNs);
    }

    private LatencyHistogram histogramOf(String application) {
        return byApplication.computeIfAbsent(application, first -> new LatencyHistogram());
    }
}
