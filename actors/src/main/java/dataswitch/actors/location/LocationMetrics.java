package dataswitch.actors.location;

import dataswitch.actors.ledger.Gauges;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;

/** What became of the location reports that arrived at this node. */
record LocationMetrics(
        CounterDataPoint withFix,
        CounterDataPoint withoutFix,
        CounterDataPoint untracked,
        CounterDataPoint stored,
        CounterDataPoint lost,
        CounterDataPoint overSize) {
    LocationMetrics(PrometheusRegistry registry, Tracks tracks) {
        this(
                counter(registry, "dataswitch_location_reports_total", "Location reports that handlers have read."),
                counter(
                        registry,
                        "dataswitch_location_history_total",
                        "Reports that were due to go into the history."));
        Gauges.register(
                registry, "dataswitch_location_radios", "Units whose last report this node knows.", tracks::count);
    }

    private LocationMetrics(Counter reports, Counter history) {
        this(
                reports.labelValues("fix"),
                reports.labelValues("no-fix"),
                reports.labelValues("too-many-radios"),
                history.labelValues("stored"),
                history.labelValues("queue-full"),
                history.labelValues("store-full"));
    }

    private static Counter counter(PrometheusRegistry registry, String name, String help) {
        return Counter.builder()
                .name(name)
                .help(help)
                .labelNames("result")
                .withoutExemplars()
                .register(registry);
    }
}
