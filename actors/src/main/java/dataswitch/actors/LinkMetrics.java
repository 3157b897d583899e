package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.events.Place;
import dataswitch.protocol.Address;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.Words;
import dataswitch.protocol.tetra.DirectModePath;
import dataswitch.protocol.tetra.SdsMessage;
import dataswitch.streams.FailureListener;
import dataswitch.streams.link.DeliveryReport;
import dataswitch.streams.link.LinkObserver;
import dataswitch.streams.link.SharedLink;
import dataswitch.streams.tetra.sds.SdsDriver;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The metrics of shared links, and the observers through which links report to them and to the telegrams' outlet. */
final class LinkMetrics {
    private final TelegramTracking tracking;
    private final FailureListener failures;
    private final Counter events;

    LinkMetrics(
            PrometheusRegistry registry,
            TelegramTracking tracking,
            FailureListener failures,
            Supplier<Collection<SharedLink>> links) {
        this.tracking = tracking;
        this.failures = failures;
        this.events = Counter.builder()
                .name("dataswitch_link_events_total")
                .help("What happened on a link, telegrams aside.")
                .labelNames("link", "event")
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
        tracking.ledger().addStages(gateway);
    }

    LinkObserver observer(String link, AirControl air) {
        Map<LinkObserver.Event, CounterDataPoint> counts = new EnumMap<>(LinkObserver.Event.class);
        for (LinkObserver.Event event : LinkObserver.Event.values()) {
            counts.put(event, events.labelValues(link, Words.of(event)));
        }
        Place place = Place.link(link);
        tracking.ledger().add(place);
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
                tracking.events().onLostOnArrival(place, reason, sender);
            }

            @Override
            public void dropped(int gateway, DropReason reason, Subscriber sender) {
                tracking.events().onLostOnArrival(Place.gateway(gateway), reason, sender);
            }

            @Override
            public void crossedUplink(@Nullable TetraAddress radio, SdsMessage message) {
                air.onUplinkMessage(link, radio, message);
            }

            @Override
            public boolean servedBy(TetraAddress radio, Optional<String> cell) {
                return air.onServingCell(radio, cell);
            }

            @Override
            public void acknowledged(int gateway, TetraAddress radio) {
                tracking.events().onAcknowledged(new Address(radio, gateway));
            }

            @Override
            public void reached(int gateway, DeliveryReport report) {
                tracking.events().onReported(gateway, link, report);
            }
        };
    }
}
