package dataswitch.node.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dataswitch.node.admin.EndpointView;
import dataswitch.node.admin.JournalView;
import dataswitch.node.admin.UsageView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The journal and usage as lines of CSV, for the API and for the commands. */
public final class RecordsCsv {
    private static final List<String> JOURNAL_COLUMNS = List.of(
            "time",
            "id",
            "copy",
            "state",
            "reason",
            "application",
            "source",
            "source_gateway",
            "source_name",
            "destination",
            "destination_gateway",
            "destination_name",
            "size",
            "parts",
            "link",
            "last_step_time",
            "steps",
            "text");

    public static final String JOURNAL_HEADER = Csv.header(JOURNAL_COLUMNS);

    private RecordsCsv() {}

    public static String line(JournalView.Entry entry) {
        List<String> cells = new ArrayList<>(List.of(
                entry.time(),
                entry.id(),
                String.valueOf(entry.copy()),
                entry.state(),
                text(entry.reason()),
                text(entry.application())));
        cells.addAll(cells(entry.source()));
        cells.addAll(cells(entry.destination()));
        cells.addAll(List.of(
                String.valueOf(entry.size()),
                String.valueOf(entry.parts()),
                text(entry.link()),
                entry.steps().get(entry.steps().size() - 1).time(),
                text(entry.steps().stream()
                        .map(step -> requireNonNullElse(step.stage(), step.step())
                                + (step.member() == null
                                        ? ""
                                        : " by " + step.member().subscriber()))
                        .collect(joining(" > "))),
                text(entry.body() == null ? null : entry.body().text())));
        return Csv.line(cells);
    }

    private static List<String> cells(@Nullable EndpointView end) {
        return end == null
                ? List.of("", "", "")
                : List.of(text(end.subscriber()), Objects.toString(end.gateway(), ""), text(end.name()));
    }

    public static String usageHeader(UsageView.By by) {
        List<String> columns = new ArrayList<>(
                List.of(by == UsageView.By.DAY ? "day" : "month", "application", "gateway", "direction", "kind"));
        if (by == UsageView.By.SUBSCRIBER) columns.addAll(List.of("subscriber", "name"));
        columns.addAll(List.of("telegrams", "parts", "bytes", "dropped"));
        return Csv.header(columns);
    }

    /** The counts are written bare, so that a spreadsheet can add them up. */
    public static String line(String month, UsageView.By by, UsageView.Row row) {
        List<String> cells = new ArrayList<>(List.of(
                requireNonNullElse(row.day(), month),
                text(row.application()),
                Objects.toString(row.gateway(), ""),
                row.direction(),
                row.kind()));
        if (by == UsageView.By.SUBSCRIBER) cells.addAll(List.of(text(row.subscriber()), text(row.name())));
        LongStream.of(row.telegrams(), row.parts(), row.bytes(), row.dropped())
                .forEach(count -> cells.add(Long.toString(count)));
        return Csv.line(cells);
    }

    private static String text(@Nullable String text) {
        return text == null ? "" : Csv.text(text);
    }
}
