package dataswitch.actors.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Opens connections to PostgreSQL on which one node cannot hold the others up for long. The settings are made by a
 * statement, because a pooler such as PgBouncer refuses them as start-up options.
 */
final class PostgresSession extends PGSimpleDataSource {
    /**
     * Shorter than the driver's timeout. Otherwise the server would keep waiting after the driver gave up, and each
     * retry would use up a connection.
     */
    static final Duration LOCK_TIMEOUT = Duration.ofSeconds(8);

    /** For tables that telegrams wait for. */
    static final Duration SHORT_LOCK_TIMEOUT = Duration.ofSeconds(3);

    /** A node that is paused inside a transaction must not keep the others from storing. */
    static final Duration IDLE_TIMEOUT = Duration.ofSeconds(3);

    private static final long serialVersionUID = 1;

    /** An option in the store's URL has the source {@code client}, and stays in force. */
    private static final String CONFIGURE = """
            SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES
              ('synchronous_commit', 'on'),
              ('idle_in_transaction_session_timeout', '%ss'),
              ('tcp_keepalives_idle', '5'), ('tcp_keepalives_interval', '2'), ('tcp_keepalives_count', '3'),
              ('lock_timeout', '%ss')
            ) AS own (name, wanted) USING (name) WHERE source <> 'client'
            """;

    /**
     * The server does not count a node that froze in the middle of a batch as idle, so that node would keep its locks.
     * A node that has waited for them in vain connects again, and so ends that session here.
     */
    private static final String END_FROZEN_WRITERS = """
            SELECT pg_terminate_backend(pid) FROM pg_stat_activity
            WHERE datname = current_database() AND usename = current_user AND application_name = 'dataswitch'
              AND backend_xid IS NOT NULL AND wait_event IN ('ClientRead', 'ClientWrite')
              AND query_start < clock_timestamp() - INTERVAL '2.5s'
            """;

    private final Duration lockTimeout;
    private final Duration idleTimeout;

    PostgresSession(Duration lockTimeout, Duration idleTimeout) {
        this.idleTimeout = idleTimeout;
        this.lockTimeout = lockTimeout;
    }

    @Override
    public Connection getConnection() throws SQLException {
        Connection connection = super.getConnection();
        try (Statement statement = connection.createStatement()) {
            statement.execute(CONFIGURE.formatted(idleTimeout.toSeconds(), lockTimeout.toSeconds()));
            statement.execute(END_FROZEN_WRITERS);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }
}
