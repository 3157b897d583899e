package dataswitch.actors.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where in PostgreSQL the store lives. A restart, a crash and a physical replica keep these numbers, and the restore
 * of a dump changes at least one. A number that is not known is 0.
 */
record StoreOrigin(long systemId, long databaseOid, long tableOid) {
    private static final Logger LOG = LoggerFactory.getLogger(StoreOrigin.class);

    /**
     * Holds the telegrams if the store has come from a dump. The new origin is recorded only after the last of them has
     * moved, so no node can open the store before that.
     */
    static void holdIfRestored(Connection connection) throws SQLException {
        StoreOrigin present = present(connection);
        long held = 0;
        while (true) {
            HeldTable.lockStore(connection);
            StoreOrigin recorded = recorded(connection);
            int moved = recorded.contradicts(present) ? HeldTable.holdNext(connection) : 0;
            if (moved == 0 && !recorded.equals(present)) present.save(connection);
            connection.commit();
            if (moved == 0) break;
            held += moved;
        }
        if (held > 0) LOG.warn("the store has been restored from a dump, so its {} telegrams are now held", held);
    }

    private boolean contradicts(StoreOrigin other) {
        return differ(systemId, other.systemId)
                || differ(databaseOid, other.databaseOid)
                || differ(tableOid, other.tableOid);
    }

    private static boolean differ(long one, long other) {
        return one != 0 && other != 0 && one != other;
    }

    private static StoreOrigin present(Connection connection) throws SQLException {
        boolean mayAsk =
                Sql.number(connection, "SELECT has_function_privilege('pg_control_system()', 'EXECUTE')::int") == 1;
        return new StoreOrigin(
                mayAsk ? Sql.number(connection, "SELECT system_identifier FROM pg_control_system()") : 0,
                Sql.number(connection, "SELECT oid::bigint FROM pg_database WHERE datname = current_database()"),
                Sql.number(connection, "SELECT 'telegram'::regclass::oid::bigint"));
    }

    private static StoreOrigin recorded(Connection connection) throws SQLException {
        try (Statement select = connection.createStatement();
                ResultSet row = select.executeQuery("SELECT system_id, database_oid, table_oid FROM store_origin")) {
            row.next();
            return new StoreOrigin(row.getLong(1), row.getLong(2), row.getLong(3));
        }
    }

    private void save(Connection connection) throws SQLException {
        Sql.update(
                connection,
                "UPDATE store_origin SET system_id = ?, database_oid = ?, table_oid = ?",
                systemId,
                databaseOid,
                tableOid);
    }
}
