package dataswitch.node.cli;

import static java.util.Objects.requireNonNullElse;

import dataswitch.node.admin.JournalView;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Entries of the journal as lines of a terminal. */
record JournalLines(boolean withSteps, boolean asHex, ZoneId zone) {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT);
    private static final String INDENT = "    ";

    List<String> of(JournalView.Entry entry) {
        List<String> lines = new ArrayList<>();
        lines.add("%s %s %-11s %s%s: %s%s%s%s"
                .formatted(
                        time(entry.time()),
                        entry.id(),
                        entry.state(),
                        Objects.toString(entry.source(), "unknown"),
                        entry.destination() == null ? "" : " -> " + entry.destination(),
                        entry.size() == 1 ? "1 byte" : entry.size() + " bytes",
                        entry.parts() > 1 ? " in " + entry.parts() + " parts" : "",
                        entry.link() == null ? "" : " on " + entry.link(),
                        remarkOn(entry)));
        if (entry.waitingFor() != null) lines.add(INDENT + "Waiting: " + entry.waitingFor() + ".");
        if (entry.drop() != null) {
            lines.add(INDENT + entry.drop().reason() + ", because "
                    + entry.drop().cause() + ". " + entry.drop().cure());
        }
        for (JournalView.EntryStep step : entry.steps()) {
            // Without the steps, a failure's status and each member's report are still worth a line.
            boolean isNews = step.member() != null
                    || (entry.state().equals("failed") && entry.state().equals(step.stage()));
            if (withSteps || isNews) lines.add(INDENT + of(step));
        }
        List<String> printable = new ArrayList<>(
                lines.stream().map(line -> Texts.printable(Bytes.utf8(line))).toList());
        if (entry.body() != null) {
            printable.add(1, INDENT + (asHex ? entry.body().hex() : entry.body().text()));
        }
        return printable;
    }

    private static String remarkOn(JournalView.Entry entry) {
        List<String> steps =
                entry.steps().stream().map(JournalView.EntryStep::step).toList();
        return steps.contains("made")
                ? ", made by the switch"
                : steps.contains("located") ? ", for the location server" : "";
    }

    private String of(JournalView.EntryStep step) {
        return "%s %-14s %s%s%s"
                .formatted(
                        time(step.time()),
                        requireNonNullElse(step.stage(), step.step()),
                        step.member() == null ? "" : step.member() + ": ",
                        step.detail(),
                        step.node().equals("local") ? "" : " [" + step.node() + "]")
                .stripTrailing();
    }

    /** Says that nothing was found, and where the search has looked. */
    String nothingIn(JournalView page) {
        return Texts.printable(Bytes.utf8("The journal has no such entry."
                + (page.searchedFor().isEmpty()
                        ? ""
                        : " It was searched for " + String.join(", ", page.searchedFor()) + ".")
                + (page.keptSince() == null
                        ? ""
                        : " It keeps what has arrived since " + time(page.keptSince()) + ".")));
    }

    private String time(String utc) {
        return TIME.format(Instant.parse(utc).atZone(zone));
    }
}
