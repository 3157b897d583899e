package dataswitch.actors.air;

import dataswitch.protocol.Words;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The metrics of the cells. Only the node that runs a cell's scheduler exports that cell's metrics. */
final class AirMetrics {
    private final Counter events;
    private final Counter timeliness;
    private final Histogram errors;

    AirMetrics(PrometheusRegistry registry, Supplier<Stream<AirControl.CellState>> localCells) {
        events = Counter.builder()
                .name("dataswitch_cell_events_total")
                .help("Commands that a cell's scheduler sent, and the problems that it met.")
                .labelNames("cell", "event")
                .withoutExemplars()
                .register(registry);
        timeliness = Counter.builder()
                .name("dataswitch_location_timeliness_total")
                .help("Reports that an application asked for, by how they came compared with when they were due.")
                .labelNames("application", "class")
                .withoutExemplars()
                .register(registry);
        errors = Histogram.builder()
                .name("dataswitch_location_error_metres")
                .help("How far each new fix is from what was shown until then: the last fix, or the estimate.")
                .labelNames("application", "shown")
                .classicOnly()
                .classicUpperBounds(25, 50, 100, 200, 300, 500, 1000, 2000)
                .withoutExemplars()
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_cell_success_ratio")
                .help("The share of a cell's reports that get through.")
                .labelNames("cell")
                .callback(out -> localCells
                        .get()
                        .forEach(state ->
                                out.call(state.channel().success(), state.cell().name())))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_cell_reports_per_second")
                .help("A cell's uplink in short reports: budget, limit, wanted, granted, seen, other and offered.")
                .labelNames("cell", "kind")
                .callback(out -> localCells.get().forEach(state -> {
                    String cell = state.cell().name();
                    out.call(state.cell().budget(), cell, "budget");
                    out.call(state.load().wanted(), cell, "wanted");
                    out.call(state.load().granted(), cell, "granted");
                    out.call(state.load().seen(), cell, "seen");
                    out.call(state.load().other(), cell, "other");
                    out.call(state.channel().offered(), cell, "offered");
                    out.call(state.channel().limit(), cell, "limit");
                }))
                .register(registry);
    }

    void count(QualityMeter.Sample sample) {
        for (String application : sample.applications()) {
            sample.timeliness()
                    .ifPresent(it ->
                            timeliness.labelValues(application, Words.of(it)).inc());
            sample.errorM()
                    .ifPresent(metres -> errors.labelValues(application, "fix").observe(metres));
            sample.estimateErrorM()
                    .ifPresent(metres ->
                            errors.labelValues(application, "estimate").observe(metres));
        }
    }

    void count(String cell, String event) {
        events.labelValues(cell, event).inc();
    }
}
