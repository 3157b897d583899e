package dataswitch.node.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.config.StoreSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/**
 * A file that exists while a restore is unfinished. SQLite's files are committed one by one, so a node must not start
 * then. The file holds the archive's id.
 */
public record RestoreMarker(Path file) {
    public static RestoreMarker of(StoreSettings store) {
        return new RestoreMarker(store.dataDir().resolve("restore.unfinished"));
    }

    public boolean exists() {
        return Files.exists(file);
    }

    boolean isFor(Manifest manifest) throws IOException {
        return exists() && Arrays.equals(Files.readAllBytes(file), manifest.id().getBytes(UTF_8));
    }

    void set(Manifest manifest) throws IOException {
        Files.writeString(
                file,
                manifest.id(),
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.SYNC);
    }

    void clear() throws IOException {
        Files.deleteIfExists(file);
    }
}
