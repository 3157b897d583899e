package dataswitch.node.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.Json;
import dataswitch.node.client.ApiClient;
import dataswitch.node.emergency.EmergencyView;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Texts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code emergencies}. */
@Command(
        name = "emergencies",
        header = "Lists the emergencies, or acknowledges or closes one.",
        description = {
            "An emergency stays in the list until it has been acknowledged and then closed.",
            "%n  dataswitch emergencies%n  dataswitch emergencies acknowledge ID --note \"unit 12 is on its way\"%n"
                    + "  dataswitch emergencies close ID%n"
        })
final class EmergenciesCommand extends Subcommand {
    @Parameters(index = "0", arity = "0..1", paramLabel = "STEP", description = "acknowledge or close.")
    private @Nullable String step;

    @Parameters(index = "1", arity = "0..1", paramLabel = "ID", description = "The emergency's id, from the list.")
    private @Nullable String id;

    @Option(
            names = "--note",
            paramLabel = "TEXT",
            description = "With a step: one line, for the list and the audit log.")
    private @Nullable String note;

    @Option(
            names = "--state",
            paramLabel = "STATE",
            description = "Which to list: active (the default), closed or all.")
    private String state = "";

    @Option(
            names = "--subscriber",
            paramLabel = "WHO",
            description = "List only this address, pattern, name or @group.")
    private String subscriber = "";

    @Option(names = "--json", description = "Print each emergency as the API's object, one to a line.")
    private boolean asJson;

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        if (step == null && note == null) return list();
        if (step == null || !step.matches("acknowledge|close") || id == null || !id.matches("[\\w-]+")) {
            throw misuse(
                    "Write acknowledge or close, and then an id from the list that dataswitch emergencies prints.");
        }
        if (!state.isEmpty() || !subscriber.isEmpty()) throw misuse("--state and --subscriber are only for the list.");
        JsonNode answer = admin.client(this)
                .post(
                        "emergencies/" + id + "/" + step,
                        Json.MAPPER.createObjectNode().put("note", note));
        EmergencyView emergency = Json.MAPPER.treeToValue(answer, EmergencyView.class);
        out().println(
                        asJson
                                ? Json.forTerminal(answer)
                                : Texts.printable(Bytes.utf8(
                                        "The emergency of " + emergency.radio() + " is " + emergency.state() + ".")));
        return Main.OK;
    }

    private int list() throws IOException, InvalidConfiguration {
        ApiClient client = admin.client(this);
        List<EmergencyView> all = new ArrayList<>();
        Set<String> warnings = new LinkedHashSet<>();
        String cursor = "";
        while (cursor != null) {
            JsonNode json = client.get(
                    "emergencies", Map.of("state", state, "subscriber", subscriber, "limit", "1000", "cursor", cursor));
            EmergencyView.Listing page = Json.MAPPER.treeToValue(json, EmergencyView.Listing.class);
            if (asJson) json.path("emergencies").forEach(emergency -> out().println(Json.forTerminal(emergency)));
            all.addAll(page.emergencies());
            page.silentNodes()
                    .forEach(node ->
                            warnings.add("Node " + node + " does not answer, so its emergencies may be missing."));
            warnings.addAll(page.warnings());
            cursor = page.next();
        }
        warnings.forEach(err()::println);
        if (asJson) return Main.OK;
        if (all.isEmpty()) {
            out().println(
                            state.isEmpty() && subscriber.isEmpty()
                                    ? "No emergency is open or acknowledged."
                                    : "No emergency matches.");
        }
        Table.lines(
                        "ID|STATE|APPLICATION|RADIO|RAISED|REPORTS|DETAIL|POSITION|BY",
                        all.stream().map(EmergenciesCommand::row))
                .forEach(out()::println);
        return Main.OK;
    }

    private static List<String> row(EmergencyView emergency) {
        EmergencyView.PositionView position = emergency.position();
        EmergencyView.StepView last = emergency.closed() == null ? emergency.acknowledged() : emergency.closed();
        return List.of(
                emergency.id(),
                emergency.state(),
                emergency.application(),
                emergency.radio() + (emergency.blocked() ? ", blocked" : ""),
                BlockCommand.inSeconds(emergency.raised()),
                String.valueOf(emergency.reports()),
                emergency.detail(),
                position == null
                        ? "unknown"
                        : String.format(
                                Locale.ROOT,
                                "%.5f,%.5f at %s",
                                position.at().get(0),
                                position.at().get(1),
                                BlockCommand.inSeconds(position.time())),
                last == null ? "" : last.by() + (last.note().isEmpty() ? "" : ": " + last.note()));
    }
}
