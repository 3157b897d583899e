package dataswitch.node.emergency;

import static java.util.stream.Collectors.groupingBy;

import dataswitch.config.SwitchSettings;
import dataswitch.protocol.Words;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The metrics of emergencies. Each application has its series from the start, so that alerts see a change. */
final class EmergencyMetrics {
    private final Supplier<SwitchSettings> settings;
    private final EmergencyBook book;
    private final Map<String, Long> raised = new ConcurrentHashMap<>();
    private final Map<String, Long> overflows = new ConcurrentHashMap<>();

    EmergencyMetrics(
            PrometheusRegistry registry, Supplier<SwitchSettings> settings, EmergencyBook book, InstantSource clock) {
        this.settings = settings;
        this.book = book;
        GaugeWithCallback.builder()
                .name("dataswitch_emergencies")
                .help("Emergencies that are not closed. It is the same on every node.")
                .labelNames("application", "state")
                .callback(out -> Stream.of(Emergency.State.OPEN, Emergency.State.ACKNOWLEDGED)
                        .forEach(state -> inState(state)
                                .forEach((application, all) -> out.call(all.size(), application, Words.of(state)))))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_emergency_unacknowledged_seconds")
                .help("The age of the oldest open emergency, or 0. It is the same on every node.")
                .labelNames("application")
                .callback(out -> inState(Emergency.State.OPEN)
                        .forEach((application, open) -> out.call(oldestS(open, clock.millis()), application)))
                .register(registry);
        register(registry, "dataswitch_emergencies_raised_total", "Emergencies that this node has raised.", raised);
        register(
                registry,
                "dataswitch_emergencies_overflow_total",
                "Emergency reports that raised nothing, because the application had too many emergencies.",
                overflows);
    }

    private void register(PrometheusRegistry registry, String name, String help, Map<String, Long> counts) {
        CounterWithCallback.builder()
                .name(name)
                .help(help)
                .labelNames("application")
                .callback(out -> applications()
                        .forEach(application ->
                                out.call(counts.getOrDefault(application, 0L).doubleValue(), application)))
                .register(registry);
    }

    void onRaised(String application) {
        raised.merge(application, 1L, Long::sum);
    }

    void onOverflow(String application) {
        overflows.merge(application, 1L, Long::sum);
    }

    private Set<String> applications() {
        return settings.get().locations().fleets().keySet();
    }

    /** An application that a reload has removed is included for as long as it has an emergency in this state. */
    private Map<String, List<Emergency>> inState(Emergency.State state) {
        Map<String, List<Emergency>> all = new HashMap<>(
                book.active().stream().filter(it -> it.state() == state).collect(groupingBy(Emergency::application)));
        applications().forEach(application -> all.putIfAbsent(application, List.of()));
        return all;
    }

    private static double oldestS(List<Emergency> open, long nowMs) {
        return open.stream()
                .mapToDouble(it -> (double) Math.max(0, nowMs - it.first().timeMs()) / 1000)
                .max()
                .orElse(0);
    }
}
