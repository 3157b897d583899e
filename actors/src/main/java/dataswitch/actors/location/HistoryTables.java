package dataswitch.actors.location;

import static java.util.stream.Collectors.joining;

import com.esotericsoftware.kryo.io.Input;
import dataswitch.actors.cluster.PeerInput;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * The SQL of the location history, which is the same for SQLite and PostgreSQL. Reports are written in blocks. Release
 * 0.1.0 writes a row for each report into a table of its own, which is read and purged together with the blocks.
 */
record HistoryTables(Connection connection) {
    private static final String BLOCKS = "location_history_block";
    private static final String ROWS = "location_history";
    private static final long BUCKET_MS = HistoryBlocks.BUCKET_MS;
    private static final int BUCKETS_PER_QUERY = 500;

    /** A purge stops after about this many rows, so that it never delays new reports for long. */
    private static final int PURGE_ROWS = 100_000;

    /** Reports that are added twice, after a commit of unknown outcome, are still read once. */
    void add(HistoryBlocks blocks) throws SQLException {
        long blockNumber = ThreadLocalRandom.current().nextLong();

        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO " + BLOCKS + " (bucket, application, slot, block, reports) VALUES (?,?,?,?,?)")) {
            for (HistoryBlocks.Key key : blocks.keysInOrder()) {
                insert.setLong(1, key.bucket());
                insert.setString(2, key.application());
                insert.setInt(3, key.slot());
                insert.setLong(4, blockNumber);
                insert.setBytes(5, blocks.bytesOf(key));
                insert.addBatch();
            }
            insert.executeBatch();
        }
    }

    /**
     * Deletes the reports received between the two times, oldest first, and may stop early. Returns the time up to
     * which it has deleted.
     */
    long purge(String application, long fromMs, long untilMs) throws SQLException {
        return Math.min(purge(BLOCKS, application, fromMs, untilMs), purge(ROWS, application, fromMs, untilMs));
    }

    private long purge(String table, String application, long fromMs, long untilMs) throws SQLException {
        long bucket = Math.max(fromMs / BUCKET_MS, outermostBucket("MIN", table).orElse(untilMs / BUCKET_MS));
        try (PreparedStatement delete =
                connection.prepareStatement("DELETE FROM " + table + " WHERE bucket = ? AND application = ?")) {
            // Count each bucket as 30 extra rows, since even an empty bucket takes time.
            for (int rows = 0; bucket < untilMs / BUCKET_MS && rows < PURGE_ROWS; bucket++) {
                delete.setLong(1, bucket);
                delete.setString(2, application);
                rows += 30 + delete.executeUpdate();
            }
        }
        return bucket * BUCKET_MS;
    }

    /** A report may arrive long after its fix, so this searches all buckets from {@code fromMs} to the newest. */
    List<PositionRecord> history(RadioId radio, long fromMs, long toMs, long keptSinceMs, int limit)
            throws SQLException {
        NavigableSet<PositionRecord> found = new TreeSet<>(
                Comparator.comparingLong(PositionRecord::timeMs).thenComparingLong(PositionRecord::receivedMs));
        Consumer<PositionRecord> collect = report -> {
            if (report.timeMs() < fromMs || report.timeMs() > toMs || report.receivedMs() < keptSinceMs) return;
            if (report.radio().equals(radio) && found.add(report) && found.size() > limit) found.pollLast();
        };
        long sinceMs = Math.max(fromMs, keptSinceMs);
        for (String buckets : bucketLists(BLOCKS, sinceMs)) readBlocks(buckets, radio, collect);
        for (String buckets : bucketLists(ROWS, sinceMs)) readRows(buckets, radio, collect);
        return List.copyOf(found);
    }

    /** Deletes the unit's reports in some buckets, from {@code fromMs} on. Returns where to go on, if anywhere. */
    OptionalLong erase(RadioId radio, long fromMs) throws SQLException {
        long last = Math.max(
                outermostBucket("MAX", BLOCKS).orElse(-1),
                outermostBucket("MAX", ROWS).orElse(-1));
        long oldest = Math.min(
                outermostBucket("MIN", BLOCKS).orElse(Long.MAX_VALUE),
                outermostBucket("MIN", ROWS).orElse(Long.MAX_VALUE));
        long first = Math.max(oldest, fromMs / BUCKET_MS);
        if (first > last) return OptionalLong.empty();
        String where = " WHERE bucket IN (" + bucketList(first, last) + ") AND application = ? AND ";
        try (PreparedStatement delete = connection.prepareStatement("DELETE FROM " + ROWS + where + "radio = ?")) {
            delete.setString(1, radio.application());
            delete.setString(2, radio.name());
            delete.executeUpdate();
        }
        // The other units of the slot are written again, in new blocks.
        HistoryBlocks kept = new HistoryBlocks();
        try (PreparedStatement delete =
                connection.prepareStatement("DELETE FROM " + BLOCKS + where + "slot = ? RETURNING reports")) {
            forEachInSlot(delete, radio, report -> {
                if (!report.radio().equals(radio)) kept.add(report);
            });
        }
        add(kept);
        return OptionalLong.of((first + BUCKETS_PER_QUERY) * BUCKET_MS);
    }

    private static String bucketList(long first, long last) {
        return LongStream.range(first, Math.min(last + 1, first + BUCKETS_PER_QUERY))
                .mapToObj(Long::toString)
                .collect(joining(","));
    }

    /** With a list of buckets the database looks each up by its key. With a range it would scan all units. */
    private Iterable<String> bucketLists(String table, long sinceMs) throws SQLException {
        long last = outermostBucket("MAX", table).orElse(-1);
        long first = Math.max(sinceMs / BUCKET_MS, outermostBucket("MIN", table).orElse(0));
        return () -> LongStream.iterate(first, bucket -> bucket <= last, bucket -> bucket + BUCKETS_PER_QUERY)
                .mapToObj(bucket -> bucketList(bucket, last))
                .iterator();
    }

    private void readBlocks(String buckets, RadioId radio, Consumer<PositionRecord> each) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement("SELECT reports FROM " + BLOCKS
                + " WHERE bucket IN (" + buckets + ") AND application = ? AND slot = ?")) {
            forEachInSlot(select, radio, each);
        }
    }

    private static void forEachInSlot(PreparedStatement query, RadioId radio, Consumer<PositionRecord> each)
            throws SQLException {
        query.setString(1, radio.application());
        query.setInt(2, HistoryBlocks.slotOf(radio));
        try (ResultSet rows = query.executeQuery()) {
            while (rows.next()) {
                Input block = new PeerInput(rows.getBytes(1));
                while (!block.end()) each.accept(PositionCodec.read(block));
            }
        }
    }

    private void readRows(String buckets, RadioId radio, Consumer<PositionRecord> each) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement("SELECT " + PositionColumns.ALL + " FROM " + ROWS
                + " WHERE bucket IN (" + buckets + ") AND application = ? AND radio = ?")) {
            select.setString(1, radio.application());
            select.setString(2, radio.name());
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) each.accept(PositionColumns.read(rows));
            }
        }
    }

    private OptionalLong outermostBucket(String minOrMax, String table) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT " + minOrMax + "(bucket) FROM " + table)) {
            row.next();
            long bucket = row.getLong(1);
            return row.wasNull() ? OptionalLong.empty() : OptionalLong.of(bucket);
        }
    }
}
