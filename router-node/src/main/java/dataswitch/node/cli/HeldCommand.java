package dataswitch.node.cli;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.HeldView;
import dataswitch.node.admin.Json;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code held}. The action is a parameter and not a subcommand, so that a filter counts on either side of it. */
@Command(
        name = "held",
        header = "Lists, releases or purges the stored telegrams that a restore holds back.",
        description = {
            "They may have been delivered after the backup was made. Without a filter, an action is for all of them.",
            "%n  dataswitch held%n  dataswitch held release --gateway 6401%n  dataswitch held purge%n"
        })
final class HeldCommand extends Subcommand {
    private enum Action {
        LIST,
        RELEASE,
        PURGE
    }

    @Parameters(arity = "0..1", paramLabel = "ACTION", description = "list (the default), release or purge.")
    private Action action = Action.LIST;

    @Option(
            names = {"-g", "--gateway"},
            paramLabel = "PORT",
            description = "Only those that this gateway would deliver.")
    private @Nullable String gateway;

    @Option(
            names = {"-s", "--subscriber"},
            paramLabel = "ADDRESS",
            description = "Only those for this destination.")
    private @Nullable String subscriber;

    @Option(names = "--id", paramLabel = "ID", description = "Only the copies of this telegram.")
    private @Nullable String id;

    @Option(names = "--limit", paramLabel = "N", description = "How many to list. The default is 100.")
    private @Nullable String limit;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        if (action != Action.LIST && limit != null) throw misuse("--limit is only for the list.");
        Map<String, String> query = Map.of(
                "gateway",
                given("gateway", gateway),
                "subscriber",
                given("subscriber", subscriber),
                "id",
                given("id", id),
                "limit",
                given("limit", limit));
        if (action == Action.LIST) {
            print(Json.MAPPER.treeToValue(admin.client(this).get("held", query), HeldView.class));
        } else {
            long count = admin.client(this)
                    .postQuery("held/" + Words.of(action), query)
                    .path("count")
                    .asLong();
            out().println((action == Action.RELEASE ? "Released " : "Purged ") + telegrams(count) + ".");
        }
        return Main.OK;
    }

    /** An unset variable in a script must not come to mean all telegrams. */
    private String given(String name, @Nullable String value) {
        if (value != null && value.isBlank()) throw misuse("--" + name + " is empty.");
        return requireNonNullElse(value, "");
    }

    private void print(HeldView held) {
        out().println("Held: " + telegrams(held.count()) + ".");
        Table.lines(
                        "GATEWAY|HELD",
                        held.gateways().stream()
                                .map(at -> List.of(String.valueOf(at.gateway()), String.valueOf(at.count()))))
                .forEach(out()::println);
        Table.lines(
                        "ID|FROM|TO|BYTES|ARRIVED|EXPIRES",
                        held.telegrams().stream()
                                .map(copy -> List.of(
                                        copy.id(),
                                        copy.from(),
                                        copy.to(),
                                        String.valueOf(copy.bytes()),
                                        toSeconds(copy.arrived()),
                                        copy.expired() ? "expired" : toSeconds(copy.expires()))))
                .forEach(out()::println);
        if (held.telegrams().size() < held.count()) {
            out().println("These are the oldest " + held.telegrams().size() + ". For others, use a filter or --limit.");
        }
    }

    private static String toSeconds(String time) {
        return time.replaceFirst("\\.\\d+", "");
    }

    static String telegrams(long count) {
        return count + (count == 1 ? " telegram" : " telegrams");
    }
}
