package dataswitch.actors.journal;

import static java.util.stream.Collectors.joining;

import dataswitch.actors.store.Sql;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** The SQL of the journal's blocks, which is the same for SQLite and PostgreSQL. */
record BlockTable(Connection connection) {
    /** The {@link StepLayout}. */
    private static final int PLAIN_FORMAT = 1;

    /** The same, compressed with zlib. */
    private static final int COMPRESSED_FORMAT = 2;

    /** What a row and its index entry take beside the two large columns. */
    private static final int ROW_BYTES = 128;

    private static final String WHERE_KEY = " WHERE bucket = ? AND run = ? AND serial = ?";

    /** A stored block without its steps. {@code mayMatch} is false if its filter rules out what is searched for. */
    record Head(long bucket, long run, long serial, String node, long minNs, long maxNs, int size, boolean mayMatch) {}

    /** Is given the blocks of one bucket. Returns false to stop. */
    @FunctionalInterface
    interface BucketVisitor {
        boolean visit(long bucket, List<Head> heads) throws SQLException;
    }

    /** Adds the blocks, or replaces their earlier forms.  */
    void put(long run, String node, List<Block> blocks, TokenFilter filter, boolean compress) throws SQLException {

        // PostgreSQL refuses a batch that has the same key twice.
        Map<Long, Block> latest = new LinkedHashMap<>();
        blocks.forEach(block -> latest.put(block.serial(), block));
        try (PreparedStatement upsert = connection.prepareStatement(
                "INSERT INTO journal_block (bucket, run, serial, node, min_ns, max_ns, format, size, tokens, steps)"
                        + " VALUES (?,?,?,?,?,?,?,?,?, substr(?, 1, ?)) ON CONFLICT (bucket, run, serial) DO UPDATE SET"
                        + " min_ns = excluded.min_ns, max_ns = excluded.max_ns, format = excluded.format,"
                        + " size = excluded.size, tokens = excluded.tokens, steps = excluded.steps")) {
            for (Block block : latest.values()) {
                byte[] tokens = filter.build(block.tokens(), block.tokenCount());
                byte[] steps = compress ? compressed(block) : block.steps();
                int length = compress ? steps.length : block.size();
                int size = ROW_BYTES + tokens.length + length;
                upsert.setLong(1, block.bucket());
                upsert.setLong(2, run);
                upsert.setLong(3, block.serial());
                upsert.setString(4, node);
                upsert.setLong(5, block.minNs());
                upsert.setLong(6, block.maxNs());
                upsert.setInt(7, compress ? COMPRESSED_FORMAT : PLAIN_FORMAT);
                upsert.setInt(8, size);
                upsert.setBytes(9, tokens);
                upsert.setBytes(10, steps); // The database cuts it to its length, which saves a copy in the heap.
                upsert.setInt(11, length);
                upsert.addBatch();
            }
            upsert.executeBatch();
        }
    }

