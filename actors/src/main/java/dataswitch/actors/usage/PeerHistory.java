package dataswitch.actors.usage;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * When each other node was in the cluster. Without PostgreSQL a node keeps its part of the journal and of usage to
 * itself, so an answer must name a node that is missing, even after the cluster has forgotten it.
 */
public final class PeerHistory {
    private static final long SAVE_EVERY_MS = MINUTES.toMillis(1);

    /** A node's first and last time in the cluster. */
    public record Membership(String node, long firstMs, long lastMs) {
        public boolean overlaps(long sinceMs, long untilMs) {
            return firstMs - SAVE_EVERY_MS <= untilMs && lastMs + SAVE_EVERY_MS >= sinceMs;
        }

        private Membership with(Membership other) {
            return new Membership(node, Math.min(firstMs, other.firstMs), Math.max(lastMs, other.lastMs));
        }
    }

    private final Map<String, Membership> byNode = new ConcurrentHashMap<>();
    private volatile long savedMs;

    public void onMembers(Collection<String> nodes, long nowMs) {
        for (String node : nodes) {
            if (!byNode.containsKey(node)) savedMs = 0;
            byNode.merge(node, new Membership(node, nowMs, nowMs), Membership::with);
        }
    }

    public List<Membership> all() {
        return List.copyOf(byNode.values());
    }

    boolean isDue(long nowMs) {
        return Math.abs(nowMs - savedMs) >= SAVE_EVERY_MS;
    }

    /** Learns what earlier runs have saved, and saves the sum. */
    void synchronize(Connection connection, long nowMs) throws SQLException {
        savedMs = nowMs;
        try (Statement select = connection.createStatement();
                ResultSet rows = select.executeQuery("SELECT node, first_ms, last_ms FROM usage_peer")) {
            while (rows.next()) {
                Membership saved = new Membership(rows.getString(1), rows.getLong(2), rows.getLong(3));
                byNode.merge(saved.node, saved, Membership::with);
            }
        }
        try (PreparedStatement upsert =
                connection.prepareStatement("INSERT INTO usage_peer (node, first_ms, last_ms) VALUES (?,?,?)"
                        + " ON CONFLICT (node) DO UPDATE SET first_ms = excluded.first_ms,"
                        + " last_ms = excluded.last_ms")) {
            for (Membership membership : all()) {
                upsert.setString(1, membership.node);
                upsert.setLong(2, membership.firstMs);
                upsert.setLong(3, membership.lastMs);
                upsert.executeUpdate();
            }
        }
    }
}
