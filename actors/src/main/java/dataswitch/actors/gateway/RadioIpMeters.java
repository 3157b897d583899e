package dataswitch.actors.gateway;

import static java.util.Objects.requireNonNull;

import dataswitch.config.GatewaySettings;
import dataswitch.config.transport.ip.IpSettings;
import dataswitch.config.transport.ip.PacketDataSettings;
import dataswitch.config.transport.ip.TetrapolSettings;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.air.PacketData;
import dataswitch.protocol.tetrapol.RadioService;
import dataswitch.streams.Arrival;
import dataswitch.streams.RateLimitedLog;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Metrics for radios on IP gateways: the slots that packet data costs, and the TETRAPOL services that are used. */
public final class RadioIpMeters {
    private static final RateLimitedLog LOG = new RateLimitedLog(RadioIpMeters.class, System::nanoTime);

    private final Counter slots;
    private final Counter longTracking;
    private final Counter services;

    public RadioIpMeters(PrometheusRegistry registry) {
        slots = counter("dataswitch_packet_data_slots_total", "Additional uplink slots that arrivals have cost.")
                .labelNames("gateway")
                .register(registry);
        longTracking = counter("dataswitch_packet_data_long_tracking_total", "Tracking telegrams of over 40 bytes.")
                .labelNames("gateway")
                .register(registry);
        services = counter(
                        "dataswitch_tetrapol_telegrams_total", "Arrivals, by the radio service in their source port.")
                .labelNames("gateway", "service")
                .register(registry);
    }

    private static Counter.Builder counter(String name, String help) {
        return Counter.builder().name(name).help(help).withoutExemplars();
    }

    /** Returns null for a gateway that has nothing to count. */
    public @Nullable Consumer<Arrival.Received> of(GatewaySettings gateway) {
        if (!(gateway.transport() instanceof IpSettings ip)) return null;
        String label = String.valueOf(gateway.id());
        return Stream.concat(
                        ip.packetData().map(it -> packetData(label, it)).stream(),
                        ip.tetrapol().map(it -> tetrapol(label, it)).stream())
                .reduce(Consumer::andThen)
                .orElse(null);
    }

    private Consumer<Arrival.Received> packetData(String gateway, PacketDataSettings settings) {
        CounterDataPoint spent = slots.labelValues(gateway);
        CounterDataPoint flagged = longTracking.labelValues(gateway);
        return arrival -> {
            spent.inc(PacketData.additionalSlots(PacketData.packetBytes(
                    arrival.telegram().size(), arrival.service(), ((IpAddress) arrival.sender()).isV4())));
            if (!settings.isLongTracking(arrival.telegram())) return;
            flagged.inc();
            LOG.warn(() -> arrival.sender() + " sends tracking telegrams of " + arrival.telegram() + " to gateway "
                    + gateway + "; over the air they should have 40 at most");
        };
    }

    private Consumer<Arrival.Received> tetrapol(String gateway, TetrapolSettings settings) {
        Map<RadioService, CounterDataPoint> counts = new EnumMap<>(RadioService.class);
        Stream.of(RadioService.values())
                .filter(it -> it.isIn(settings.table()))
                .forEach(it -> counts.put(it, services.labelValues(gateway, it.toString())));
        return arrival -> requireNonNull(counts.get(settings.serviceOf(arrival.senderPort())))
                .inc();
    }
}