    private static byte[] compressed(Block block) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(block.size() / 2);
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(bytes, deflater)) {
            out.write(block.steps(), 0, block.size());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return bytes.toByteArray();
    }

    /**
     * Visits the buckets with blocks between two times, newest first. A block may match if its filter has at least one
     * token of each group.
     */
    void visit(long fromNs, long toNs, List<List<Integer>> tokenGroups, BucketVisitor visitor) throws SQLException {
        String words = tokenGroups.stream()
                .flatMap(List::stream)
                .map(token ->
                        ", substr(tokens, 1 + 8 * (" + TokenFilter.wordNumber(token) + " % (length(tokens) / 8)), 8)")
                .collect(joining());
        try (PreparedStatement select =
                connection.prepareStatement("SELECT bucket, run, serial, node, min_ns, max_ns, size" + words
                        + " FROM journal_block WHERE bucket BETWEEN ? AND ?"
                        + " AND max_ns >= ? AND min_ns <= ? ORDER BY bucket DESC")) {
            select.setLong(1, StepLayout.bucketOf(fromNs));
            select.setLong(2, StepLayout.bucketOf(toNs));
            select.setLong(3, fromNs);
            select.setLong(4, toNs);
            select.setFetchSize(1000);
            try (ResultSet rows = select.executeQuery()) {
                List<Head> heads = new ArrayList<>();
                while (rows.next()) {
                    Head head = headOf(rows, mayMatch(rows, tokenGroups));
                    if (!heads.isEmpty() && heads.get(0).bucket != head.bucket) {
                        if (!visitor.visit(heads.get(0).bucket, heads)) return;
                        heads = new ArrayList<>();
                    }
                    heads.add(head);
                }
                if (!heads.isEmpty()) visitor.visit(heads.get(0).bucket, heads);
            }
        }
    }

    private static Head headOf(ResultSet row, boolean mayMatch) throws SQLException {
        return new Head(
                row.getLong(1),
                row.getLong(2),
                row.getLong(3),
                row.getString(4),
                row.getLong(5),
                row.getLong(6),
                row.getInt(7),
                mayMatch);
    }

    private static boolean mayMatch(ResultSet row, List<List<Integer>> tokenGroups) throws SQLException {
        int column = 8;
        for (List<Integer> group : tokenGroups) {
            boolean any = false;
            for (int token : group) {
                any |= TokenFilter.mayHold(
                        ByteBuffer.wrap(row.getBytes(column++)).getLong(), token);
            }
            if (!any) return false;
        }
        return true;
    }

    /** A block that has been deleted meanwhile has no steps. */
    BlockReader read(Head head) throws SQLException {
        try (PreparedStatement select =
                connection.prepareStatement("SELECT format, steps FROM journal_block" + WHERE_KEY)) {
            bindKey(select, head);
            try (ResultSet row = select.executeQuery()) {
                if (!row.next()) return new BlockReader(new byte[0]);
                if (row.getInt(1) == PLAIN_FORMAT) return new BlockReader(row.getBytes(2));
                if (row.getInt(1) != COMPRESSED_FORMAT) throw new SQLException("a later release has written a block");
                try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(row.getBytes(2)))) {
                    return new BlockReader(in.readAllBytes());
                } catch (IOException e) {
                    throw new SQLException("a block is damaged", e);
                }
            }
        }
    }

    /** Returns the first blocks in the order of their telegrams. */
    List<Head> oldest(int limit) throws SQLException {
        List<Head> heads = new ArrayList<>();
        try (Statement select = connection.createStatement();
                ResultSet rows =
                        select.executeQuery("SELECT bucket, run, serial, node, min_ns, max_ns, size FROM journal_block"
                                + " ORDER BY bucket, max_ns LIMIT "
                                + limit)) {
            while (rows.next()) heads.add(headOf(rows, true));
        }
        return heads;
    }

    void delete(List<Head> heads) throws SQLException {
        try (PreparedStatement delete = connection.prepareStatement("DELETE FROM journal_block" + WHERE_KEY)) {
            for (Head head : heads) {
                bindKey(delete, head);
                delete.addBatch();
            }
            delete.executeBatch();
        }
    }

    private static void bindKey(PreparedStatement statement, Head head) throws SQLException {
        statement.setLong(1, head.bucket);
        statement.setLong(2, head.run);
        statement.setLong(3, head.serial);
    }

    /** Nothing is known of telegrams that arrived before this time. */
    long keptSinceNs() throws SQLException {
        return Sql.number(connection, "SELECT kept_since_ns FROM journal_horizon");
    }

    /** Until the transaction ends, no other node deletes or erases. New blocks are written all the same. */
    void lock() throws SQLException {
        keepSince(0);
    }

    /** Never moves the time back. */
    void keepSince(long epochNs) throws SQLException {
        Sql.update(
                connection,
                "UPDATE journal_horizon SET kept_since_ns = CASE WHEN kept_since_ns > ? THEN kept_since_ns ELSE ? END",
                epochNs,
                epochNs);
    }
}
