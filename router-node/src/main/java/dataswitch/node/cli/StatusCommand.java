package dataswitch.node.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.Filter;
import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.QueueView;
import dataswitch.node.admin.StatusView;
import dataswitch.node.admin.StepView;
import dataswitch.node.client.ApiClient;
import dataswitch.node.emergency.EmergencyView;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code status}. */
@Command(
        name = "status",
        header = "Shows the nodes, links, gateways, queues and latest drops of a running switch.",
        description = {
            "With a subscriber, gateway or reason it shows only what waits and what was dropped. For a"
                    + " subscriber it adds the journal, which answers"
                    + " \"where did my telegram go?\"",
            "%n  dataswitch status --subscriber 7034%n"
        })
final class StatusCommand extends Subcommand {
    private static final int SHOWN_UNASKED = 5;
    private static final int SHOWN_ENTRIES = 10;

    @Mixin
    private FilterOptions options = new FilterOptions();

    @Option(names = "--hex", description = "Show bodies in hex.")
    private boolean asHex;

    @Option(
            names = "--json",
            description = "Print one object with the API's status, emergencies, queues, drops and journal.")
    private boolean asJson;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        ApiClient client = admin.client(this);
        Filter filter = options.filter();
        ObjectNode all = Json.MAPPER.createObjectNode();
        all.set("status", client.get("status", Filter.ALL));
        all.set(
                "queues",
                client.get("queues", new Filter(filter.subscriber(), filter.gateway(), ""))
                        .path("queues"));
        all.set("drops", client.get("drops", filter).path("drops"));
        Optional<JsonNode> emergencies = emergenciesOf(client);
        emergencies.ifPresent(page -> all.set("emergencies", page));
        Optional<JsonNode> journal = journalOf(client, filter);
        journal.ifPresent(page -> all.set("journal", page));
        StatusView status = Json.MAPPER.treeToValue(all.get("status"), StatusView.class);
        // This is only a warning: the drops of a gateway are still listed after a reload has removed the gateway.
        if (!filter.gateway().isEmpty() && !has(status, filter.gateway())) {
            err().println("The switch has no gateway or link " + filter.gateway() + " that you may see.");
        }
        if (asJson) {
            out().println(Json.forTerminal(all));
            return Main.OK;
        }
        StatusText text = new StatusText(status);
        long shown = filter.equals(Filter.ALL) ? SHOWN_UNASKED : Long.MAX_VALUE;
        text.warnings().forEach(out()::println);
        if (emergencies.isPresent() && filter.equals(Filter.ALL)) {
            StatusText.emergencies(Json.MAPPER.treeToValue(emergencies.get(), EmergencyView.Listing.class))
                    .forEach(out()::println);
        }
        if (filter.equals(Filter.ALL)) text.overview().forEach(out()::println);
        text.queues(Stream.of(Json.MAPPER.treeToValue(all.get("queues"), QueueView[].class))
                        .limit(shown)
                        .toList())
                .forEach(out()::println);
        out().println(all.get("drops").isEmpty() ? "No recent drops." : "Recent drops, the latest first:");
        StepLines lines = new StepLines(asHex, ZoneId.systemDefault());
        Stream.of(Json.MAPPER.treeToValue(all.get("drops"), StepView[].class))
                .limit(shown)
                .flatMap(drop -> lines.of(drop).stream())
                .forEach(out()::println);
        if (journal.isPresent()) printJournal(Json.MAPPER.treeToValue(journal.get(), JournalView.class));
        return Main.OK;
    }

    /** A node of release 0.1.0 has no emergencies to list. */
    private static Optional<JsonNode> emergenciesOf(ApiClient client) throws IOException {
        try {
            return Optional.of(client.get("emergencies", Map.of()));
        } catch (ApiClient.Refused refused) {
            if (refused.status() != HttpURLConnection.HTTP_NOT_FOUND) throw refused;
            return Optional.empty();
        }
    }

    /** The rest of the status is still of use if the journal is off, or does not understand the search. */
    private Optional<JsonNode> journalOf(ApiClient client, Filter filter) throws IOException {
        if (filter.subscriber().isEmpty()) return Optional.empty();
        Map<String, String> parameters = new HashMap<>(ApiClient.parametersOf(filter));
        parameters.putAll(Map.of("limit", String.valueOf(SHOWN_ENTRIES), "bodies", "off"));
        try {
            return Optional.of(client.get("journal", parameters));
        } catch (ApiClient.Refused refused) {
            if (refused.status() != HttpURLConnection.HTTP_NOT_FOUND) err().println(refused.getMessage());
            return Optional.empty();
        }
    }

    private void printJournal(JournalView page) {
        JournalLines lines = new JournalLines(false, asHex, ZoneId.systemDefault());
        page.warnings().forEach(out()::println);
        if (!page.entries().isEmpty()) out().println("The journal, the latest first:");
        page.entries().forEach(entry -> lines.of(entry).forEach(out()::println));
        if (page.next() != null) {
            out().println("There may be more: see dataswitch journal.");
        } else if (page.entries().isEmpty()) {
            out().println(lines.nothingIn(page));
        }
    }

    private static boolean has(StatusView status, String gateway) {
        return Stream.concat(
                        status.gateways().stream().map(it -> String.valueOf(it.port())),
                        status.links().stream().map(it -> "link:" + it.name()))
                .anyMatch(gateway.strip().replaceFirst("^0+(?=\\d)", "")::equals);
    }
}
