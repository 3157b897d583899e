package dataswitch.actors.location;

import static java.util.stream.Collectors.joining;

import dataswitch.actors.store.AddressColumns;
import dataswitch.protocol.Position;
import dataswitch.protocol.location.Fix;
import dataswitch.protocol.location.Ignition;
import dataswitch.protocol.location.Reason;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The SQL of history and last positions, which is the same for SQLite and PostgreSQL. */
record PositionTables(Connection connection) {
    private static final long BUCKET_MS = 10_000;
    private static final int BUCKETS_PER_QUERY = 500;

    /** A purge stops after about this many rows, so that it never delays new reports for long. */
    private static final int PURGE_ROWS = 300_000;

    private static final String KEY = "application, radio";
    private static final String OTHER_COLUMNS =
            "time_ms, heard_ms, source, source_gateway, latitude, longitude, radius_m,"
                    + " altitude_m, speed_kmh, heading_deg, reason, ignition, coarse";
    private static final String VALUES = " VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)";

    void addHistory(List<PositionRecord> positionRecords) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO location_history (" + KEY + ", "
                + OTHER_COLUMNS + ", bucket)" + VALUES + " ON CONFLICT DO NOTHING")) {
            for (PositionRecord positionRecord : positionRecords) {
                bind(insert, positionRecord);
                insert.setLong(16, positionRecord.receivedMs() / BUCKET_MS);
                insert.addBatch();
            }
            insert.executeBatch();
        }
    }

    void putLatest(List<Track> tracks) throws SQLException {
        String updates = Stream.of(OTHER_COLUMNS.split(", ", -1))
                .map(column -> column + " = excluded." + column)
                .collect(joining(", "));
        // All nodes lock the rows in the same order, or two nodes could deadlock.
        List<Track> sorted = tracks.stream()
                .sorted(Comparator.comparing(Track::radio, RadioId.IN_ORDER))
                .toList();
        try (PreparedStatement upsert = connection.prepareStatement("INSERT INTO location_latest (" + KEY + ", "
                + OTHER_COLUMNS + ", role)" + VALUES + " ON CONFLICT (" + KEY + ", role) DO UPDATE SET " + updates)) {
            for (Track track : sorted) {
                Predicate<PositionRecord> isNotLastReport =
                        positionRecord -> !positionRecord.equals(track.lastReport());
                addLatest(upsert, "heard", Optional.of(track.lastReport()));
                addLatest(upsert, "located", track.lastFix().filter(isNotLastReport));
                addLatest(upsert, "emergency", track.emergency().filter(isNotLastReport));
            }
            upsert.executeBatch();
        }
    }

    private static void addLatest(PreparedStatement upsert, String role, Optional<PositionRecord> positionRecord)
            throws SQLException {
        if (positionRecord.isEmpty()) return;
        bind(upsert, positionRecord.get());
        upsert.setString(16, role);
        upsert.addBatch();
    }

    void loadLatest(long sinceMs, Consumer<PositionRecord> each) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("DELETE FROM location_latest WHERE heard_ms < " + sinceMs);
            statement.setFetchSize(10_000);
            try (ResultSet rows =
                    statement.executeQuery("SELECT " + KEY + ", " + OTHER_COLUMNS + " FROM location_latest")) {
                while (rows.next()) each.accept(read(rows));
            }
        }
    }

    /**
     * Deletes the reports received between the two times, oldest first, and may stop early. Returns the time up to
     * which it has deleted.
     */
    long purge(String application, long fromMs, long untilMs) throws SQLException {
        long bucket = Math.max(fromMs / BUCKET_MS, outermostBucket("MIN").orElse(untilMs / BUCKET_MS));
        try (PreparedStatement delete =
                connection.prepareStatement("DELETE FROM location_history WHERE bucket = ? AND application = ?")) {
            // Count each bucket as 100 extra rows, since even an empty bucket takes time.
            for (int rows = 0; bucket < untilMs / BUCKET_MS && rows < PURGE_ROWS; bucket++) {
                delete.setLong(1, bucket);
                delete.setString(2, application);
                rows += 100 + delete.executeUpdate();
            }
        }
        return bucket * BUCKET_MS;
    }

    /** A report may arrive long after its fix, so this searches all buckets from {@code fromMs} to the newest. */
    List<PositionRecord> history(RadioId radio, long fromMs, long toMs, long keptSinceMs, int limit)
            throws SQLException {
        NavigableSet<PositionRecord> found = new TreeSet<>(
                Comparator.comparingLong(PositionRecord::timeMs).thenComparingLong(PositionRecord::receivedMs));
        long last = outermostBucket("MAX").orElse(-1);
        long first = Math.max(
                Math.max(fromMs, keptSinceMs) / BUCKET_MS,
                outermostBucket("MIN").orElse(0));
        for (long bucket = first; bucket <= last; bucket += BUCKETS_PER_QUERY) {
            String buckets = LongStream.range(bucket, Math.min(last + 1, bucket + BUCKETS_PER_QUERY))
                    .mapToObj(Long::toString)
                    .collect(joining(","));
            try (PreparedStatement select = connection.prepareStatement("SELECT " + KEY + ", " + OTHER_COLUMNS
                    + " FROM location_history WHERE bucket IN (" + buckets + ") AND application = ? AND radio = ?"
                    + " AND time_ms BETWEEN ? AND ? AND heard_ms >= ?")) {
                select.setString(1, radio.application());
                select.setString(2, radio.name());
                select.setLong(3, fromMs);
                select.setLong(4, found.size() < limit ? toMs : found.last().timeMs());
                select.setLong(5, keptSinceMs);
                try (ResultSet rows = select.executeQuery()) {
                    while (rows.next()) {
                        found.add(read(rows));
                        if (found.size() > limit) found.pollLast();
                    }
                }
            }
        }
        return List.copyOf(found);
    }

    private OptionalLong outermostBucket(String minOrMax) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT " + minOrMax + "(bucket) FROM location_history")) {
            row.next();
            long bucket = row.getLong(1);
            return row.wasNull() ? OptionalLong.empty() : OptionalLong.of(bucket);
        }
    }

    private static void bind(PreparedStatement statement, PositionRecord positionRecord) throws SQLException {
        statement.setString(1, positionRecord.radio().application());
        statement.setString(2, positionRecord.radio().name());
        statement.setLong(3, positionRecord.timeMs());
        statement.setLong(4, positionRecord.receivedMs());
        statement.setString(5, AddressColumns.text(positionRecord.source().subscriber()));
        statement.setInt(6, positionRecord.source().port());
        List<OptionalDouble> values = positionRecord
                .fix()
                .map(fix -> List.of(
                        OptionalDouble.of(fix.position().latitude()),
                        OptionalDouble.of(fix.position().longitude()),
                        fix.radiusM(),
                        fix.altitudeM(),
                        fix.speedKmh(),
                        fix.headingDeg()))
                .orElse(Collections.nCopies(6, OptionalDouble.empty()));
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i).isPresent()) {
                statement.setDouble(7 + i, values.get(i).getAsDouble());
            } else {
                statement.setNull(7 + i, java.sql.Types.DOUBLE);
            }
        }
        statement.setInt(13, positionRecord.reason().code());
        statement.setString(14, String.valueOf(positionRecord.ignition().letter()));
        statement.setBoolean(15, positionRecord.coarse());
    }

    private static PositionRecord read(ResultSet row) throws SQLException {
        Optional<Fix> fix = value(row, 7).isEmpty()
                ? Optional.empty()
                : Optional.of(new Fix(
                        new Position(row.getDouble(7), row.getDouble(8)),
                        value(row, 9),
                        value(row, 10),
                        value(row, 11),
                        value(row, 12)));
        return new PositionRecord(
                new RadioId(row.getString(1), row.getString(2)),
                AddressColumns.address(row, 5),
                row.getLong(4),
                row.getLong(3),
                fix,
                new Reason(row.getInt(13)),
                Ignition.ofLetter(row.getString(14)).orElse(Ignition.UNKNOWN),
                row.getBoolean(15));
    }

    private static OptionalDouble value(ResultSet row, int column) throws SQLException {
        double value = row.getDouble(column);
        return row.wasNull() ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
