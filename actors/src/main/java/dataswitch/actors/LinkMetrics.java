package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.ledger.GatewayCounters;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.trace.TracedTelegram;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.FailureListener;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.DeliveryStage;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.SharedLink;
import dataswitch.streams.sds.SdsDriver;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The metrics of shared links, and of the stages that telegrams reach beyond them. */
final class LinkMetrics {
    private final Ledger ledger;
    private final FailureListener failures;
    private final Counter events;
    private final Counter stages;
    private final Map<Integer, Map<DeliveryStage, CounterDataPoint>> stagesByGateway = new ConcurrentHashMap<>();

    LinkMetrics(
            PrometheusRegistry registry,
            Ledger ledger,
            FailureListener failures,
            Supplier<Collection<SharedLink>> links) {
        this.ledger = ledger;
        this.failures = failures;
        this.events = Counter.builder()
                .name("dataswitch_link_events_total")
                .help("What happened on a link, telegrams aside.")
                .labelNames("link", "event")
                .withoutExemplars()
                .register(registry);
        this.stages = Counter.builder()
                .name("dataswitch_delivery_stages_total")
                .help("Telegrams on shared links that are known to have reached a stage.")
                .labelNames("gateway", "stage")
                .withoutExemplars()
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_link_up")
                .help("1 while the link can send.")
                .labelNames("link", "type")
                .callback(out -> links.get()
                        .forEach(link -> out.call(
                                link.isUp() ? 1 : 0,
                                link.settings().name(),
                                link.settings().type())))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_link_paused")
                .help("1 while an operator has paused the link.")
                .labelNames("link")
                .callback(out -> links.get()
                        .forEach(link -> out.call(
                                link.isPaused() ? 1 : 0, link.settings().name())))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_link_listening")
                .help("1 for each address on which a link is to listen.")
                .labelNames("link", "service", "address")
                .callback(out -> links.get()
                        .forEach(link -> link.settings()
                                .listen()
                                .ifPresent(
                                        address -> out.call(1, link.settings().name(), "tcp", address.toString()))))
                .register(registry);
        GaugeWithCallback.builder()
                .name("dataswitch_direct_mode_radios")
                .help("Radios whose path is known, by that path.")
                .labelNames("link", "path")
                .callback(out -> links.get()
                        .forEach(link -> (link.driver() instanceof SdsDriver sds
                                        ? sds.radiosByPath()
                                        : Map.<DirectModePath, Long>of())
                                .forEach((path, count) -> out.call(
                                        count.doubleValue(), link.settings().name(), path.toString()))))
                .register(registry);
    }

    void addGateway(int gateway) {
        stagesByGateway.computeIfAbsent(gateway, port -> series(stages, port.toString(), DeliveryStage.class));
    }

    private static <E extends Enum<E>> Map<E, CounterDataPoint> series(Counter counter, String owner, Class<E> kinds) {
        Map<E, CounterDataPoint> series = new EnumMap<>(kinds);
        for (E kind : kinds.getEnumConstants()) series.put(kind, counter.labelValues(owner, Words.of(kind)));
        return series;
    }

    LinkObserver observer(String link, AirControl air) {
        Map<LinkObserver.Event, CounterDataPoint> counts = series(events, link, LinkObserver.Event.class);
        GatewayCounters own = ledger.linkAccount(link);
        return new LinkObserver() {
            @Override
            public FailureListener failures() {
                return failures;
            }

            @Override
            public void count(Event event) {
                requireNonNull(counts.get(event)).inc();
            }

            @Override
            public void dropped(DropReason reason, @Nullable Subscriber sender) {
                own.lostOnArrival(reason, sender);
            }

            @Override
            public void dropped(int gateway, DropReason reason, Subscriber sender) {
                ledger.counters(gateway).lostOnArrival(reason, sender);
            }

            @Override
            public void crossedUplink(@Nullable TetraAddress radio, SdsMessage message) {
                air.onUplinkMessage(link, radio, message);
            }

            @Override
            public void reached(int gateway, DeliveryReport report) {
                requireNonNull(requireNonNull(stagesByGateway.get(gateway)).get(report.stage()))
                        .inc();
                GatewayCounters counters = ledger.counters(gateway);
                if (!counters.isTraced()) return;
                counters.trace(
                        new TracedTelegram(
                                report.journey(), report.origin(), new Address(report.destination(), gateway), null),
                        new dataswitch.actors.trace.TraceEvent.Reported(report.stage(), report.status()));
            }
        };
    }
}
