package dataswitch.node.backup;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes an archive's configuration into a folder of its own, where no node reads it. */
final class RestoredConfiguration {
    private RestoredConfiguration() {}

    /** Returns the new folder, or empty if the archive has no configuration. */
    static Optional<Path> write(Archive archive, Path dataDir) throws IOException {
        List<String> names = archive.manifest().entries().stream()
                .map(Manifest.Entry::name)
                .filter(name -> name.startsWith(Manifest.CONFIGURATION))
                .toList();
        if (names.isEmpty()) return Optional.empty();
        // Always a new folder, since an operator may run a node from the files of an earlier restore.
        Path folder =
                Files.createTempDirectory(dataDir, "restored-configuration-").toAbsolutePath();
        for (String name : names) {
            Path file = folder.resolve(name.substring(Manifest.CONFIGURATION.length()));
            Files.createDirectories(requireNonNull(file.getParent()));
            try (InputStream content = archive.read(name)) {
                Files.copy(content, file);
            }
        }
        return Optional.of(folder);
    }

    /** Whether the entry is a file of the configuration, with a name that stays inside the folder. */
    static boolean isFile(String entryName) {
        return entryName.startsWith(Manifest.CONFIGURATION)
                && Stream.of(entryName.split("/", -1))
                        .noneMatch(part -> part.matches("(?s)\\.{0,2}|.*[\\\\:\\p{Cntrl}].*"));
    }
}
