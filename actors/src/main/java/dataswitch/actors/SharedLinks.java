package dataswitch.actors;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.subscriber.DownlinkPacing;
import dataswitch.actors.subscriber.Outbox;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.protocol.Service;
import dataswitch.streams.ReadBudget;
import dataswitch.streams.drivers.LinkDrivers;
import dataswitch.streams.link.GatewayAttachment;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.SharedLink;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.pekko.Done;

/** The node's links, and the streams between each gateway and each of its links. They survive a reload. */
final class SharedLinks {
    private record Key(int gatewayId, Service service, String link) {
        static Key of(GatewaySettings gateway, LinkSettings link) {
            return new Key(gateway.id(), gateway.service(), link.name());
        }
    }

    private record Attached(GatewayAttachment attachment, ChannelStreams streams) {}

    private final ReadBudget readBudget;
    private final LongSupplier clockNs;
    private final LinkDrivers drivers;
    private final UnaryOperator<LinkDriver.Context> withNodeServices;
    private final LinkMetrics metrics;
    private final Map<String, SharedLink> links = new ConcurrentSkipListMap<>();
    private final Map<Key, Attached> attached = new ConcurrentHashMap<>();
    private Set<String> paused = Set.of();

    SharedLinks(
            ReadBudget readBudget,
            LongSupplier clockNs,
            PrometheusRegistry registry,
            TelegramTracking tracking,
            UnaryOperator<LinkDriver.Context> withNodeServices,
            Failures failures) {
        this.withNodeServices = withNodeServices;
        this.readBudget = readBudget;
        this.clockNs = clockNs;
        this.drivers = new LinkDrivers(clockNs, InstantSource.system());
        this.metrics = new LinkMetrics(registry, tracking, failures.listenerFor(Component.LINK), links::values);
    }

    void rejectChangesOfType(SwitchSettings wanted) throws InvalidConfiguration {
        for (LinkSettings settings : wanted.links()) {
            SharedLink running = links.get(settings.name());
            if (running != null && !drivers.canKeepDriver(running.settings(), settings)) {
                throw new InvalidConfiguration(new ConfigError(
                        wanted.node().origin(),
                        "a reload cannot change the type of link " + settings.name(),
                        "Give it another name."));
            }
        }
    }

    /** Creates or reconfigures the links. It cannot fail: a link that cannot connect is only reported as down. */
    synchronized void configure(List<LinkSettings> wanted, Predicate<String> isUpElsewhere, AirControl air) {
        for (LinkSettings settings : wanted) {
            links.computeIfAbsent(
                            settings.name(),
                            name -> new SharedLink(
                                    settings,
                                    context -> drivers.create(settings, withNodeServices.apply(context)),
                                    readBudget,
                                    clockNs,
                                    metrics.observer(name, air),
                                    () -> isUpElsewhere.test(name)))
                    .configure(settings);
        }
        pause(paused);
    }

    /** Attaches a gateway to its links, and returns the streams for each link. All deliver from one outbox. */
    List<ChannelStreams> assignTo(GatewaySettings gateway, DownlinkPacing pacing) {
        metrics.addGateway(gateway.id());
        Outbox outbox = attached.entrySet().stream()
                .filter(entry ->
                        entry.getKey().gatewayId == gateway.id() && entry.getKey().service == gateway.service())
                .map(entry -> entry.getValue().streams.outbox())
                .findAny()
                .orElseGet(() -> gateway.service() == Service.SDS ? Outbox.paced(pacing) : Outbox.oneAtATime());
        List<ChannelStreams> channels = new ArrayList<>();
        for (LinkSettings link : gateway.transport().links()) {
            Attached use = attached.computeIfAbsent(Key.of(gateway, link), key -> {
                GatewayAttachment attachment =
                        requireNonNull(links.get(key.link)).attach(gateway);
                return new Attached(attachment, new ChannelStreams(attachment, outbox));
            });
            use.attachment.configure(gateway);
            channels.add(use.streams);
            // With several links, take one telegram at a time: another link might send the rest of a batch sooner.
            outbox.sizeBatchesBy(gateway.transport().links().size() == 1 ? use.attachment::wantedCount : () -> 1);
        }
        return channels;
    }

    /**
     * Tells an outbound link whether this node may connect it. Returns false while a released link is still connected.
     */
    boolean hold(String name, boolean held) {
        SharedLink link = links.get(name);
        return link == null || link.hold(held);
    }

    synchronized void pause(Set<String> names) {
        paused = names;
        links.forEach((name, link) -> link.pause(names.contains(name)));
    }

    void forEachCertificateExpiry(BiConsumer<String, Instant> action) {
        links.forEach(
                (name, link) -> link.driver().certificateExpiry().ifPresent(expiry -> action.accept(name, expiry)));
    }

    Map<String, SharedLink.Status> statuses() {
        return links.entrySet().stream()
                .collect(toMap(Map.Entry::getKey, link -> link.getValue().status()));
    }

    List<String> namesUp() {
        return links.values().stream()
                .filter(SharedLink::isUp)
                .map(link -> link.settings().name())
                .toList();
    }

    boolean isAnyBroken() {
        return links.values().stream().anyMatch(SharedLink::isBroken);
    }

    void startAll() {
        links.values().forEach(SharedLink::start);
    }

    /** Removes and returns the streams that none of these gateways uses. The caller closes them. */
    List<ChannelStreams> removeUnwanted(Collection<GatewaySettings> gateways) {
        Set<Key> unwanted = new HashSet<>(attached.keySet());
        for (GatewaySettings gateway : gateways) {
            gateway.transport().links().forEach(link -> unwanted.remove(Key.of(gateway, link)));
        }
        return unwanted.stream()
                .map(key -> requireNonNull(attached.remove(key)).streams)
                .toList();
    }

    List<CompletionStage<Done>> closeAllBut(List<LinkSettings> kept) {
        Set<String> unwanted = new HashSet<>(links.keySet());
        kept.forEach(link -> unwanted.remove(link.name()));
        return unwanted.stream()
                .map(name -> requireNonNull(links.remove(name)).close())
                .toList();
    }

    Stream<ChannelStreams> channels() {
        return attached.values().stream().map(Attached::streams);
    }
}
