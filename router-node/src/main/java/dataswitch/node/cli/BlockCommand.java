package dataswitch.node.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.BlockView;
import dataswitch.node.admin.Json;
import dataswitch.node.http.SearchTime;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code block}. */
@Command(
        name = "block",
        header = "Blocks a subscriber both ways on every node, or lists the blocks.",
        description = {
            "What waits from or for the subscriber is dropped. A radio's position is still tracked.",
            "%n  dataswitch block sds 7034 --reason stolen%n  dataswitch block%n"
        })
final class BlockCommand extends Subcommand {
    @Parameters(index = "0", arity = "0..1", paramLabel = "SERVICE", description = "The subscriber's service.")
    private @Nullable String service;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "SUBSCRIBER",
            description = "One address. Patterns are not taken.")
    private @Nullable String subscriber;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the list and the audit log.")
    private @Nullable String reason;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            description = "When the block ends, such as 2026-12-24T14:00. Without an offset, it is local time.")
    private @Nullable String until;

    @Option(names = "--for", paramLabel = "TIME", description = "How long the block lasts, such as 2h.")
    private @Nullable Duration length;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        if (service == null && reason == null && until == null && length == null) return list();
        if (subscriber == null || reason == null) {
            throw misuse("Name a service, a subscriber and a reason, as in: block sds 7034 --reason stolen");
        }
        ObjectNode body = Json.MAPPER
                .createObjectNode()
                .put("service", service)
                .put("subscriber", subscriber)
                .put("reason", reason);
        end().ifPresent(time -> body.put("until", time.toString()));
        BlockView.Blocked answer =
                Json.MAPPER.treeToValue(admin.client(this).post("blocks", body), BlockView.Blocked.class);
        out().println("Blocked " + describe(answer.block()) + ".");
        warn(err(), answer.silentNodes(), answer.unsavedNodes());
        return Main.OK;
    }

    private Optional<Instant> end() {
        if (until != null && length != null) throw misuse("Give --until or --for, but not both.");
        if (until == null) return Optional.ofNullable(length).map(Instant.now()::plus);
        return Optional.of(SearchTime.parse(until, Instant.now(), ZoneId.systemDefault())
                .orElseThrow(() -> misuse("--until takes a date or a time, such as 2026-12-24T14:00.")));
    }

    private int list() throws IOException, InvalidConfiguration {
        List<BlockView> blocks = Json.MAPPER
                .treeToValue(admin.client(this).get("blocks", Map.of()), BlockView.Listing.class)
                .blocks();
        if (blocks.isEmpty()) out().println("No subscriber is blocked.");
        Table.lines(
                        "SERVICE|SUBSCRIBER|AT|SINCE|UNTIL|BY|REASON",
                        blocks.stream()
                                .map(block -> List.of(
                                        block.service(),
                                        block.subscriber(),
                                        requireNonNullElse(block.application(), "(all)"),
                                        inSeconds(block.since()),
                                        inSeconds(requireNonNullElse(block.until(), "-")),
                                        block.by(),
                                        block.reason())))
                .forEach(out()::println);
        return Main.OK;
    }

    static String inSeconds(String time) {
        return time.replaceFirst("\\.\\d+Z", "Z");
    }

    static String describe(BlockView block) {
        return Texts.printable(Bytes.utf8(block.service() + " " + block.subscriber()
                + (block.application() == null ? "" : " at the gateways of " + block.application())
                + (block.until() == null ? "" : " until " + inSeconds(block.until())) + " (" + block.reason() + ")"));
    }

    static void warn(PrintWriter err, List<String> silent, List<String> unsaved) {
        silent.forEach(node -> err.println("Node " + node + " has not answered. It learns of this when it is back."));
        unsaved.forEach(node -> err.println("Node " + node
                + " has this in force, but has not saved it. It keeps trying, and its log has the cause."));
    }
}
