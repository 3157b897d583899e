package dataswitch.config;

import dataswitch.config.value.Secret;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where stored telegrams are kept: in PostgreSQL if there is a URL, or else in SQLite. The URL is a secret, because it
 * may hold a password.
 */
public record StoreSettings(
        Optional<Secret> url, Optional<String> user, Optional<Secret> password, Path dataDir, long maxBytes) {
    /** With PostgreSQL, all nodes of a cluster share their databases. */
    public boolean isPostgres() {
        return url.isPresent();
    }

    public Path sqliteFile() {
        return dataDir.resolve("store.db");
    }

    /**
     * Locations have a file of their own, so that their commits and the telegrams' commits do not wait for each other.
     */
    public Path sqliteLocationsFile() {
        return dataDir.resolve("locations.db");
    }

    public boolean isSamePlaceAs(StoreSettings other) {
        return equals(new StoreSettings(other.url, other.user, other.password, other.dataDir, maxBytes));
    }
}
