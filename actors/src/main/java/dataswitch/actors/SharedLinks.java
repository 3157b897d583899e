package dataswitch.actors;

import static java.util.Objects.requireNonNull;

import dataswitch.actors.air.AirControl;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.subscriber.Outbox;
import dataswitch.actors.subscriber.Pacer;
import dataswitch.config.GatewaySettings;
import dataswitch.config.link.LinkSettings;
import dataswitch.config.link.PeiSettings;
import dataswitch.config.link.SdrSettings;
import dataswitch.config.link.SdsSettings;
import dataswitch.streams.pei.PeiBearer;
import dataswitch.streams.sdr.SdrBearer;
import dataswitch.streams.sds.Bearer;
import dataswitch.streams.sds.SdsLink;
import dataswitch.streams.sds.SdsPort;
import dataswitch.streams.sds.SdsResources;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.pekko.Done;

/** The links that gateways share, and a line for each gateway on each of its links. They outlive reloads. */
final class SharedLinks {
    private record Key(int gateway, String link) {}

    private record Attached(SdsPort port, Line line) {}

    private final SdsResources resources;
    private final LinkMetrics metrics;
    private final Map<String, SdsLink> links = new ConcurrentSkipListMap<>();
    private final Map<Key, Attached> attached = new ConcurrentHashMap<>();

    SharedLinks(SdsResources resources, PrometheusRegistry registry, Ledger ledger) {
        this.resources = resources;
        this.metrics = new LinkMetrics(registry, ledger, links::values);
    }

    /** Cannot fail: a link that cannot connect is merely down. */
    void configure(List<LinkSettings> wanted, Predicate<String> isUpElsewhere, AirControl air) {
        for (LinkSettings settings : wanted) {
            Bearer.Connector connector = connector(settings);
            links.computeIfAbsent(
                            settings.name(),
                            name -> new SdsLink(
                                    settings,
                                    connector,
                                    resources,
                                    metrics.observer(name, air),
                                    () -> isUpElsewhere.test(name)))
                    .configure(settings, connector);
        }
    }

    private static Bearer.Connector connector(LinkSettings settings) {
        return settings instanceof PeiSettings pei
                ? context -> PeiBearer.connect(pei, context)
                : context -> SdrBearer.connect((SdrSettings) settings, context);
    }

    /** The lines of a gateway, set up for it. All deliver from one outbox. */
    List<Line> assignTo(GatewaySettings gateway, SdsSettings sds, Pacer pacer) {
        metrics.addGateway(gateway.port());
        Outbox outbox = attached.entrySet().stream()
                .filter(entry -> entry.getKey().gateway == gateway.port())
                .map(entry -> entry.getValue().line.outbox())
                .findAny()
                .orElseGet(() -> Outbox.paced(pacer));
        List<Line> lines = new ArrayList<>();
        for (LinkSettings link : sds.links()) {
            Attached use = attached.computeIfAbsent(new Key(gateway.port(), link.name()), key -> {
                SdsPort port = requireNonNull(links.get(key.link)).attach(gateway);
                return new Attached(port, new Line(port, outbox));
            });
            use.port.configure(gateway);
            lines.add(use.line);
        }
        return lines;
    }

    /** True once the link has done as told. */
    boolean hold(String name, boolean held) {
        SdsLink link = links.get(name);
        return link == null || link.hold(held);
    }

    List<String> namesUp() {
        return links.values().stream()
                .filter(SdsLink::isUp)
                .map(link -> link.settings().name())
                .toList();
    }

    void startAll() {
        links.values().forEach(SdsLink::start);
    }

    /** Gives up the lines that none of these gateways wants. The caller closes them. */
    List<Line> removeUnwanted(Collection<GatewaySettings> gateways) {
        Set<Key> unwanted = new HashSet<>(attached.keySet());
        for (GatewaySettings gateway : gateways) {
            if (gateway.bearer() instanceof SdsSettings sds) {
                sds.links().forEach(link -> unwanted.remove(new Key(gateway.port(), link.name())));
            }
        }
        return unwanted.stream()
                .map(key -> requireNonNull(attached.remove(key)).line)
                .toList();
    }

    List<CompletionStage<Done>> closeAllBut(List<LinkSettings> kept) {
        Set<String> unwanted = new HashSet<>(links.keySet());
        kept.forEach(link -> unwanted.remove(link.name()));
        return unwanted.stream()
                .map(name -> requireNonNull(links.remove(name)).close())
                .toList();
    }

    Stream<Line> lines() {
        return attached.values().stream().map(Attached::line);
    }
}
