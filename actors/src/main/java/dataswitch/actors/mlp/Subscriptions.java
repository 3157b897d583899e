package dataswitch.actors.mlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dataswitch.actors.store.Database;
import dataswitch.protocol.Bytes;
import dataswitch.streams.RateLimitedLog;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.Done;

/**
 * The subscriptions of all nodes. The store holds the master copy. Every node has a copy in memory, which only the
 * store's writing thread changes.
 */
final class Subscriptions {
    private static final int MAX_PER_CLIENT = 10_000;
    private static final int MAX_TARGETS_PER_CLIENT = 100_000;
    private static final long MAX_STORED_BYTES_PER_CLIENT = 16 << 20;
    private static final RateLimitedLog LOG = new RateLimitedLog(Subscriptions.class, System::nanoTime);

    record Entry(Subscription subscription, int bytes, Progress progress) {}

    private final Database store;
    private final Consumer<String> publishChange;
    private final Map<String, Entry> byId = new ConcurrentHashMap<>();
    private final AtomicLong version = new AtomicLong();

    Subscriptions(Database store, Consumer<String> publishChange) {
        this.store = store;
        this.publishChange = publishChange;
    }

    /** Completes with false if the client would exceed its limits. */
    CompletableFuture<Boolean> add(Subscription subscription, Xml request, long createdMs) {
        String text = XmlCodec.write(request).text(UTF_8);
        Entry entry = new Entry(subscription, text.length(), Progress.NONE);
        return store.write(connection -> {
            if (exceedsLimits(entry)) return false;
            try (PreparedStatement insert = connection.prepareStatement(
                    "INSERT INTO mlp_subscription (id, client, application, request, created_ms, progress)"
                            + " VALUES (?,?,?,?,?,'')")) {
                insert.setString(1, subscription.id());
                insert.setString(2, subscription.client());
                insert.setString(3, subscription.application());
                insert.setString(4, text);
                insert.setLong(5, createdMs);
                insert.executeUpdate();
            }
            connection.commit();
            byId.put(subscription.id(), entry);
            changed(subscription.id());
            return true;
        });
    }

    private boolean exceedsLimits(Entry added) {
        List<Entry> own = Stream.concat(Stream.of(added), byId.values().stream())
                .filter(it -> it.subscription.client().equals(added.subscription.client()))
                .toList();
        return own.size() > MAX_PER_CLIENT
                || own.stream()
                                .mapToLong(it -> it.subscription.targets().size())
                                .sum()
                        > MAX_TARGETS_PER_CLIENT
                || own.stream().mapToLong(Entry::bytes).sum() > MAX_STORED_BYTES_PER_CLIENT;
    }

    /** Completes with false if the client has no such subscription. */
    CompletionStage<Boolean> remove(String id, String client) {
        return store.write(connection -> {
            if (update(connection, "DELETE FROM mlp_subscription WHERE client = ? AND id = ?", client, id) == 0) {
                return false;
            }
            byId.remove(id);
            changed(id);
            return true;
        });
    }

    CompletionStage<Boolean> setProgress(String id, Progress progress) {
        return store.write(connection -> {
            try (PreparedStatement update =
                    connection.prepareStatement("UPDATE mlp_subscription SET progress = ?, seen = ? WHERE id = ?")) {
                update.setString(1, progress.reportedColumn());
                update.setString(2, progress.seenColumn());
                update.setString(3, id);
                update.executeUpdate();
            }
            connection.commit();
            byId.computeIfPresent(id, (key, entry) -> new Entry(entry.subscription, entry.bytes, progress));
            publishChange.accept(id);
            return true;
        });
    }

    private static int update(Connection connection, String sql, String first, String second) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setString(1, first);
            statement.setString(2, second);
            int rows = statement.executeUpdate();
            connection.commit();
            return rows;
        }
    }

    private void changed(String id) {
        version.incrementAndGet();
        publishChange.accept(id);
    }

    /** Brings this node's copy up to date from the store. */
    CompletableFuture<Done> refresh() {
        return store.write(connection -> {
            Map<String, Progress> progress = new HashMap<>();
            try (Statement statement = connection.createStatement();
                    ResultSet rows = statement.executeQuery("SELECT id, progress, seen FROM mlp_subscription")) {
                while (rows.next()) {
                    progress.put(rows.getString(1), Progress.ofColumns(rows.getString(2), rows.getString(3)));
                }
            }
            if (byId.keySet().retainAll(progress.keySet())) version.incrementAndGet();
            for (Map.Entry<String, Progress> row : progress.entrySet()) {
                if (byId.computeIfPresent(
                                row.getKey(), (id, known) -> new Entry(known.subscription, known.bytes, row.getValue()))
                        == null) {
                    load(connection, row.getKey(), row.getValue());
                }
            }
            return Done.done();
        });
    }

    private void load(Connection connection, String id, Progress progress) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT client, application, request, created_ms FROM mlp_subscription WHERE id = ?")) {
            select.setString(1, id);
            try (ResultSet row = select.executeQuery()) {
                if (!row.next()) return;
                String text = row.getString(3);
                Subscription subscription = Subscription.of(
                        id, row.getString(1), row.getString(2), XmlCodec.read(Bytes.utf8(text)), row.getLong(4));
                byId.put(id, new Entry(subscription, text.length(), progress));
                version.incrementAndGet();
            }
        } catch (MlpResultCode.Refused e) {
            LOG.warn(() -> "stored subscription " + id + " cannot be read, and does not run: " + e.getMessage());
        }
    }

    Map<String, Entry> byId() {
        return Collections.unmodifiableMap(byId);
    }

    /** Changes whenever a subscription is added or removed. */
    long version() {
        return version.get();
    }
}
