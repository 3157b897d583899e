package dataswitch.node.cli;

import static java.util.Objects.requireNonNull;

import dataswitch.config.error.InvalidConfiguration;
import dataswitch.node.backup.Archive;
import dataswitch.node.backup.Manifest;
import dataswitch.node.client.ApiClient;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code backup}. */
@Command(
        name = "backup",
        header = "Saves the data of a running switch in one file.",
        description = {
            "The file is checked before it replaces an earlier one, and only its owner can read it.",
            "%n  dataswitch backup switch.zip%n"
        })
final class BackupCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "The archive to write.")
    private Path file = Path.of("");

    @Mixin
    private AdminOptions admin = new AdminOptions();

    @Override
    public Integer call() throws IOException, InvalidConfiguration {
        ApiClient client = admin.client(this);
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw misuse(file + " is not a plain file. Name the archive to write.");
        }
        Path partial = createPartial();
        Manifest manifest;
        try {
            download(client, partial);
            try (Archive archive = Archive.open(partial, "The answer of the switch")) {
                manifest = archive.manifest();
            } catch (IOException e) {
                throw new IOException(e.getMessage() + " Nothing was saved. The node's log may say why.", e);
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        syncFolder();
        out().println("Saved and checked " + file + ": " + manifest.rows() + " rows, with "
                + HeldCommand.telegrams(manifest.telegrams()) + " from the store.");
        if (!manifest.otherNodes().isEmpty()) {
            err().println("This cluster has no PostgreSQL, so each node needs its own backup. This file is only for "
                    + manifest.node() + ". Also back up " + String.join(", ", manifest.otherNodes()) + ".");
        }
        manifest.warnings().forEach(err()::println);
        return manifest.warnings().isEmpty() ? Main.OK : Main.FAILED;
    }

    private Path folder() {
        return requireNonNull(file.toAbsolutePath().getParent());
    }

    /** A temporary file has mode 0600 from the start. */
    private Path createPartial() throws IOException {
        try {
            return Files.createTempFile(folder(), ".dataswitch-backup-", ".partial");
        } catch (IOException e) {
            throw new IOException("Cannot write " + file + ": check that its folder exists and may be written to.", e);
        }
    }

    private static void download(ApiClient client, Path partial) throws IOException {
        try (InputStream answer = client.download("backup");
                FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
            try {
                answer.transferTo(Channels.newOutputStream(channel));
                channel.force(true);
            } catch (IOException e) {
                throw new IOException("The backup broke off (" + e.getMessage() + "). Nothing was saved.", e);
            }
        }
    }

    /** Makes the new name outlast a power cut. */
    private void syncFolder() {
        try (FileChannel folder = FileChannel.open(folder())) {
            folder.force(true);
        } catch (IOException unsupported) {
            // Not every file system can do this.
        }
    }
}
