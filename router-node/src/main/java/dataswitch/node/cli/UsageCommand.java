package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.UsageView;
import dataswitch.node.client.ApiClient;
import dataswitch.node.http.RecordsCsv;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code usage}. */
@Command(
        name = "usage",
        header = "Shows what each application has sent and received in a month, and its quotas.",
        description = {
            "The exit code is 1 if a node's counts are missing, so that a script does not bill from them.",
            "%n  dataswitch usage --month 2026-12",
            "  dataswitch usage --month 2026-12 --by subscriber --csv > december.csv%n"
        })
final class UsageCommand extends Subcommand {
    @Option(
            names = {"-m", "--month"},
            paramLabel = "YYYY-MM",
            description = "The default is the present month.")
    private String month = "";

    @Option(names = "--by", paramLabel = "WHAT", description = "gateway (the default), day or subscriber.")
    private String by = "gateway";

    @Option(
            names = {"-a", "--application"},
            paramLabel = "NAME",
            description = "Only this application.")
    private String application = "";

    @Option(names = "--csv", description = "Print CSV for a spreadsheet.")
    private boolean asCsv;

    @Option(names = "--json", description = "Print each page of the API's answer as a line of JSON.")
    private boolean asJson;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        if (asCsv && asJson) throw misuse("Choose --csv or --json.");
        UsageView.By split = Stream.of(UsageView.By.values())
                .filter(known -> Words.of(known).equalsIgnoreCase(by))
                .findAny()
                .orElseThrow(() -> misuse("--by takes gateway, day or subscriber."));
        ApiClient client = admin.client(this);
        Set<String> warnings = new LinkedHashSet<>();
        boolean isWhole = true;
        String cursor = "";
        do {
            JsonNode answer =
                    client.get("usage", Map.of("month", month, "by", by, "application", application, "cursor", cursor));
            UsageView page = Json.MAPPER.treeToValue(answer, UsageView.class);
            if (asJson) {
                out().println(Json.forTerminal(answer));
            } else if (asCsv) {
                printCsv(page, split, cursor.isEmpty());
            } else {
                printTables(page, split);
            }
            warnings.addAll(page.warnings());
            isWhole &= page.missingNodes().isEmpty();
            month = page.month();
            cursor = requireNonNullElse(page.next(), "");
        } while (!cursor.isEmpty());
        out().flush();
        warnings.forEach(err()::println);
        return isWhole ? Main.OK : Main.FAILED;
    }

    private void printCsv(UsageView page, UsageView.By split, boolean isFirstPage) {
        if (isFirstPage) out().print(RecordsCsv.usageHeader(split));
        page.usage().forEach(row -> out().print(RecordsCsv.line(page.month(), split, row)));
    }

    private void printTables(UsageView page, UsageView.By split) {
        out().println((page.usage().isEmpty() ? "Nothing was used in " : "Usage in ") + page.month() + " ("
                + page.timeZone() + ").");
        String first = split == UsageView.By.GATEWAY ? "" : split.name() + "|";
        String counts = "TELEGRAMS|PARTS|BYTES|DROPPED";
        Map<Boolean, List<UsageView.Row>> isTraffic = page.usage().stream()
                .collect(Collectors.partitioningBy(row -> row.kind().equals("traffic")));
        Table.lines(
                        first + "APPLICATION|GATEWAY|DIRECTION|" + counts,
                        requireNonNull(isTraffic.get(true)).stream().map(row -> cells(row, row.direction())))
                .forEach(out()::println);
        if (!requireNonNull(isTraffic.get(false)).isEmpty()) out().println("The switch's own:");
        Table.lines(
                        first + "APPLICATION|GATEWAY|KIND|" + counts,
                        requireNonNull(isTraffic.get(false)).stream().map(row -> cells(row, row.kind())))
                .forEach(out()::println);
        if (page.next() != null) return;
        Table.lines(
                        "QUOTA OF|GATEWAY|USED|LIMIT|",
                        page.quotas().stream()
                                .map(quota -> List.of(
                                        quota.application(),
                                        String.valueOf(quota.gateway()),
                                        String.valueOf(quota.used()),
                                        quota.limit() + " " + quota.unit(),
                                        quota.level().equals("ok") ? "" : quota.level())))
                .forEach(out()::println);
    }

    private static List<String> cells(UsageView.Row row, String directionOrKind) {
        List<String> cells = new ArrayList<>();
        if (row.day() != null) cells.add(row.day());
        if (row.subscriber() != null) cells.add(row.subscriber() + (row.name() == null ? "" : " (" + row.name() + ")"));
        cells.addAll(List.of(
                Objects.toString(row.application(), "-"), Objects.toString(row.gateway(), "-"), directionOrKind));
        LongStream.of(row.telegrams(), row.parts(), row.bytes(), row.dropped())
                .forEach(count -> cells.add(Long.toString(count)));
        return cells;
    }
}
