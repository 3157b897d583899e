package dataswitch.actors.ledger;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.events.TelegramListener;
import dataswitch.actors.telegram.RoutingDecision;
import dataswitch.config.GatewaySettings;
import dataswitch.protocol.Repair;
import dataswitch.protocol.TelegramId;
import dataswitch.streams.Arrival;
import dataswitch.streams.RateLimitedLog;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Counts the repairs that telegrams have needed, and warns of each kind at most once a minute. */
public final class RepairCounter implements TelegramListener {
    private final Counter repairs;
    private final Map<Repair, RateLimitedLog> logs = new EnumMap<>(Repair.class);

    public RepairCounter(PrometheusRegistry registry, LongSupplier clockNs) {
        this.repairs = Counter.builder()
                .name("dataswitch_repairs_total")
                .help("Telegrams that could be read only with this repair.")
                .labelNames("gateway", "repair")
                .withoutExemplars()
                .register(registry);
        for (Repair repair : Repair.values()) logs.put(repair, new RateLimitedLog(RepairCounter.class, clockNs));
    }

    @Override
    public void onRouted(
            TelegramId id, GatewaySettings gateway, Arrival.Received arrival, List<RoutingDecision> decisions) {
        if (arrival.options().repairs().isEmpty()) return;
        for (Repair repair : arrival.options().repairs()) {
            repairs.labelValues(String.valueOf(gateway.id()), repair.toString()).inc();
            requireNonNull(logs.get(repair))
                    .warn(() -> "gateway %s repaired telegram %s from %s: %s. %s"
                            .formatted(gateway.id(), id, arrival.sender(), repair.description(), repair.cure()));
        }
    }
}
