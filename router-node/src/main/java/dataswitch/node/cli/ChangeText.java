package dataswitch.node.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.SourceLocation;
import dataswitch.node.admin.Json;
import dataswitch.node.shared.ChangeRefused;
import dataswitch.node.shared.ConfigService;
import dataswitch.node.shared.TrafficImpact;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.Function;

/** Prints the answer to a change of the shared configuration. */
final class ChangeText {
    private ChangeText() {}

    /** Returns the exit code. {@code origin} gives a fault's place in the operator's own files. */
    static int print(
            JsonNode answer, Function<ChangeRefused.Fault, SourceLocation> origin, PrintWriter out, PrintWriter err)
            throws IOException {
        if (answer.has("faults")) {
            for (ChangeRefused.Fault fault :
                    Json.MAPPER.treeToValue(answer.get("faults"), ChangeRefused.Fault[].class)) {
                err.println(printable(new ConfigError(origin.apply(fault), fault.problem(), fault.cure())
                        + (fault.nodes().isEmpty() ? "" : " (on " + String.join(", ", fault.nodes()) + ")")));
            }
            err.println("Refused: " + printable(answer.get("error").asText()) + ".");
            return Main.FAULTY;
        }
        ConfigService.Outcome outcome = Json.MAPPER.treeToValue(answer, ConfigService.Outcome.class);
        printChanges(answer, out);
        if (!outcome.leftOut().isEmpty()) {
            out.println(printable("Each node keeps its own " + String.join(", ", outcome.leftOut()) + "."));
        }
        outcome.warnings().forEach(warning -> err.println("warning: " + printable(warning)));
        TrafficImpact.Result traffic = outcome.traffic();
        if (traffic != null) printTraffic(traffic, out);
        if (outcome.applied()) out.println("Version " + outcome.version() + " is in force.");
        else {
            out.println((traffic == null ? "" : "Every node would accept this. ") + "Version " + outcome.version()
                    + " stays in force.");
        }
        return Main.OK;
    }

    static void printChanges(JsonNode answer, PrintWriter out) {
        answer.get("changes").forEach(change -> out.println("- " + printable(change.asText())));
        if (answer.get("changes").isEmpty()) out.println("No setting changes.");
    }

    private static void printTraffic(TrafficImpact.Result traffic, PrintWriter out) {
        if (traffic.since() == null) {
            out.println("The journal has no traffic from the last hour to try.");
            return;
        }
        out.println("Of the journal's " + traffic.checkedCopies() + " copies since "
                + traffic.since().replaceFirst("\\.\\d+", "") + ", " + traffic.droppedCopies()
                + " would now be dropped.");
        Table.lines(
                        "COPIES|FROM|TO|REASON|CAUSE",
                        traffic.dropped().stream()
                                .map(it -> List.of(
                                        String.valueOf(it.copies()), it.from(), it.to(), it.reason(), it.cause())))
                .forEach(out::println);
    }

    private static String printable(String text) {
        return Texts.printable(Bytes.utf8(text));
    }
}
