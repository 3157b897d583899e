package dataswitch.node.cli;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.Json;
import dataswitch.node.admin.SubscriberErasure;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code erase}. */
@Command(
        name = "erase",
        header = "Erases one subscriber's journal entries, drops, positions and closed emergencies on every node.",
        description = {
            "This cannot be undone. Usage, recordings and waiting telegrams stay.",
            "%n  dataswitch erase sds 7034%n"
        })
final class EraseCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "SERVICE",
            description = "The subscriber's service, or unit for the name in a tracker's reports.")
    private String service = "";

    @Parameters(index = "1", paramLabel = "SUBSCRIBER", description = "One address. Patterns are not taken.")
    private String subscriber = "";

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        SubscriberErasure erased = Json.MAPPER.treeToValue(
                admin.client(this).delete("journal", service, subscriber), SubscriberErasure.class);
        out().println("Erased " + erased.erasedEntries() + (erased.erasedEntries() == 1 ? " entry" : " entries")
                + " of the journal, and any positions.");
        erased.silentNodes()
                .forEach(node -> err().println("Node " + node + " has not confirmed its part. Run this again."));
        return erased.silentNodes().isEmpty() ? Main.OK : Main.FAILED;
    }
}
