package dataswitch.actors.location;

import static java.util.concurrent.TimeUnit.HOURS;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;

/** Counts each application's history by the hour. Each run of a node has its own rows, so nodes share no lock. */
record HistorySizeTable(Connection connection) {
    private static final long HOUR_MS = HOURS.toMillis(1);

    void add(Map<String, Long> bytesByApplication, long run, long nowMs) throws SQLException {
        try (PreparedStatement upsert = connection.prepareStatement(
                "INSERT INTO location_history_size (application, hour, run, bytes) VALUES (?,?,?,?) ON CONFLICT"
                        + " (application, hour, run)"
                        + " DO UPDATE SET bytes = location_history_size.bytes + excluded.bytes")) {
            for (Map.Entry<String, Long> added : bytesByApplication.entrySet()) {
                upsert.setString(1, added.getKey());
                upsert.setLong(2, nowMs / HOUR_MS);
                upsert.setLong(3, run);
                upsert.setLong(4, added.getValue());
                upsert.executeUpdate();
            }
        }
    }

    /** Forgets the hours that have been purged, and returns the bytes of the others. */
    long bytesSince(String application, long purgedUpToMs) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement(
                        "DELETE FROM location_history_size WHERE application = ? AND hour < ?");
                PreparedStatement sum = connection.prepareStatement(
                        "SELECT SUM(bytes) FROM location_history_size WHERE application = ?")) {
            delete.setString(1, application);
            delete.setLong(2, purgedUpToMs / HOUR_MS);
            delete.executeUpdate();
            sum.setString(1, application);
            try (ResultSet row = sum.executeQuery()) {
                row.next();
                return row.getLong(1);
            }
        }
    }
}
