package dataswitch.node.admin;

import static java.util.stream.Collectors.toMap;

import dataswitch.actors.ledger.CounterSnapshot;
import dataswitch.config.GatewaySettings;
import dataswitch.config.SwitchSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One node's traffic of the last hour, kept in memory for the console's charts. Samples are taken at the same moments
 * of the wall clock on every node, so that they can be added up.
 */
public final class TrafficHistory {
    static final long STEP_MS = 5000;
    private static final long KEPT_STEPS = Duration.ofHours(1).toMillis() / STEP_MS;

    /** Stands for the links, and for gateways that are gone. */
    private static final String NO_APPLICATION = "";

    /** The rates are in telegrams a second. {@code latency} has the deliveries in each of the ledger's buckets. */
    public record Traffic(double received, double delivered, double dropped, List<Long> latency) {
        static final Traffic NONE = new Traffic(0, 0, 0, List.of());

        Traffic plus(Traffic other) {
            return new Traffic(
                    received + other.received,
                    delivered + other.delivered,
                    dropped + other.dropped,
                    IntStream.range(0, Math.max(latency.size(), other.latency.size()))
                            .mapToObj(bucket -> deliveriesIn(bucket) + other.deliveriesIn(bucket))
                            .toList());
        }

        private long deliveriesIn(int bucket) {
            return bucket < latency.size() ? latency.get(bucket) : 0;
        }
    }

    /** The traffic by the number of the step at whose start it was sampled. Step 0 began with the year 1970. */
    public record Samples(NavigableMap<Long, Traffic> byStep) {}

    private final NavigableMap<Long, Map<String, Traffic>> byStep = new TreeMap<>();
    private Map<String, CounterSnapshot> lastCounters = Map.of();
    private long lastMs;

    /** Takes a sample if a new step has begun. The first call only notes the counters. */
    synchronized void sample(long nowMs, Supplier<List<CounterSnapshot>> ledger, SwitchSettings settings) {
        long step = nowMs / STEP_MS;
        if (lastMs != 0 && step == lastMs / STEP_MS) return;
        List<CounterSnapshot> counters = ledger.get();
        // If the clock was set back, the later steps will come again.
        byStep.tailMap(step, true).clear();
        if (lastMs != 0 && nowMs > lastMs) {
            byStep.put(step, byApplication(counters, (nowMs - lastMs) / 1000.0, settings));
        }
        byStep.headMap(step - KEPT_STEPS, true).clear();
        lastCounters = counters.stream().collect(toMap(CounterSnapshot::gateway, it -> it));
        lastMs = nowMs;
    }

    private Map<String, Traffic> byApplication(
            List<CounterSnapshot> counters, double seconds, SwitchSettings settings) {
        Map<String, Traffic> found = new HashMap<>();
        for (CounterSnapshot total : counters) {
            CounterSnapshot added = total.since(lastCounters.get(total.gateway()));
            if (added.received() + added.delivered() + added.droppedInAll() == 0) continue;
            GatewaySettings gateway = added.gatewayIn(settings);
            found.merge(
                    gateway == null ? NO_APPLICATION : gateway.application().name(),
                    new Traffic(
                            (double) added.received() / seconds,
                            (double) added.delivered() / seconds,
                            (double) added.droppedInAll() / seconds,
                            added.latency()),
                    Traffic::plus);
        }
        return found;
    }

    /** Null stands for all applications. */
    synchronized Samples of(@Nullable String application) {
        NavigableMap<Long, Traffic> samples = new TreeMap<>();
        byStep.forEach((step, traffic) -> samples.put(
                step,
                application == null
                        ? traffic.values().stream().reduce(Traffic.NONE, Traffic::plus)
                        : traffic.getOrDefault(application, Traffic.NONE)));
        return new Samples(samples);
    }
}
