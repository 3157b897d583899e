package dataswitch.actors.location;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The SQL of last positions, which is the same for SQLite and PostgreSQL. */
record LastPositionTable(Connection connection) {
    private static final String UPSERT = "INSERT INTO location_latest (" + PositionColumns.ALL + ", role)"
            + " VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?) ON CONFLICT (" + PositionColumns.KEY + ", role) DO UPDATE SET "
            + Stream.of(PositionColumns.OTHERS.split(", ", -1))
                    .map(column -> column + " = excluded." + column)
                    .collect(joining(", "));

    /**
     * The tracks must be {@link RadioId#IN_ORDER}. If two nodes locked rows in different orders, they could deadlock.
     */
    void put(List<Track> tracks) throws SQLException {
        try (PreparedStatement upsert = connection.prepareStatement(UPSERT)) {
            for (Track track : tracks) {
                Predicate<PositionRecord> isNotLastReport =
                        positionRecord -> !positionRecord.equals(track.lastReport());
                add(upsert, "heard", Optional.of(track.lastReport()));
                add(upsert, "located", track.lastFix().filter(isNotLastReport));
                add(upsert, "emergency", track.emergency().filter(isNotLastReport));
            }
            upsert.executeBatch();
        }
    }

    private static void add(PreparedStatement upsert, String role, Optional<PositionRecord> positionRecord)
            throws SQLException {
        if (positionRecord.isEmpty()) return;
        PositionColumns.bind(upsert, positionRecord.get());
        upsert.setString(16, role);
        upsert.addBatch();
    }

    void erase(String name) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement("DELETE FROM location_latest WHERE radio = ?")) {
            delete.setString(1, name);
            delete.executeUpdate();
        }
    }

    void load(long sinceMs, Consumer<PositionRecord> each) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("DELETE FROM location_latest WHERE heard_ms < " + sinceMs);
            statement.setFetchSize(10_000);
            try (ResultSet rows = statement.executeQuery("SELECT " + PositionColumns.ALL + " FROM location_latest")) {
                while (rows.next()) each.accept(PositionColumns.read(rows));
            }
        }
    }
}
