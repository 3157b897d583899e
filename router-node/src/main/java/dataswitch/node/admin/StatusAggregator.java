package dataswitch.node.admin;

import static java.util.stream.Collectors.groupingBy;

import dataswitch.actors.ledger.CounterSnapshot;
import dataswitch.actors.ledger.Ledger;
import dataswitch.config.GatewaySettings;
import dataswitch.config.LinkSettings;
import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.value.Listener;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Words;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Combines the statuses of all nodes into one view, limited to what the principal may see. */
record StatusAggregator(SwitchSettings settings, Principal principal, Pauses pauses, Replies<NodeStatus> statuses) {
    private static final int SHOWN_PATTERNS = 20;

    StatusView at(Instant now) {
        List<CounterSnapshot> visible = statuses.answers()
                .flatMap(status -> (principal.seesAll() ? status.accounts() : status.ofPresentOwners()).stream())
                .filter(counters -> principal.sees(counters.gatewayIn(settings)))
                .toList();
        Map<String, List<CounterSnapshot>> byGateway = visible.stream().collect(groupingBy(CounterSnapshot::gateway));
        List<GatewaySettings> gateways =
                settings.gateways().values().stream().filter(principal::sees).toList();
        return new StatusView(
                Json.time(now),
                statuses.all().stream().map(this::node).toList(),
                counts(visible),
                drops(visible),
                latency(visible),
                settings.links().stream()
                        .map(link -> link(link, gateways, now))
                        .filter(link -> principal.seesAll() || !link.gateways().isEmpty())
                        .toList(),
                gateways.stream()
                        .map(gateway ->
                                gateway(gateway, byGateway.getOrDefault(String.valueOf(gateway.id()), List.of())))
                        .toList(),
                statuses.silent());
    }

    private StatusView.NodeView node(Replies.Reply<NodeStatus> reply) {
        StatusView.Health health = reply.answer()
                .filter(status -> principal.seesAll())
                .map(status -> new StatusView.Health(
                        status.version(),
                        status.started(),
                        status.fingerprint().equals(settings.fingerprint()),
                        status.standing().mayDeliver(),
                        status.standing().shards(),
                        status.standing().subscribers(),
                        status.standing().queuedBytes(),
                        status.standing().limitBytes(),
                        status.heapUsedBytes(),
                        status.heapMaxBytes(),
                        counts(status.accounts())))
                .orElse(null);
        return new StatusView.NodeView(reply.node(), reply.standing(), reply.isSelf(), health);
    }

    private static StatusView.Counts counts(List<CounterSnapshot> snapshots) {
        ToLongFunction<ToLongFunction<CounterSnapshot>> sum =
                figure -> snapshots.stream().mapToLong(figure).sum();
        return new StatusView.Counts(
                sum.applyAsLong(CounterSnapshot::received),
                sum.applyAsLong(CounterSnapshot::copied),
                sum.applyAsLong(CounterSnapshot::delivered),
                sum.applyAsLong(CounterSnapshot::deliveredOwn),
                sum.applyAsLong(CounterSnapshot::droppedInAll),
                sum.applyAsLong(CounterSnapshot::queued),
                sum.applyAsLong(CounterSnapshot::stored),
                sum.applyAsLong(CounterSnapshot::handedOn));
    }

    private static List<StatusView.DropCount> drops(List<CounterSnapshot> snapshots) {
        return Stream.of(DropReason.values())
                .map(StepFormatter::drop)
                .map(words -> new StatusView.DropCount(
                        words.reason(),
                        snapshots.stream()
                                .mapToLong(counters -> counters.dropped().getOrDefault(words.reason(), 0L))
                                .sum(),
                        words.cause(),
                        words.cure()))
                .filter(drop -> drop.count() > 0)
                .sorted(Comparator.comparingLong(StatusView.DropCount::count).reversed())
                .toList();
    }

    private static StatusView.Latency latency(List<CounterSnapshot> snapshots) {
        List<Double> bounds = Ledger.latencyBoundsS();
        return new StatusView.Latency(
                bounds,
                IntStream.rangeClosed(0, bounds.size())
                        .mapToObj(bucket -> snapshots.stream()
                                .filter(counters -> bucket < counters.latency().size())
                                .mapToLong(counters -> counters.latency().get(bucket))
                                .sum())
                        .toList());
    }

    private StatusView.LinkView link(LinkSettings link, List<GatewaySettings> gateways, Instant now) {
        List<StatusView.LinkOnNode> nodes = statuses.all().stream()
                .flatMap(reply -> reply.answer().stream()
                        .flatMap(status -> status.links().stream())
                        .filter(it -> it.name().equals(link.name()))
                        .map(it ->
                                new StatusView.LinkOnNode(reply.node(), Words.of(it.state()), it.cause(), it.since())))
                .toList();
        Comparator<StatusView.LinkOnNode> bySince = Comparator.comparing(StatusView.LinkOnNode::since);
        // If the link is down everywhere, show the node that lost it last: that node had the device.
        StatusView.LinkOnNode representative = nodes.stream()
                .filter(it -> it.state().equals("up"))
                .min(bySince)
                .or(() -> nodes.stream().filter(it -> it.state().equals("down")).max(bySince))
                .orElse(new StatusView.LinkOnNode("", "down", "no node holds it yet", Json.time(now)));
        return new StatusView.LinkView(
                link.name(),
                link.type(),
                representative.state(),
                representative.cause(),
                representative.since(),
                paused(Pauses.Kind.LINK, link.name()),
                gateways.stream()
                        .filter(gateway -> gateway.transport().links().contains(link))
                        .map(GatewaySettings::id)
                        .toList(),
                nodes);
    }

    private StatusView.GatewayView gateway(GatewaySettings gateway, List<CounterSnapshot> snapshots) {
        List<String> patterns = gateway.subscribersText();
        Stream<String> more = patterns.size() > SHOWN_PATTERNS
                ? Stream.of("and " + (patterns.size() - SHOWN_PATTERNS) + " more")
                : Stream.empty();
        return new StatusView.GatewayView(
                gateway.id(),
                gateway.application().name(),
                gateway.service().toString(),
                Stream.concat(
                                gateway.listeners().stream().map(Listener::toString),
                                gateway.transport().links().stream().map(LinkSettings::name))
                        .toList(),
                Stream.concat(patterns.stream().limit(SHOWN_PATTERNS), more).toList(),
                paused(Pauses.Kind.GATEWAY, String.valueOf(gateway.id())),
                counts(snapshots));
    }

    private StatusView.@Nullable Paused paused(Pauses.Kind kind, String name) {
        Pauses.PauseEntry pause = pauses.inForce(kind, name);
        return pause == null ? null : new StatusView.Paused(pause.by(), Json.time(Instant.ofEpochMilli(pause.atMs())));
    }
}
