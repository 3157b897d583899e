package dataswitch.node.cli;

import dataswitch.config.GatewaySettings;
import dataswitch.config.InvalidConfiguration;
import dataswitch.config.SwitchSettings;
import dataswitch.config.read.SettingsReader;
import dataswitch.protocol.Bytes;
import dataswitch.protocol.Subscriber;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    private static final Pattern SOURCE = Pattern.compile("<?\\s*(\\S+)\\s+(\\d{1,9})\\s*>?");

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
        Matcher source = SOURCE.matcher(from.strip());
        if (!source.matches()) throw misuse("--from takes a subscriber and a port, such as '127.0.0.2 6400'.");
        SwitchSettings settings = SettingsReader.read(config.file());
        GatewaySettings gateway = settings.gateways().get(Integer.valueOf(source.group(2)));
        if (gateway == null) {
            throw misuse("There is no gateway " + source.group(2) + ". The gateways are "
                    + settings.gateways().keySet() + ".");
        }
        Subscriber sender = gateway.bearer().subscriber(Bytes.utf8(source.group(1)));
        if (sender == null) throw misuse("'" + source.group(1) + "' is not an address on " + gateway.service() + ".");
        Explanation explanation = Explanation.of(settings, gateway, sender, sourcePort, telegram.read(this));
        explanation.lines().forEach(out()::println);
        return explanation.allDelivered() ? Main.OK : Main.FAILED;
    }
}
