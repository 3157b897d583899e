package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dataswitch.actors.ledger.Ledger;
import dataswitch.node.admin.QueueView;
import dataswitch.node.admin.StatusView;
import dataswitch.node.admin.StepFormatter;
import dataswitch.node.emergency.EmergencyView;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A switch's status as tables for a terminal. Each table ends in an empty line. */
record StatusText(StatusView status) {
    List<String> warnings() {
        return status.silentNodes().stream()
                .map(node -> "Node " + node + " does not answer, so its part is missing below.")
                .toList();
    }

    static List<String> emergencies(EmergencyView.Listing listing) {
        List<String> lines = new ArrayList<>(listing.warnings());
        lines.add(
                listing.open() + listing.acknowledged() == 0
                        ? "Emergencies: none"
                        : "EMERGENCIES: " + listing.open() + " open, " + listing.acknowledged()
                                + " acknowledged. See dataswitch emergencies.");
        lines.add("");
        return lines;
    }

    List<String> overview() {
        StatusView.Counts ledger = status.ledger();
        List<String> lines = new ArrayList<>(Table.lines(
                "NODE|STATE|VERSION|UP FOR|SHARDS|", status.nodes().stream().map(this::node)));
        lines.addAll(Table.lines(
                "LINK|TYPE|STATE|FOR|",
                status.links().stream()
                        .map(link -> List.of(
                                link.name(),
                                link.type(),
                                link.state(),
                                age(link.since()),
                                (paused(link.paused()) + " " + link.cause()).strip()))));
        lines.addAll(Table.lines(
                "GATEWAY|SERVICE|APPLICATION|RECEIVED|DELIVERED|DROPPED|WAITING|",
                status.gateways().stream()
                        .map(gateway -> List.of(
                                String.valueOf(gateway.port()),
                                gateway.service(),
                                gateway.application(),
                                String.valueOf(gateway.ledger().received()),
                                String.valueOf(gateway.ledger().delivered()),
                                String.valueOf(gateway.ledger().dropped()),
                                String.valueOf(gateway.ledger().queued()),
                                paused(gateway.paused())))));
        lines.add("Ledger: "
                + new Ledger.Totals(
                        ledger.received(),
                        ledger.copied(),
                        ledger.delivered(),
                        ledger.dropped(),
                        ledger.queued(),
                        ledger.handedOn()));
        status.latency()
                .within(0.5)
                .ifPresent(half -> lines.add("Latency: half within " + StepFormatter.span(half)
                        + status.latency().within(0.99).stream()
                                .mapToObj(most -> ", 99 % within " + StepFormatter.span(most))
                                .collect(joining())));
        if (!status.drops().isEmpty()) {
            lines.add(status.drops().stream()
                    .map(drop -> drop.reason() + " " + drop.count())
                    .collect(joining(", ", "Dropped: ", "")));
        }
        lines.add("");
        return lines;
    }

    private List<String> node(StatusView.NodeView node) {
        StatusView.Health health = node.health();
        if (health == null) return List.of(node.name(), node.state(), "", "", "", "");
        return List.of(
                node.name(),
                node.state(),
                health.version(),
                age(health.started()),
                String.valueOf(health.shards()),
                !health.mayDeliver()
                        ? "out of touch with the majority"
                        : health.sameSettings() ? "" : "has other settings");
    }

    List<String> queues(List<QueueView> queues) {
        if (queues.isEmpty()) return List.of("Nothing is waiting.");
        return Table.lines(
                "WAITING FOR|COUNT|OLDEST|NODE|",
                queues.stream()
                        .map(queue -> List.of(
                                queue.destination().toString(),
                                String.valueOf(queue.count()),
                                StepFormatter.span(queue.oldestS()),
                                queue.node(),
                                (queue.stored() ? "on disk; " : "")
                                        + status.causeOfWaitingAt(requireNonNull(
                                                queue.destination().gateway())))));
    }

    private static String paused(StatusView.@Nullable Paused paused) {
        return paused == null ? "" : "paused by " + paused.by();
    }

    private String age(String since) {
        return StepFormatter.span((double) Math.max(
                1,
                Duration.between(Instant.parse(since), Instant.parse(status.time()))
                        .toSeconds()));
    }
}
