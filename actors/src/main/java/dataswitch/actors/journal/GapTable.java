package dataswitch.actors.journal;

import dataswitch.actors.store.Sql;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** The SQL of the journal's gaps. */
record GapTable(Connection connection) {
    /** The serial of the gap that a crash would leave. Each write moves it on, and a clean stop deletes it. */
    static final long CRASH_SERIAL = 0;

    /** The same gap, once the node's next run has given it an end. */
    private static final long ENDED_CRASH_SERIAL = -1;

    private static final int MAX_LISTED = 100;

    void put(long serial, Gap gap) throws SQLException {
        try (PreparedStatement upsert = connection.prepareStatement(
                "INSERT INTO journal_gap (run, serial, node, from_ms, to_ms, steps) VALUES (?,?,?,?,?,?)"
                        + " ON CONFLICT (run, serial) DO UPDATE SET from_ms = excluded.from_ms,"
                        + " to_ms = excluded.to_ms, steps = excluded.steps")) {
            upsert.setLong(1, gap.run());
            upsert.setLong(2, serial);
            upsert.setString(3, gap.node());
            upsert.setLong(4, gap.fromMs());
            upsert.setLong(5, gap.toMs());
            upsert.setLong(6, gap.steps());
            upsert.executeUpdate();
        }
    }

    /** An earlier run may have gone on without writing for any time, up to the start of this run. */
    void endCrashGapsOf(String node, long presentRun, long startMs) throws SQLException {
        try (PreparedStatement update = connection.prepareStatement("UPDATE journal_gap SET serial = "
                + ENDED_CRASH_SERIAL + ", to_ms = ? WHERE node = ? AND run <> ? AND serial = " + CRASH_SERIAL)) {
            update.setLong(1, startMs);
            update.setString(2, node);
            update.setLong(3, presentRun);
            update.executeUpdate();
        }
    }

    /** For a run that never wrote. {@link #endCrashGapsOf} then gives the gap its end. */
    void putCrashGapOf(String node, RunMarker.Run run) throws SQLException {
        if (Sql.number(connection, "SELECT COUNT(*) FROM journal_gap WHERE run = ?", run.id()) > 0) return;
        put(CRASH_SERIAL, new Gap(node, run.id(), Gap.Cause.CRASH, run.startMs(), run.startMs(), 0));
    }

    void onCleanStop(long run) throws SQLException {
        Sql.update(connection, "DELETE FROM journal_gap WHERE run = ? AND serial = ?", run, CRASH_SERIAL);
    }

    void deleteBefore(long epochMs) throws SQLException {
        Sql.update(connection, "DELETE FROM journal_gap WHERE to_ms < ?", epochMs);
    }

    /** Returns the latest gaps between two times. A crash's gap is listed even while its run is still alive. */
    List<Gap> between(long sinceMs, long untilMs) throws SQLException {
        List<Gap> gaps = new ArrayList<>();
        try (PreparedStatement select =
                connection.prepareStatement("SELECT node, run, serial, from_ms, to_ms, steps FROM journal_gap"
                        + " WHERE to_ms >= ? AND from_ms <= ? ORDER BY to_ms DESC LIMIT " + MAX_LISTED)) {
            select.setLong(1, sinceMs);
            select.setLong(2, untilMs);
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    Gap.Cause cause = rows.getLong(3) <= CRASH_SERIAL ? Gap.Cause.CRASH : Gap.Cause.OVERFLOW;
                    gaps.add(new Gap(
                            rows.getString(1),
                            rows.getLong(2),
                            cause,
                            rows.getLong(4),
                            rows.getLong(5),
                            rows.getLong(6)));
                }
            }
        }
        return gaps;
    }
}
