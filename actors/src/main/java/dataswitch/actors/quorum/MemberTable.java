package dataswitch.actors.quorum;

import dataswitch.actors.store.Sql;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The arbiter's SQL, for one node. It reads no clock. */
record MemberTable(Connection connection, long uid, String node) {
    /** Every decision is made under this lock. */
    MemberTable locked() throws SQLException {
        Sql.update(connection, "LOCK TABLE cluster_member IN EXCLUSIVE MODE");
        return this;
    }

    /** Returns each member's renewals by its UID. */
    Map<Long, Long> renewals() throws SQLException {
        Map<Long, Long> renewals = new HashMap<>();
        try (Statement select = connection.createStatement();
                ResultSet rows = select.executeQuery("SELECT uid, renewals FROM cluster_member")) {
            while (rows.next()) renewals.put(rows.getLong(1), rows.getLong(2));
        }
        return renewals;
    }

    /** Returns false if this node has no row. */
    boolean renew() throws SQLException {
        return Sql.update(connection, "UPDATE cluster_member SET renewals = renewals + 1 WHERE uid = ?", uid) > 0;
    }

    void addSelf() throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO cluster_member (uid, node, renewals) VALUES (?,?,0) ON CONFLICT DO NOTHING")) {
            insert.setLong(1, uid);
            insert.setString(2, node);
            insert.executeUpdate();
        }
    }

    void keepOnly(Set<Long> uids) throws SQLException {
        for (long member : renewals().keySet()) {
            if (member != uid && !uids.contains(member)) remove(member);
        }
    }

    void remove(long member) throws SQLException {
        Sql.update(connection, "DELETE FROM cluster_member WHERE uid = ?", member);
    }
}
