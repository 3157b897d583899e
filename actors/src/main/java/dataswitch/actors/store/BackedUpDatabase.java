package dataswitch.actors.store;

import dataswitch.config.StoreSettings;
import dataswitch.protocol.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The databases of a backup, and their tables. With PostgreSQL they all share one schema. */
public enum BackedUpDatabase {
    STORE("store_totals", "held_telegram", "telegram"),
    CONTROL("config_version", "operator_order", "emergency"),
    USAGE("usage_total", "usage_batch", "usage_peer"),
    KEYS("idempotency_block"),
    LOCATIONS(
            "location_latest",
            "location_history",
            "location_history_block",
            "location_history_size",
            "mlp_subscription"),
    JOURNAL("journal_horizon", "journal_gap", "journal_block");

    private final String tables;

    BackedUpDatabase(String... tables) {
        this.tables = String.join(" ", tables);
    }

    public List<String> tables() {
        return List.of(tables.split(" ", -1));
    }

    /** Opens the database for a restore. Creates or migrates its schema. */
    public Connection open(NodeFiles files) throws SQLException {
        return switch (this) {
            case STORE -> DatabaseOpener.open(files.store());
            case LOCATIONS -> DatabaseOpener.openLocations(files.store());
            default -> DatabaseOpener.openForNode(files, Words.of(this));
        };
    }

    /** Opens the SQLite file as it is, or returns empty if nothing was ever written. */
    public Optional<Connection> openSqliteIfPresent(NodeFiles files) throws SQLException, IOException {
        Path file = switch (this) {
            case STORE -> files.store().sqliteFile();
            case LOCATIONS -> files.store().sqliteLocationsFile();
            default -> files.exists(Words.of(this)) ? files.file(Words.of(this)) : null;
        };
        return file != null && Files.exists(file)
                ? Optional.of(DatabaseOpener.openSqliteAsItIs(files.store(), file))
                : Optional.empty();
    }

    /** Opens a connection that reaches all of the databases, and changes no schema. */
    public static Connection openPostgres(StoreSettings settings) throws SQLException {
        return DatabaseOpener.openPostgresAsItIs(settings);
    }
}
