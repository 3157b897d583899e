package dataswitch.node.cli;

import dataswitch.config.Principal;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.node.admin.Explanation;
import dataswitch.node.admin.TestTelegram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code explain}. */
@Command(
        name = "explain",
        header = "Shows where a telegram would go, and why.",
        description = {
            "It applies the rules of a running node to the file, and sends nothing. Exits with 1"
                    + " if a copy would be dropped.",
            "%n  dataswitch explain --config switch.conf --from '127.0.0.2 6400' '<127.0.0.3 6401>hello'%n"
        })
final class ExplainCommand extends Subcommand {

    @Mixin
    private ConfigOption config = new ConfigOption();

    @Option(
            names = "--from",
            required = true,
            paramLabel = "'SENDER PORT'",
            description = "The sender, and the gateway at which the telegram arrives.")
    private String from = "";

    @Option(names = "--source-port", paramLabel = "N", description = "The sender's port, for a TETRAPOL gateway.")
    private int sourcePort;

    @Mixin
    private TelegramArgument telegram = new TelegramArgument();

    @Override
    public Integer call() throws InvalidConfiguration {
        SwitchSettings settings = SettingsReader.read(config.file());
        TestTelegram test = testTelegram(settings);
        Explanation explanation = Explanation.of(settings, test.gateway(), test.sender(), sourcePort, test.telegram());
        explanation.lines().forEach(out()::println);
        return explanation.allDelivered() ? Main.OK : Main.FAILED;
    }

    private TestTelegram testTelegram(SwitchSettings settings) {
        try {
            return TestTelegram.of(settings, Principal.LOCAL, from, sourcePort, telegram.read(this));
        } catch (IllegalArgumentException e) {
            throw misuse(String.valueOf(e.getMessage()).replaceFirst("^from ", "--from "));
        }
    }
}
