package dataswitch.actors.journal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.store.NodeFiles;
import dataswitch.actors.store.Sql;
import dataswitch.config.JournalSettings;
import java.io.File;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Deletes the oldest blocks, to keep the journal within its age and its size. For the writer's thread. */
final class Retention {
    private static final int BLOCKS_PER_STATEMENT = 500;
    private static final int STATEMENTS_PER_TURN = 8;
    private static final long CHECK_MS = SECONDS.toMillis(10);
    private static final long RECOUNT_MS = MINUTES.toMillis(5);

    /** The journal leaves this much of its disk free, or a tenth of a small disk. Stored telegrams matter more. */
    private static final long DISK_RESERVE_BYTES = 256 << 20;

    private static final long SMALLEST_JOURNAL_BYTES = 256 << 10;

    private final NodeFiles files;
    private final boolean isPostgres;
    private long countedBytes;
    private long uncountedBytes;
    private volatile long usedBytes;
    private long roomOnDisk = Long.MAX_VALUE;
    private long countedMs;
    private volatile long checkedMs;

    Retention(NodeFiles files, boolean isPostgres) {
        this.files = files;
        this.isPostgres = isPostgres;
    }

    long usedBytes() {
        return usedBytes;
    }

    boolean isDue(long nowMs) {
        return Math.abs(nowMs - checkedMs) >= CHECK_MS;
    }

    /** Deletes in a transaction of its own, so that it can make room even if the write that follows fails. */
    void makeRoom(Connection connection, JournalSettings settings, long newBytes, long nowMs) throws SQLException {
        uncountedBytes += newBytes;
        boolean isDue = isDue(nowMs);
        BlockTable blocks = new BlockTable(connection);
        if (isDue) {
            checkedMs = nowMs;
            deleteOlderThan(
                    blocks,
                    nowMs - settings.keep().orElse(JournalSettings.DEFAULT_KEEP).toMillis());
        }
        // A sum over a large table is slow, so other nodes' blocks are noticed only after each hundredth of the limit.
        if (uncountedBytes > Math.min(settings.maxBytes(), roomOnDisk) / 100
                || (isDue && (!isPostgres || Math.abs(nowMs - countedMs) > RECOUNT_MS))) {
            count(connection, nowMs, newBytes);
        }
        long limit = Math.min(settings.maxBytes(), roomOnDisk);
        if (countedBytes + uncountedBytes > limit) {
            blocks.lock();
            count(connection, nowMs, newBytes);
            deleteBytes(blocks, countedBytes + newBytes - limit / 50 * 49);
            count(connection, nowMs, newBytes);
        }
        connection.commit();
        usedBytes = countedBytes + uncountedBytes;
        if (limit < SMALLEST_JOURNAL_BYTES && newBytes > 0) throw new SQLException("the disk is nearly full");
    }

    private void count(Connection connection, long nowMs, long newBytes) throws SQLException {
        countedBytes = isPostgres
                ? Sql.number(connection, "SELECT SUM(size) FROM journal_block")
                : (Sql.number(connection, "PRAGMA page_count") - Sql.number(connection, "PRAGMA freelist_count"))
                        * Sql.number(connection, "PRAGMA page_size");
        if (!isPostgres) roomOnDisk = measureRoomOnDisk();
        uncountedBytes = newBytes;
        countedMs = nowMs;
    }

    /** SQLite reuses the pages of its file, but never gives them back. */
    private long measureRoomOnDisk() throws SQLException {
        try {
            File file = files.file("journal").toFile();
            return file.length()
                    + Math.max(0, file.getUsableSpace() - Math.min(DISK_RESERVE_BYTES, file.getTotalSpace() / 10));
        } catch (IOException e) {
            throw new SQLException(e);
        }
    }

    private void deleteOlderThan(BlockTable blocks, long epochMs) throws SQLException {
        long epochNs = MILLISECONDS.toNanos(epochMs);
        long firstBucket = Sql.number(blocks.connection(), "SELECT MIN(bucket) FROM journal_block");
        if (firstBucket == 0 || firstBucket > StepLayout.bucketOf(epochNs)) return;
        List<BlockTable.Head> old;
        int statements = 0;
        do {
            old = blocks.oldest(BLOCKS_PER_STATEMENT).stream()
                    .filter(head -> head.maxNs() < epochNs)
                    .toList();
            delete(blocks, old);
        } while (old.size() == BLOCKS_PER_STATEMENT && ++statements < STATEMENTS_PER_TURN);
        new GapTable(blocks.connection()).deleteBefore(epochMs);
    }

    private void deleteBytes(BlockTable blocks, long excessBytes) throws SQLException {
        long left = excessBytes;
        for (int i = 0; i < STATEMENTS_PER_TURN && left > 0; i++) {
            List<BlockTable.Head> chosen = new ArrayList<>();
            for (BlockTable.Head head : blocks.oldest(BLOCKS_PER_STATEMENT)) {
                if (left > 0) chosen.add(head);
                left -= head.size();
            }
            delete(blocks, chosen);
        }
    }

    private static void delete(BlockTable blocks, List<BlockTable.Head> oldestFirst) throws SQLException {
        if (oldestFirst.isEmpty()) return;
        blocks.keepSince(oldestFirst.get(oldestFirst.size() - 1).maxNs() + 1);
        blocks.delete(oldestFirst);
    }
}
