package dataswitch.node.backup;

import dataswitch.actors.store.BackedUpDatabase;
import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.store.Sql;
import dataswitch.config.NodeSettings;
import dataswitch.config.StoreSettings;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;

/** Opens the databases of a stopped switch for a restore, and refuses those of a switch that runs. */
final class RestoreTarget {
    /** The server takes a moment to notice that a session has been closed. */
    private static final int SESSION_CHECKS = 20;

    private RestoreTarget() {}

    static void open(NodeSettings node, NodeFiles files, Transactions transactions) throws SQLException, IOException {
        if (!files.tryLockFolder()) throw running("its data-dir is in use");
        if (node.store().isPostgres()) {
            refuseSessionsOfNodes(node.store());
            for (BackedUpDatabase database : BackedUpDatabase.values()) {
                database.open(files).close();
            }
            Connection connection = transactions.beginOnPostgres(node.store(), "dataswitch restore", "READ WRITE");
            // A node that starts on another machine now cannot open the store, and so sends nothing.
            Sql.update(connection, "LOCK TABLE store_totals");
            return;
        }
        for (BackedUpDatabase database : BackedUpDatabase.values()) {
            if (database == BackedUpDatabase.STORE && !hasStore(node)) continue;
            try {
                transactions.put(database, database.open(files));
            } catch (SQLException e) {
                if (String.valueOf(e.getMessage()).contains("SQLITE_BUSY")) throw running("its database is locked");
                throw e;
            }
        }
    }

    /** A cluster stores telegrams only in PostgreSQL. */
    static boolean hasStore(NodeSettings node) {
        return node.cluster().isEmpty() || node.store().isPostgres();
    }

    private static void refuseSessionsOfNodes(StoreSettings store) throws SQLException, IOException {
        try (Connection connection = BackedUpDatabase.openPostgres(store)) {
            for (int i = 0; i < SESSION_CHECKS; i++) {
                long sessions = Sql.number(
                        connection,
                        "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database() AND"
                                + " application_name LIKE 'dataswitch%' AND pid <> pg_backend_pid()");
                if (sessions == 0) return;
                Sql.number(connection, "SELECT 0 FROM pg_sleep(0.1)");
                connection.commit(); // The view does not change within a transaction.
            }
        }
        throw running("it has a session in PostgreSQL");
    }

    private static IOException running(String sign) {
        return new IOException("A node is running: " + sign + ". Stop every node, and then restore.");
    }
}
