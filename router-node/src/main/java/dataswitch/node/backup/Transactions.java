package dataswitch.node.backup;

import dataswitch.actors.store.BackedUpDatabase;
import dataswitch.actors.store.Sql;
import dataswitch.config.StoreSettings;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.Map;

/** The long transactions of a backup or a restore. With PostgreSQL, one transaction covers every database. */
final class Transactions implements AutoCloseable {
    private static final int STATEMENT_TIME_MS = 600_000;

    private final Map<BackedUpDatabase, Connection> byDatabase = new EnumMap<>(BackedUpDatabase.class);

    void put(BackedUpDatabase database, Connection connection) {
        byDatabase.put(database, connection);
    }

    /** {@code name} keeps the nodes from ending the session as that of a frozen node. */
    Connection beginOnPostgres(StoreSettings settings, String name, String mode) throws SQLException {
        Connection connection = BackedUpDatabase.openPostgres(settings);
        for (BackedUpDatabase database : BackedUpDatabase.values()) put(database, connection);
        connection.setNetworkTimeout(Runnable::run, STATEMENT_TIME_MS);
        Sql.update(connection, "SET TRANSACTION " + mode);
        Sql.update(connection, "SET LOCAL application_name = '" + name + "'");
        Sql.update(connection, "SET LOCAL idle_in_transaction_session_timeout = '2min'");
        return connection;
    }

    Map<BackedUpDatabase, Connection> byDatabase() {
        return byDatabase;
    }

    void commit() throws SQLException {
        for (Connection connection : byDatabase.values().stream().distinct().toList()) connection.commit();
    }

    /** Rolls back what has not been committed. */
    @Override
    public void close() {
        for (Connection connection : byDatabase.values()) {
            try {
                connection.close();
            } catch (SQLException broken) {
                // There is nothing left to release.
            }
        }
    }
}
