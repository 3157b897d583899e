package dataswitch.actors.store;

import static java.util.Objects.requireNonNullElse;

import dataswitch.config.StoreSettings;
import dataswitch.config.value.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.ds.PGSimpleDataSource;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** Opens the store's database, and brings its schema up to date. */
final class DatabaseOpener {
    private static final Map<String, String> POSTGRES_PLACEHOLDERS =
            Map.of("key", "BIGINT", "bytes", "BYTEA", "clustered", "", "bytewise", "COLLATE \"C\"", "postgres", "");
    private static final Map<String, String> SQLITE_PLACEHOLDERS =
            Map.of("key", "INTEGER", "bytes", "BLOB", "clustered", "WITHOUT ROWID", "bytewise", "", "postgres", "--");
    private static final int LOCATIONS_CACHE_KIB = 32 << 10;
    private static final int MAX_IDLE_LOG_BYTES = 8 << 20;

    private static final String SESSION_OPTIONS = String.join(
            " ",
            "-c synchronous_commit=on",
            // A node that is paused inside a transaction must not keep the others from storing.
            "-c idle_in_transaction_session_timeout=3s",
            // The same for a node whose machine dies in the middle of a batch. The server does not count that session
            // as idle.
            "-c tcp_keepalives_idle=5 -c tcp_keepalives_interval=2 -c tcp_keepalives_count=3",
            // Shorter than the driver's timeout. Otherwise the server would keep waiting after the driver gave up, and
            // each retry would use up a connection.
            "-c lock_timeout=8s");

    /**
     * A password that the driver would take for part of a host, a database, a user or an option. The driver and the
     * server quote those parts in their errors.
     */
    private static final Pattern MISPLACED_PASSWORD =
            Pattern.compile("(?i)^[^/?]*//[^/?]*@|^[^?]*password=|(?<![?&]|[?&]ssl)password=");

    /**
     * These loggers are turned off, because they quote a URL that cannot be parsed. They are kept in a field, because a
     * logger that is garbage-collected loses its level.
     */
    private static final List<Logger> URL_PARSERS =
            List.of(Logger.getLogger("org.postgresql.Driver"), Logger.getLogger("org.postgresql.util.PGPropertyUtil"));

    static {
        URL_PARSERS.forEach(logger -> logger.setLevel(Level.OFF));
    }

    private DatabaseOpener() {}

    static java.sql.Connection open(StoreSettings settings) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        // On a full disk, a write-ahead log could not even record a deletion. A persistent journal can.
        config.setJournalMode(SQLiteConfig.JournalMode.PERSIST);
        return settings.url().isPresent()
                ? migrated(postgres(settings), "store", "dataswitch_schema", POSTGRES_PLACEHOLDERS)
                : migrated(
                        sqlite(settings, settings.sqliteFile(), config),
                        "store",
                        "dataswitch_schema",
                        SQLITE_PLACEHOLDERS);
    }

    static java.sql.Connection openLocations(StoreSettings settings) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        // So that history can be read while it is written.
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setCacheSize(-LOCATIONS_CACHE_KIB);
        // Each second rewrites the newest pages. With fewer checkpoints, such a page is copied to the database once.
        config.setWalAutocheckpoint(8192);
        return settings.url().isPresent()
                ? migrated(postgres(settings), "locations", "dataswitch_locations_schema", POSTGRES_PLACEHOLDERS)
                : migrated(
                        sqlite(settings, settings.sqliteLocationsFile(), config),
                        "locations",
                        "dataswitch_locations_schema",
                        SQLITE_PLACEHOLDERS);
    }

    /** For the journal and usage. On SQLite each node has its own file. */
    static java.sql.Connection openForNode(NodeFiles files, String name) throws SQLException {
        StoreSettings settings = files.store();
        String history = "dataswitch_" + name + "_schema";
        if (settings.url().isPresent()) return migrated(postgres(settings), name, history, POSTGRES_PLACEHOLDERS);
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setPragma(SQLiteConfig.Pragma.JOURNAL_SIZE_LIMIT, String.valueOf(MAX_IDLE_LOG_BYTES));
        try {
            return migrated(sqlite(settings, files.file(name), config), name, history, SQLITE_PLACEHOLDERS);
        } catch (IOException e) {
            throw new SQLException(
                    "cannot write in the folder " + settings.dataDir().toAbsolutePath(), e);
        }
    }

    private static java.sql.Connection migrated(
            DataSource source, String folder, String table, Map<String, String> placeholders) throws SQLException {
        try {
            Flyway.configure()
                    .dataSource(source)
                    .locations("classpath:dataswitch/" + folder)
                    .table(table)
                    // The database may hold other tables.
                    .baselineOnMigrate(true)
                    .baselineVersion("0")
                    .placeholders(placeholders)
                    .load()
                    .migrate();
        } catch (FlywayException e) {
            Throwable cause = e.getCause() instanceof SQLException refusal ? refusal : e;
            throw new SQLException(cause.getMessage(), e);
        }
        java.sql.Connection connection = source.getConnection();
        connection.setAutoCommit(false);
        return connection;
    }

    private static DataSource postgres(StoreSettings settings) throws SQLException {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setConnectTimeout(3);
        source.setLoginTimeout(5);
        source.setSocketTimeout(10);
        source.setSocketFactory(TimedSockets.class.getName());
        source.setReWriteBatchedInserts(true);
        source.setLogServerErrorDetail(false); // The detail of an error quotes the row.
        source.setApplicationName("dataswitch");
        String url = settings.url().orElseThrow().reveal();
        if (MISPLACED_PASSWORD.matcher(url).find()) {
            throw new SQLException("store.url has a login where none belongs; use store.user and store.password");
        }
        try {
            source.setUrl(url);
        } catch (IllegalArgumentException quotesTheUrl) {
            throw new SQLException("store.url is not a valid URL; write jdbc:postgresql://host:port/database");
        }
        // Options in the URL would replace all of the defaults. Put them last, so that each overrides only its own
        // default.
        source.setOptions((SESSION_OPTIONS + " " + requireNonNullElse(source.getOptions(), "")).strip());
        settings.user().ifPresent(source::setUser);
        settings.password().map(Secret::reveal).ifPresent(source::setPassword);
        return source;
    }

    private static DataSource sqlite(StoreSettings settings, Path file, SQLiteConfig config) throws SQLException {
        try {
            Files.createDirectories(settings.dataDir());
        } catch (IOException e) {
            throw new SQLException(
                    "cannot make the folder " + settings.dataDir().toAbsolutePath(), e);
        }
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setBusyTimeout(1000);
        SQLiteDataSource source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toAbsolutePath().toUri());
        return source;
    }
}
