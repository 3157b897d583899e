package dataswitch.node.cli;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.admin.BlockView;
import dataswitch.node.admin.Json;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code unblock}. */
@Command(
        name = "unblock",
        header = "Lifts the blocks of a subscriber on every node.",
        description = {
            "An admin lifts all of them, and an operator only that of its application.",
            "%n  dataswitch unblock sds 7034%n"
        })
final class UnblockCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "SERVICE", description = "The subscriber's service.")
    private String service = "";

    @Parameters(index = "1", paramLabel = "SUBSCRIBER", description = "One address.")
    private String subscriber = "";

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        BlockView.Unblocked answer = Json.MAPPER.treeToValue(
                admin.client(this).delete("blocks", service, subscriber), BlockView.Unblocked.class);
        answer.lifted().forEach(block -> out().println("Lifted the block of " + BlockCommand.describe(block) + "."));
        answer.remaining()
                .forEach(block -> err().println("An admin's block stays: " + BlockCommand.describe(block) + "."));
        BlockCommand.warn(err(), answer.silentNodes(), answer.unsavedNodes());
        return answer.remaining().isEmpty() ? Main.OK : Main.FAILED;
    }
}
