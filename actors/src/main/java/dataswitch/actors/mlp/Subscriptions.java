package dataswitch.actors.mlp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dataswitch.actors.store.Database;
import dataswitch.protocol.Bytes;
import dataswitch.streams.RateLimitedLog;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;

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

    /** The columns that change while a subscription runs. */
    private record State(Progress progress, BitSet stopped) {
        static State of(ResultSet row) throws SQLException {
            return new State(
                    Progress.ofColumns(row.getString("progress"), row.getString("seen")),
                    BitSet.valueOf(HexFormat.of().parseHex(requireNonNullElse(row.getString("stopped"), ""))));
        }

        Entry entryOf(Subscription subscription, int bytes) {
            return new Entry(subscription.withStopped(stopped), bytes, progress);
        }
    }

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
        return store.write(connection -> delete(connection, id, client));
    }

    private boolean delete(Connection connection, String id, String client) throws SQLException {
        int rows = update(connection, "DELETE FROM mlp_subscription WHERE client = ? AND id = ?", client, id);
        connection.commit();
        if (rows == 0) return false;
        byId.remove(id);
        changed(id);
        return true;
    }

    /**
     * Stops some radios of a subscription, and removes it with its last radio. Completes with the radios that were
     * stopped, or empty if the client has no such subscription.
     */
    CompletionStage<Optional<List<NamedRadio>>> stop(String id, String client, List<NamedRadio> radios) {
        return store.write(connection -> {
            // This locks the row, because another node may be stopping other radios.
            String lock = "UPDATE mlp_subscription SET stopped = stopped WHERE client = ? AND id = ?";
            Entry entry = update(connection, lock, client, id) == 0 ? null : load(connection, id);
            if (entry == null) return Optional.empty();
            Subscription before = entry.subscription;
            Subscription after = before.without(radios);
            if (after.activeIndexes().findAny().isEmpty()) {
                delete(connection, id, client);
            } else {
                String column = HexFormat.of().formatHex(after.stopped().toByteArray());
                update(connection, "UPDATE mlp_subscription SET stopped = ? WHERE id = ?", column, id);
                connection.commit();
                byId.put(id, new Entry(after, entry.bytes, entry.progress));
                changed(id);
            }
            return Optional.of(before.activeIndexes()
                    .filter(after.stopped()::get)
                    .mapToObj(before.targets()::get)
                    .toList());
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
            return statement.executeUpdate();
        }
    }

    private void changed(String id) {
        version.incrementAndGet();
        publishChange.accept(id);
    }

    /** Brings this node's copy up to date from the store. */
    CompletableFuture<Done> refresh() {
        return store.write(connection -> {
            Map<String, State> states = new HashMap<>();
            try (Statement statement = connection.createStatement();
                    ResultSet rows =
                            statement.executeQuery("SELECT id, progress, seen, stopped FROM mlp_subscription")) {
                while (rows.next()) states.put(rows.getString("id"), State.of(rows));
            }
            if (byId.keySet().retainAll(states.keySet())) version.incrementAndGet();
            for (Map.Entry<String, State> row : states.entrySet()) {
                Entry known = byId.get(row.getKey());
                Entry entry = known == null
                        ? load(connection, row.getKey())
                        : row.getValue().entryOf(known.subscription, known.bytes);
                if (entry == null) continue;
                byId.put(row.getKey(), entry);
                if (known == null || !known.subscription.stopped().equals(entry.subscription.stopped())) {
                    version.incrementAndGet();
                }
            }
            return Done.done();
        });
    }

    private static @Nullable Entry load(Connection connection, String id) throws SQLException {
        try (PreparedStatement select =
                connection.prepareStatement("SELECT client, application, request, created_ms, progress, seen, stopped"
                        + " FROM mlp_subscription WHERE id = ?")) {
            select.setString(1, id);
            try (ResultSet row = select.executeQuery()) {
                if (!row.next()) return null;
                String text = row.getString(3);
                Subscription subscription = Subscription.of(
                        id, row.getString(1), row.getString(2), XmlCodec.read(Bytes.utf8(text)), row.getLong(4));
                return State.of(row).entryOf(subscription, text.length());
            }
        } catch (MlpResultCode.Refused e) {
            LOG.warn(() -> "stored subscription " + id + " cannot be read, and does not run: " + e.getMessage());
            return null;
        }
    }

    Map<String, Entry> byId() {
        return Collections.unmodifiableMap(byId);
    }

    /** Changes whenever a subscription is added or removed, or loses a target. */
    long version() {
        return version.get();
    }
}
