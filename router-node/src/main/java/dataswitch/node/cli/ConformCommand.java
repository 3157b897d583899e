package dataswitch.node.cli;

import dataswitch.config.LinkSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.config.transport.tetra.TetraLinkSettings;
import dataswitch.streams.link.Probe;
import dataswitch.streams.tetra.TetraDriverFactory;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code conform}. */
@Command(
        name = "conform",
        header = "Tests a TETRA link, such as a vendor's plug-in.",
        description = {
            "It connects two links to the same network, and sends about 50 messages between their addresses. Use test"
                    + " accounts that no node is using. Exits with 1 if any check fails.%n"
        })
final class ConformCommand extends Subcommand {
    @Mixin
    private ConfigOption config = new ConfigOption();

    @Parameters(arity = "2", paramLabel = "LINK", description = "The names of the two links.")
    private List<String> names = List.of();

    @Override
    public Integer call() throws InvalidConfiguration {
        if (names.size() != 2 || names.get(0).equals(names.get(1))) throw misuse("Name two different links.");
        List<LinkSettings> links = SettingsReader.read(config.file()).links();
        Probe probe = new Probe(String.join("+", names), Optional.empty(), out()::println, System::nanoTime);
        try {
            TetraDriverFactory.conform(find(links, names.get(0)), find(links, names.get(1)), probe);
        } catch (IOException e) {
            probe.fail(String.valueOf(e.getMessage()));
        }
        out().println(probe.hasFailed() ? "\nThe links do not conform." : "\nThe links conform.");
        return probe.hasFailed() ? Main.FAILED : Main.OK;
    }

    private TetraLinkSettings find(List<LinkSettings> links, String name) {
        for (LinkSettings link : links) {
            if (link.name().equals(name) && link instanceof TetraLinkSettings tetra) return tetra;
        }
        throw misuse(config.file() + " has no TETRA link " + name + ".");
    }
}
