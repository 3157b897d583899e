package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dataswitch.node.admin.StepView;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Steps and drops as lines of a terminal. */
record StepLines(boolean asHex, ZoneId zone) {
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);
    private static final String INDENT = " ".repeat(20);

    List<String> of(StepView step) {
        StepView.Drop drop = step.drop();
        StepView.Body body = step.body();
        String ends = Objects.toString(step.source(), "unknown")
                + (step.destination() == null ? "" : " -> " + step.destination());
        List<String> lines = new ArrayList<>();
        lines.add(Texts.printable(Bytes.utf8("%s %-26s %-11s %s: %s%s"
                .formatted(
                        CLOCK.format(Instant.parse(step.time()).atZone(zone)),
                        idOf(step),
                        requireNonNullElse(step.stage(), step.step()),
                        ends,
                        drop == null
                                ? step.detail()
                                : drop.reason() + " at " + step.gateway()
                                        + (step.earlier() > 0 ? ", and " + step.earlier() + " more before" : ""),
                        step.node().equals("local") ? "" : " [" + step.node() + "]"))));
        if (body != null && step.step().matches("arrived|made|dropped")) {
            boolean isCut = requireNonNull(step.size()) > body.hex().length() / 2;
            lines.add(INDENT + (asHex ? body.hex() : body.text()) + (isCut ? "... (" + step.size() + " bytes)" : ""));
        }
        if (drop != null) lines.add(INDENT + "Because " + drop.cause() + ". " + drop.cure());
        return lines;
    }

    /** A node of release 0.1.0 knows only the journey. */
    private static String idOf(StepView step) {
        return requireNonNullElse(step.id(), requireNonNullElse(step.journey(), "-"));
    }
}
