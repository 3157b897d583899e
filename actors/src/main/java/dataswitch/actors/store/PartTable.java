package dataswitch.actors.store;

import dataswitch.protocol.Address;
import dataswitch.protocol.Bytes;
import dataswitch.streams.link.PartStore;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The SQL of message parts, which is the same for SQLite and PostgreSQL. */
record PartTable(Connection connection) {
    private static final String OF_MESSAGE = " WHERE gateway = ? AND sender = ? AND reference = ?";

    Map<Integer, Bytes> partsOf(PartStore.Message message) throws SQLException {
        Map<Integer, Bytes> parts = new HashMap<>();
        try (PreparedStatement select = prepare("SELECT number, content FROM message_part" + OF_MESSAGE, message);
                ResultSet rows = select.executeQuery()) {
            while (rows.next()) parts.put(rows.getInt(1), Bytes.wrap(rows.getBytes(2)));
        }
        return parts;
    }

    void insert(PartStore.Message message, int number, Bytes part, long nowMs, Duration keepTime) throws SQLException {
        try (PreparedStatement insert = prepare(
                "INSERT INTO message_part (gateway, sender, reference, number, arrived_ms, keep_ms, content)"
                        + " VALUES (?,?,?,?,?,?,?) ON CONFLICT DO NOTHING",
                message)) {
            insert.setInt(4, number);
            insert.setLong(5, nowMs);
            insert.setLong(6, keepTime.toMillis());
            insert.setBytes(7, part.toArray());
            insert.executeUpdate();
        }
    }

    /** Returns false if the message had no parts. */
    boolean delete(PartStore.Message message) throws SQLException {
        try (PreparedStatement delete = prepare("DELETE FROM message_part" + OF_MESSAGE, message)) {
            return delete.executeUpdate() > 0;
        }
    }

    /** Makes the parts count as having arrived at this time. Returns false if the message has no parts. */
    boolean keepFrom(PartStore.Message message, long timeMs) throws SQLException {
        try (PreparedStatement update =
                prepare("UPDATE message_part SET arrived_ms = " + timeMs + OF_MESSAGE, message)) {
            return update.executeUpdate() > 0;
        }
    }

    /** Returns the messages whose time is up, of those that are kept for at most {@code longestKeepMs}. */
    List<PartStore.Message> expired(long nowMs, long longestKeepMs) throws SQLException {
        List<PartStore.Message> messages = new ArrayList<>();
        try (Statement select = connection.createStatement();
                ResultSet rows = select.executeQuery("SELECT DISTINCT sender, gateway, reference FROM message_part"
                        + " WHERE arrived_ms + keep_ms < " + nowMs + " AND keep_ms <= " + longestKeepMs
                        + " LIMIT 10000")) {
            while (rows.next()) {
                Address sender = AddressColumns.address(rows, 1);
                messages.add(new PartStore.Message(sender.port(), sender.subscriber(), rows.getString(3)));
            }
        }
        return messages;
    }

    Set<Integer> gatewaysWithAtLeast(int parts) throws SQLException {
        Set<Integer> gateways = new HashSet<>();
        try (Statement select = connection.createStatement();
                ResultSet rows = select.executeQuery(
                        "SELECT gateway FROM message_part GROUP BY gateway HAVING COUNT(*) >= " + parts)) {
            while (rows.next()) gateways.add(rows.getInt(1));
        }
        return gateways;
    }

    private PreparedStatement prepare(String sql, PartStore.Message message) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        statement.setInt(1, message.gatewayId());
        statement.setString(2, AddressColumns.text(message.sender()));
        statement.setString(3, message.reference());
        return statement;
    }
}
