package dataswitch.node.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.actors.store.Sql;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Makes PostgreSQL hold up the commit of the next insert into a table, so that a test can act at just that moment. */
public final class HeldCommit implements AutoCloseable {
    private final Connection connection;

    public HeldCommit(String url, String table) throws SQLException {
        connection = DriverManager.getConnection(url, "switch", "");
        try (Statement statement = connection.createStatement()) {
            statement.execute("""
                CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql SET lock_timeout = 0 AS
                  'BEGIN PERFORM pg_advisory_xact_lock(-7); RETURN NULL; END';
                DROP TRIGGER IF EXISTS hold ON %s;
                CREATE CONSTRAINT TRIGGER hold AFTER INSERT ON %1$s INITIALLY DEFERRED
                  FOR EACH ROW EXECUTE FUNCTION hold();
                SELECT pg_advisory_lock(-7)""".formatted(table));
        }
    }

    public void awaitWaiting() {
        Rig.eventually(() -> assertThat(Sql.number(
                        connection, "SELECT COUNT(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"))
                .isOne());
    }

    /** The commit succeeds, even if its process has died. */
    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
