package dataswitch.node.cli;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.Json;
import dataswitch.node.client.ApiClient;
import dataswitch.node.http.RecordsCsv;
import dataswitch.node.http.SearchTime;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code journal}. */
@Command(
        name = "journal",
        header = "Shows what became of telegrams, the latest first.",
        description = {
            "Times are in this machine's time zone, unless they have an offset."
                    + " What the answer lacks is said on standard error.",
            "%n  dataswitch journal --subscriber 7034 --since 2h",
            "  dataswitch journal --since '2026-12-23 14:00' --until '2026-12-23 14:05' --steps",
            "  dataswitch journal --state failed --all --csv > failed.csv%n"
        })
final class JournalCommand extends Subcommand {
    private static final int ENTRIES_PER_PAGE = 1000;

    @Mixin
    private FilterOptions options = new FilterOptions();

    @Option(names = "--id", paramLabel = "ID", description = "One telegram, with every step of each copy.")
    private String id = "";

    @Option(
            names = {"-a", "--application"},
            paramLabel = "NAME",
            description = "At either end, at the time.")
    private String application = "";

    @Option(
            names = "--state",
            paramLabel = "STATE",
            description = "waiting, sent, received, failed, unconfirmed, dropped or unknown.")
    private String state = "";

    @Option(names = "--since", paramLabel = "TIME", description = "An age such as 2h, a date, or a time such as 14:02.")
    private String since = "";

    @Option(names = "--until", paramLabel = "TIME", description = "As --since.")
    private String until = "";

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "COUNT",
            description = "The most entries. The default is 50, or all with --csv.")
    private @Nullable Long limit;

    @Option(names = "--all", description = "Every entry that matches.")
    private boolean all;

    @Option(names = "--cursor", paramLabel = "CURSOR", description = "Go on where an earlier answer ended.")
    private String cursor = "";

    @Option(names = "--steps", description = "Show each step, with its time and node.")
    private boolean withSteps;

    @Option(names = "--hex", description = "Show bodies in hex.")
    private boolean asHex;

    @Option(names = "--csv", description = "Print CSV for a spreadsheet.")
    private boolean asCsv;

    @Option(names = "--json", description = "Print each entry as a line of JSON.")
    private boolean asJson;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        if (asCsv && asJson) throw misuse("Choose --csv or --json.");
        if (limit != null && limit < 1) throw misuse("--limit must be at least 1.");
        long most = limit != null ? limit : all || asCsv ? Long.MAX_VALUE : 50;
        ApiClient client = admin.client(this);
        Map<String, String> parameters = new HashMap<>(ApiClient.parametersOf(options.filter()));
        parameters.putAll(Map.of(
                "id",
                id,
                "application",
                application,
                "state",
                state,
                "since",
                time("--since", since),
                "until",
                time("--until", until)));
        JournalLines lines = new JournalLines(withSteps || !id.isEmpty(), asHex, ZoneId.systemDefault());
        Set<String> warned = new HashSet<>();
        long shown = 0;
        boolean isFirstPage = true;
        JournalView page;
        do {
            parameters.put("limit", String.valueOf(Math.min(ENTRIES_PER_PAGE, most - shown)));
            parameters.put("cursor", cursor);
            page = Json.MAPPER.treeToValue(client.get("journal", parameters), JournalView.class);
            if (asCsv && isFirstPage) out().print(RecordsCsv.JOURNAL_HEADER);
            page.warnings().stream()
                    .filter(warning -> warned.add(warning.replaceFirst(" to \\S+:", "")))
                    .forEach(err()::println);
            page.entries().forEach(entry -> print(entry, lines));
            shown += page.entries().size();
            cursor = requireNonNullElse(page.next(), "");
            isFirstPage = false;
        } while (!cursor.isEmpty() && shown < most && !out().checkError());
        out().flush();
        if (!cursor.isEmpty()) err().println("There may be more. Add --all, or go on with --cursor " + cursor);
        if (shown == 0) (asCsv || asJson ? err() : out()).println(lines.nothingIn(page));
        return Main.OK;
    }

    private void print(JournalView.Entry entry, JournalLines lines) {
        if (asCsv) {
            out().print(RecordsCsv.line(entry));
        } else if (asJson) {
            out().println(Json.forTerminal(Json.MAPPER.valueToTree(entry)));
        } else {
            lines.of(entry).forEach(out()::println);
        }
    }

    /** An age is passed on as a time, so that all pages have the same range. */
    private String time(String option, String text) {
        if (text.isBlank()) return "";
        return SearchTime.parse(text.strip(), Instant.now(), ZoneId.systemDefault())
                .orElseThrow(() -> misuse(option + " is not a time. " + SearchTime.HELP))
                .toString();
    }
}
