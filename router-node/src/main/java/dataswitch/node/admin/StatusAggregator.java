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

/** Adds the nodes' reports up. */
record StatusAggregator(SwitchSettings settings, Principal viewer, Pauses pauses, Replies<NodeStatus> reports) {
    private static final int SHOWN_PATTERNS = 20;

    StatusView at(Instant now) {
        List<CounterSnapshot> visible = reports.answers()
                .flatMap(report -> report.accounts().stream())
                .filter(this::maySee)
                .toList();
        Map<String, List<CounterSnapshot>> byGateway = visible.stream().collect(groupingBy(CounterSnapshot::gateway));
        List<GatewaySettings> gateways =
                settings.gateways().values().stream().filter(viewer::sees).toList();
        return new StatusView(
                Json.time(now),
                reports.all().stream().map(this::node).toList(),
                counts(visible),
                drops(visible),
                latency(visible),
                settings.links().stream()
                        .map(link -> link(link, gateways, now))
                        .filter(link -> viewer.seesAll() || !link.gateways().isEmpty())
                        .toList(),
                gateways.stream()
                        .map(gateway ->
                                gateway(gateway, byGateway.getOrDefault(String.valueOf(gateway.id()), List.of())))
                        .toList(),
                reports.silent());
    }

    private boolean maySee(CounterSnapshot account) {
        return viewer.sees(
                account.gateway().startsWith("link:")
                        ? null
                        : settings.gateways().get(Integer.valueOf(account.gateway())));
    }

    private StatusView.NodeView node(Replies.Reply<NodeStatus> reply) {
        StatusView.Health health = reply.answer()
                .filter(report -> viewer.seesAll())
                .map(report -> new StatusView.Health(
                        report.version(),
                        report.started(),
                        report.fingerprint().equals(settings.fingerprint()),
                        report.standing().mayDeliver(),
                        report.standing().shards(),
                        report.standing().subscribers(),
                        report.standing().queuedBytes(),
                        report.standing().limitBytes(),
                        report.heapUsedBytes(),
                        report.heapMaxBytes(),
                        counts(report.accounts())))
                .orElse(null);
        return new StatusView.NodeView(reply.node(), reply.standing(), reply.isSelf(), health);
    }

    private static StatusView.Counts counts(List<CounterSnapshot> accounts) {
        ToLongFunction<ToLongFunction<CounterSnapshot>> sum =
                figure -> accounts.stream().mapToLong(figure).sum();
        return new StatusView.Counts(
                sum.applyAsLong(CounterSnapshot::received),
                sum.applyAsLong(CounterSnapshot::copied),
                sum.applyAsLong(CounterSnapshot::delivered),
                sum.applyAsLong(account -> account.dropped().values().stream()
                        .mapToLong(Long::longValue)
                        .sum()),
                sum.applyAsLong(CounterSnapshot::queued),
                sum.applyAsLong(CounterSnapshot::stored),
                sum.applyAsLong(CounterSnapshot::handedOn));
    }

    private static List<StatusView.DropCount> drops(List<CounterSnapshot> accounts) {
        return Stream.of(DropReason.values())
                .map(StepFormatter::drop)
                .map(words -> new StatusView.DropCount(
                        words.reason(),
                        accounts.stream()
                                .mapToLong(account -> account.dropped().getOrDefault(words.reason(), 0L))
                                .sum(),
                        words.cause(),
                        words.cure()))
                .filter(drop -> drop.count() > 0)
                .sorted(Comparator.comparingLong(StatusView.DropCount::count).reversed())
                .toList();
    }

    private static StatusView.Latency latency(List<CounterSnapshot> accounts) {
        List<Double> bounds = Ledger.latencyBoundsS();
        return new StatusView.Latency(
                bounds,
                IntStream.rangeClosed(0, bounds.size())
                        .mapToObj(bucket -> accounts.stream()
                                .filter(account -> bucket < account.latency().size())
                                .mapToLong(account -> account.latency().get(bucket))
                                .sum())
                        .toList());
    }

    private StatusView.LinkView link(LinkSettings link, List<GatewaySettings> gateways, Instant now) {
        List<StatusView.LinkOnNode> nodes = reports.all().stream()
                .flatMap(reply -> reply.answer().stream()
                        .flatMap(report -> report.links().stream())
                        .filter(it -> it.name().equals(link.name()))
                        .map(it ->
                                new StatusView.LinkOnNode(reply.node(), Words.of(it.state()), it.cause(), it.since())))
                .toList();
        Comparator<StatusView.LinkOnNode> bySince = Comparator.comparing(StatusView.LinkOnNode::since);
        // Of those on which it is down, the last to lose it is the one that had the device.
        StatusView.LinkOnNode telling = nodes.stream()
                .filter(it -> it.state().equals("up"))
                .min(bySince)
                .or(() -> nodes.stream().filter(it -> it.state().equals("down")).max(bySince))
                .orElse(new StatusView.LinkOnNode("", "down", "no node holds it yet", Json.time(now)));
        return new StatusView.LinkView(
                link.name(),
                link.type(),
                telling.state(),
                telling.cause(),
                telling.since(),
                paused(Pauses.Kind.LINK, link.name()),
                gateways.stream()
                        .filter(gateway -> gateway.transport().links().contains(link))
                        .map(GatewaySettings::id)
                        .toList(),
                nodes);
    }

    private StatusView.GatewayView gateway(GatewaySettings gateway, List<CounterSnapshot> accounts) {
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
                counts(accounts));
    }

    private StatusView.@Nullable Paused paused(Pauses.Kind kind, String name) {
        Pauses.PauseEntry word = pauses.inForce(kind, name);
        return word == null ? null : new StatusView.Paused(word.by(), Json.time(Instant.ofEpochMilli(word.atMs())));
    }
}
