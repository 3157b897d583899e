package dataswitch.actors.store;

import dataswitch.config.StoreSettings;
import dataswitch.config.value.Secret;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
    private static final Duration MIGRATION_TIME = Duration.ofMinutes(2);
    private static final int LOCATIONS_CACHE_KIB = 32 << 10;
    private static final int MAX_IDLE_LOG_BYTES = 8 << 20;

    /** Enough for the transaction that deletes one telegram. */
    private static final int DELETION_RESERVE_BYTES = 256 << 10;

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

    static Connection open(StoreSettings settings) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        // On a full disk, a write-ahead log could not even record a deletion. A persistent journal can.
        config.setJournalMode(SQLiteConfig.JournalMode.PERSIST);
        return settings.isPostgres()
                ? postgres(settings, "store", "dataswitch_schema", PostgresSession.SHORT_LOCK_TIMEOUT)
                : migrated(
                        sqlite(settings, settings.sqliteFile(), config),
                        "store",
                        "dataswitch_schema",
                        SQLITE_PLACEHOLDERS);
    }

    /**
     * A deletion first copies its pages to SQLite's rollback journal, which on a full disk could not grow. So the
     * journal is grown beforehand. SQLite ignores zeros at its end, and keeps its size.
     */
    static void reserveRoomForDeletions(StoreSettings settings) {
        Path journal = Path.of(settings.sqliteFile() + "-journal");
        try {
            long missing = DELETION_RESERVE_BYTES - Files.size(journal);
            if (missing > 0) Files.write(journal, new byte[(int) missing], StandardOpenOption.APPEND);
        } catch (IOException full) {
            // The journal has taken what room there was.
        }
    }

    static Connection openSqliteAsItIs(StoreSettings settings, Path file) throws SQLException {
        return withTransactions(sqlite(settings, file, new SQLiteConfig()));
    }

    static Connection openPostgresAsItIs(StoreSettings settings) throws SQLException {
        return withTransactions(
                postgres(settings, new PostgresSession(PostgresSession.LOCK_TIMEOUT, PostgresSession.IDLE_TIMEOUT)));
    }

    static Connection openArbiter(StoreSettings settings) throws SQLException {
        return postgres(settings, "arbiter", "dataswitch_arbiter_schema", PostgresSession.SHORT_LOCK_TIMEOUT);
    }

    static Connection openLocations(StoreSettings settings) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        // So that history can be read while it is written.
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setCacheSize(-LOCATIONS_CACHE_KIB);
        // Each second rewrites the newest pages. With fewer checkpoints, such a page is copied to the database once.
        config.setWalAutocheckpoint(8192);
        return settings.isPostgres()
                ? postgres(settings, "locations", "dataswitch_locations_schema", PostgresSession.LOCK_TIMEOUT)
                : migrated(
                        sqlite(settings, settings.sqliteLocationsFile(), config),
                        "locations",
                        "dataswitch_locations_schema",
                        SQLITE_PLACEHOLDERS);
    }

    /** For the journal, usage and the parts of long messages. On SQLite each node has its own file. */
    static Connection openForNode(NodeFiles files, String name) throws SQLException {
        StoreSettings settings = files.store();
        String history = "dataswitch_" + name + "_schema";
        if (settings.isPostgres()) return postgres(settings, name, history, PostgresSession.LOCK_TIMEOUT);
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

    private static Connection migrated(DataSource source, String folder, String table, Map<String, String> placeholders)
            throws SQLException {
        return migrated(source, source, folder, table, placeholders);
    }

    private static Connection migrated(
            DataSource source, DataSource forMigrations, String folder, String table, Map<String, String> placeholders)
            throws SQLException {
        Function<DataSource, Flyway> flyway = chosen -> Flyway.configure()
                .dataSource(chosen)
                .locations("classpath:dataswitch/" + folder)
                .table(table)
                // The database may hold other tables.
                .baselineOnMigrate(true)
                .baselineVersion("0")
                .placeholders(placeholders)
                .load();
        try {
            if (!flyway.apply(source).validateWithResult().validationSuccessful) {
                flyway.apply(forMigrations).migrate();
            }
        } catch (FlywayException e) {
            Throwable cause = e.getCause() instanceof SQLException refusal ? refusal : e;
            throw new SQLException(cause.getMessage(), e);
        }
        return withTransactions(source);
    }

    private static Connection withTransactions(DataSource source) throws SQLException {
        Connection connection = source.getConnection();
        connection.setAutoCommit(false);
        return connection;
    }

    private static Connection postgres(StoreSettings settings, String folder, String table, Duration lockTimeout)
            throws SQLException {
        PGSimpleDataSource source = postgres(settings, new PostgresSession(lockTimeout, PostgresSession.IDLE_TIMEOUT));
        // Flyway holds its lock in an idle transaction, and an index of a large table takes long.
        PGSimpleDataSource patient = postgres(settings, new PostgresSession(lockTimeout, MIGRATION_TIME));
        patient.setApplicationName("dataswitch migration"); // Other nodes must not take it for frozen.
        patient.setSocketTimeout((int) MIGRATION_TIME.toSeconds());
        return migrated(source, patient, folder, table, POSTGRES_PLACEHOLDERS);
    }

    private static PGSimpleDataSource postgres(StoreSettings settings, PostgresSession source) throws SQLException {
        source.setConnectTimeout(3);
        source.setLoginTimeout(5);
        source.setSocketTimeout(10);
        source.setSocketFactory(TimedSockets.class.getName());
        source.setReWriteBatchedInserts(true);
        source.setLogServerErrorDetail(false); // The detail of an error quotes the row.
        source.setApplicationName("dataswitch");
        // A pooler may run each transaction on another connection, which would not know a prepared statement.
        source.setPrepareThreshold(0);
        String url = settings.url().orElseThrow().reveal();
        if (MISPLACED_PASSWORD.matcher(url).find()) {
            throw new SQLException("store.url has a login where none belongs; use store.user and store.password");
        }
        try {
            source.setUrl(url);
        } catch (IllegalArgumentException quotesTheUrl) {
            throw new SQLException("store.url is not a valid URL; write jdbc:postgresql://host:port/database");
        }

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
