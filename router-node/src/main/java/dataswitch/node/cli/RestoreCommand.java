package dataswitch.node.cli;

import dataswitch.config.NodeSettings;
import dataswitch.config.error.InvalidConfiguration;
import dataswitch.config.read.SettingsReader;
import dataswitch.node.PortProbe;
import dataswitch.node.backup.Archive;
import dataswitch.node.backup.Manifest;
import dataswitch.node.backup.Restore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code restore}. */
@Command(
        name = "restore",
        header = "Restores a backup into a stopped switch.",
        description = {
            "Stored telegrams are held until you release or purge them with 'dataswitch held'.",
            "Run it as the node's user, in the node's working directory.",
            "%n  dataswitch restore --config switch.conf switch.zip%n"
        })
final class RestoreCommand extends Subcommand {
    @Mixin
    private ConfigOption config = new ConfigOption();

    @Parameters(paramLabel = "ARCHIVE", description = "A file that 'dataswitch backup' wrote.")
    private Path file = Path.of("");

    @Option(names = "--replace", description = "Delete the data that the switch has now.")
    private boolean replace;

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        NodeSettings node = SettingsReader.read(config.file()).node();
        try (Archive archive = Archive.open(file, file.toString())) {
            if (PortProbe.refusals(List.of(node.admin().listener())).stream().anyMatch(PortProbe.Refused::isInUse)) {
                throw new IOException(
                        "A node is running: its admin.listen is in use. Stop every node, and then restore.");
            }
            Optional<Path> configuration =
                    Restore.run(archive, node, replace ? Restore.Existing.REPLACE : Restore.Existing.REFUSE);
            Manifest manifest = archive.manifest();
            out().println("Restored the backup of " + manifest.created() + " into "
                    + (node.store().isPostgres()
                            ? "PostgreSQL"
                            : node.store().dataDir().toAbsolutePath()) + ".");
            configuration.ifPresent(folder ->
                    out().println("Its configuration is in " + folder + ". " + config.file() + " is unchanged."));
            if (manifest.telegrams() > 0) {
                out().println("The store holds back " + HeldCommand.telegrams(manifest.telegrams())
                        + ". Start the switch, and run 'dataswitch held'.");
            }
            if (!manifest.otherNodes().isEmpty()) {
                err().println("This backup is only of " + manifest.node() + ". It lacks the journal and usage of "
                        + String.join(", ", manifest.otherNodes()) + ".");
            }
            manifest.warnings().forEach(err()::println);
        }
        return Main.OK;
    }
}
