package dataswitch.actors.health;

import static java.util.Objects.requireNonNull;

import dataswitch.protocol.Words;
import dataswitch.streams.FailureListener;
import dataswitch.streams.RateLimitedLog;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where every actor, stream and thread reports a fault of the switch's own. Each fault is counted and logged. A fault
 * that only a restart can mend also fails {@code /alive}. Any thread may call.
 */
public final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private record Outputs(CounterDataPoint count, RateLimitedLog log) {}

    private final Map<Component, Outputs> byComponent = new EnumMap<>(Component.class);
    private volatile boolean needsRestart;

    public Failures(PrometheusRegistry registry, LongSupplier clockNs) {
        Counter counter = Counter.builder()
                .name("dataswitch_internal_failures_total")
                .help("Faults in the switch's own code, by the part that met them.")
                .labelNames("component")
                .withoutExemplars()
                .register(registry);
        for (Component component : Component.values()) {
            byComponent.put(
                    component,
                    new Outputs(counter.labelValues(Words.of(component)), new RateLimitedLog(Failures.class, clockNs)));
        }
    }

    /** For the faults from which the component recovers by itself. */
    public FailureListener listenerFor(Component component) {
        return cause -> {
            Outputs outputs = requireNonNull(byComponent.get(component));
            outputs.count.inc();
            outputs.log.bug(Words.of(component) + " met a fault of the switch's own, and carries on", cause);
        };
    }

    /** For a fault that has stopped the component for good. */
    public void fatal(Component component, Throwable cause) {
        needsRestart = true;
        requireNonNull(byComponent.get(component)).count.inc();
        LOG.error("{} has stopped after a fault; the node must be restarted", Words.of(component), cause);
    }

    public boolean needsRestart() {
        return needsRestart;
    }
}
