package dataswitch.config;

import dataswitch.config.value.Secret;
import java.nio.file.Path;
import java.util.Optional;

/** Where stored telegrams are kept: in PostgreSQL if there is a URL, which may hold a password, or else in SQLite. */
public record StoreSettings(
        Optional<Secret> url, Optional<String> user, Optional<Secret> password, Path dataDir, long maxBytes) {
    public Path sqliteFile() {
        return dataDir.resolve("store.db");
    }

    /** Apart from the telegrams, so that neither waits for the other's commits. */
    public Path sqliteLocationsFile() {
        return dataDir.resolve("locations.db");
    }

    public boolean isSamePlaceAs(StoreSettings other) {
        return equals(new StoreSettings(other.url, other.user, other.password, other.dataDir, maxBytes));
    }
}
