package dataswitch.actors.air;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The metrics of the cells. Only the node that runs a cell's scheduler exports that cell's metrics. */
final class AirMetrics {
    private final Counter events;

    AirMetrics(PrometheusRegistry registry, Supplier<Stream<AirControl.CellState>> localCells) {
        events = Counter.builder()
                .name("dataswitch_cell_events_total")
                .help("Commands that a cell's scheduler sent, and the problems that it met.")
                .labelNames("cell", "event")
                .withoutExemplars()
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_cell_reports_per_second")
                .help("A cell's uplink in short reports: budget, wanted, granted, seen, and other traffic.")
                .labelNames("cell", "kind")
                .callback(out -> localCells.get().forEach(state -> {
                    String cell = state.cell().name();
                    out.call(state.cell().budget(), cell, "budget");
                    out.call(state.load().wanted(), cell, "wanted");
                    out.call(state.load().granted(), cell, "granted");
                    out.call(state.load().seen(), cell, "seen");
                    out.call(state.load().other(), cell, "other");
                }))
                .register(registry);
    }

    void count(String cell, String event) {
        events.labelValues(cell, event).inc();
    }
}
