package dataswitch.node.cli;

import dataswitch.config.LinkSettings;
import dataswitch.config.SerialSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.config.error.ConfigError;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.value.Listener;
import dataswitch.node.PortProbe;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code check}. */
@Command(
        name = "check",
        header = "Checks a configuration file.",
        description = {
            "Exits with 0, or with 2 and every fault, each with its file, line and cure.",
            "A port counts as in use unless the node that answers on admin.listen holds it, so a"
                    + " file can be checked before a reload."
        })
final class CheckCommand extends Subcommand {
    @Mixin
    private ConfigOption config = new ConfigOption();

    @Option(names = "--offline", description = "Do not try the ports, as for a file that is meant for another machine.")
    private boolean offline;

    @Override
    public Integer call() throws InvalidConfiguration {
        SwitchSettings settings = SettingsReader.read(config.file());
        if (!offline) tryPorts(settings);
        settings.warnings().forEach(warning -> err().println("warning: " + warning));
        out().println(config.file() + " is valid: " + settings.summary());
        return Main.OK;
    }

    private void tryPorts(SwitchSettings settings) throws InvalidConfiguration {
        List<PortProbe.Refused> refusals = PortProbe.refusals(settings.listeners());
        Listener admin = settings.node().admin().listener();
        boolean adminInUse = refusals.stream()
                .anyMatch(refused -> refused.isInUse() && refused.listener().equals(admin));
        Set<String> ours = adminInUse ? RunningNode.listeners(settings.node()) : Set.of();
        List<ConfigError> errors = new ArrayList<>();
        for (PortProbe.Refused refused : refusals) {
            // The node may run on another machine, or with rights that this command lacks.
            if (!refused.isInUse()) {
                err().println("warning: " + refused.error());
            } else if (!ours.contains(refused.listener().toString())) {
                errors.add(refused.error());
            }
        }
        for (LinkSettings link : settings.links()) {
            link.serialPort()
                    .map(SerialSettings::device)
                    .filter(device -> !Files.exists(device))
                    .ifPresent(device ->
                            err().println("warning: link " + link.name() + " stays down until " + device + " exists."));
        }
        if (!errors.isEmpty()) throw new InvalidConfiguration(errors);
    }
}
