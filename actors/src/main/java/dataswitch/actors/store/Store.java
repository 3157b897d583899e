package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.block.BlockedSubscribers;
import dataswitch.actors.cluster.ShardTable;
import dataswitch.actors.events.TelegramEvents;
import dataswitch.actors.health.Component;
import dataswitch.actors.health.Failures;
import dataswitch.actors.ledger.Gauges;
import dataswitch.actors.ledger.Ledger;
import dataswitch.actors.routing.Router;
import dataswitch.actors.subscriber.MemoryBudget;
import dataswitch.actors.subscriber.QueueState;
import dataswitch.actors.telegram.Telegram;
import dataswitch.actors.telegram.WallClock;
import dataswitch.config.StoreSettings;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.DropReason;
import dataswitch.protocol.Subscriber;
import dataswitch.streams.RateLimitedLog;
import dataswitch.streams.connection.WakeSignal;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Store and forward. The node at which a telegram arrives writes it, and the node that owns its shard finds it there,
 * so a stored telegram never travels between nodes. One thread does all of the SQL, and holds no lock while it waits
 * for the database.
 */
public final class Store {
    private static final Logger LOG = LoggerFactory.getLogger(Store.class);
    private static final int ROWS_PER_STATEMENT = 4000;
    /** How soon a row that another node wrote is seen. */
    private static final long POLL_NS = MILLISECONDS.toNanos(100);

    private static final long RECONNECT_NS = SECONDS.toNanos(1);

    /** For a database that is there, and has refused one transaction. */
    private static final long REOPEN_NS = MILLISECONDS.toNanos(50);

    /** The backlogs may take a fifth of the heap. That leaves room for those of a node that fails. */
    private static final long MAX_BACKLOG_HEAP_BYTES = Runtime.getRuntime().maxMemory() / 5;
    /**
     * Rows that no node is sending, such as those of a removed SDS gateway, are deleted this long after they expire.
     */
    private static final Duration SWEEP_TIME = Duration.ofHours(1);

    /** The parts of a node that its store works with. */
    public record Parts(
            Supplier<SwitchSettings> settings,
            TelegramEvents events,
            Ledger ledger,
            MemoryBudget budget,
            ShardTable shards,
            Router.ReplyPorts replyPorts,
            Supplier<BlockedSubscribers> blocked,
            WallClock clock,
            Failures failures) {}

    private final Parts parts;
    private final WakeSignal wakeSignal = new WakeSignal();
    private final PendingWrites pendingWrites;
    private final Backlogs backlogs;
    private final StoreWriter writer;
    private final StoreClock clock;
    private final StoreTasks tasks = new StoreTasks(wakeSignal);
    private final HeldTelegrams held;
    private final StoredTelegramSender sender;
    private final RateLimitedLog log;
    private final Thread thread = new DefaultThreadFactory("dataswitch-store", true).newThread(this::run);
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private volatile @Nullable TelegramTable table;
    private volatile long usedBytes;
    private volatile boolean forwarding = true;
    private volatile boolean closing;

    private long recoveredBelow = -1;
    private long sweptMs;
    private volatile boolean hasNewBlock;

    /** The last row that has been checked against the newest block, or -1 if all have been. */
    private long checkedId = -1;

    public Store(PrometheusRegistry registry, Parts parts) {
        this.parts = parts;
        this.pendingWrites = new PendingWrites(parts.events, parts.ledger, parts.budget);
        this.backlogs = new Backlogs(parts.events, parts.ledger);
        this.writer = new StoreWriter(pendingWrites, parts.clock::nowNs);
        this.clock = new StoreClock(parts.clock);
        this.held = new HeldTelegrams(registry, parts, tasks, clock);
        this.sender = new StoredTelegramSender(
                backlogs, parts.shards, parts.replyPorts, parts.blocked, parts.clock::nowNs, wakeSignal);
        this.log = new RateLimitedLog(Store.class, parts.clock::nowNs);
        Gauges.register(
                registry, "dataswitch_store_up", "1 while the store is open and working.", () -> isUp() ? 1 : 0);
        Gauges.register(
                registry,
                "dataswitch_store_failing",
                "1 while the store is needed and cannot be used.",
                () -> pendingWrites.storeFails() ? 1 : 0);
        Gauges.register(
                registry,
                "dataswitch_store_used_bytes",
                "What the store holds, as its limit counts it.",
                () -> usedBytes);
        Gauges.register(registry, "dataswitch_store_limit_bytes", "The store's limit.", this::limitBytes);
    }

    private boolean isUp() {
        return table != null && !pendingWrites.storeFails();
    }

    /** {@code store.max-size}, or less if the backlogs of a store of that size would not fit into the heap. */
    private synchronized long limitBytes() {
        double heapShare = (double) backlogs.heapBytes() / (double) MAX_BACKLOG_HEAP_BYTES;
        return heapShare < 0.5
                ? settings().maxBytes()
                : Math.min(settings().maxBytes(), (long) ((double) usedBytes / heapShare));
    }

    /** Opens the store if a gateway stores, or if an earlier run may have left telegrams in it. */
    public synchronized void startIfNeeded() {
        SwitchSettings all = parts.settings.get();
        boolean needed = all.gateways().values().stream()
                        .anyMatch(gateway -> gateway.storeAndForward().isPresent())
                || settings().isPostgres()
                || (all.node().cluster().isEmpty() && Files.exists(settings().sqliteFile()));
        if (needed && thread.getState() == Thread.State.NEW) thread.start();
    }

    /**
     * Completes with true when the telegram is on disk, or with false when it has been counted as dropped. While the
     * store fails, the telegram is refused if {@code senderRetries}, and otherwise waits in memory.
     */
    public CompletionStage<Boolean> add(Telegram telegram, boolean senderRetries) {
        CompletionStage<Boolean> stored = pendingWrites.add(telegram, senderRetries);
        wakeSignal.signal();
        return stored;
    }

    /** Empty on a node that does not use the store. */
    public Optional<StoreTasks> tasks() {
        return thread.getState() == Thread.State.NEW ? Optional.empty() : Optional.of(tasks);
    }

    /** Empty on a node that does not use the store. */
    public Optional<HeldTelegrams> held() {
        return tasks().map(inUse -> held);
    }

    public synchronized void hold(String shard) {
        backlogs.hold(shard);
        wakeSignal.signal();
    }

    public synchronized boolean release(String shard, boolean force) {
        return backlogs.release(shard, force);
    }

    public synchronized List<QueueState> waiting() {
        return backlogs.all()
                .filter(backlog -> backlog.size() > 0)
                .map(Backlog::state)
                .toList();
    }

    /** Returns how many telegrams were dropped. A telegram that is being sent is left to its queue. */
    public synchronized long purge(int gateway, Predicate<Subscriber> chosen) {
        sender.applyResults();
        long dropped =
                backlogs.purge(destination -> destination.port() == gateway && chosen.test(destination.subscriber()));
        wakeSignal.signal();
        return dropped;
    }

    /** Has the store's thread read all rows again, since memory does not hold their senders. */
    public void dropBlocked() {
        hasNewBlock = true;
        wakeSignal.signal();
    }

    private void run() {
        try {
            for (boolean last = false; !last; ) {
                last = closing;
                long idleNs = runOnce();
                if (!last) wakeSignal.await(idleNs);
                last &= table == null || (pendingWrites.isEmpty() && removals().isEmpty());
            }
        } catch (IOException interrupted) {
            parts.failures.fatal(Component.STORE, interrupted);
        } catch (Error e) {
            parts.failures.fatal(Component.STORE, e);
        } finally {
            disconnect();
            writer.close();
            ended.complete(Done.done());
        }
    }

    /** Writes, reads and forwards once. Returns the nanoseconds until there is more to do. */
    private long runOnce() throws IOException {
        try {
            TelegramTable open = connected();
            List<Long> removals = removals();
            writer.commit(open, removals, usedBytes, limitBytes(), parts.settings.get());
            removed(removals);
            held.recountIfDue(open.connection());
            boolean more = tasks.runNext(open.connection());
            more |= read(open);
            more |= checkAgainstBlocks(open);
            if (forwarding) forward(open);
            if (pendingWrites.storeFails() && writer.pauseLeftNs() <= 0) {
                LOG.info("the store works again");
                pendingWrites.onStoreWorks();
            }
            return more || hasAdditions() || !removals().isEmpty() ? 0 : idleNs();
        } catch (SQLException | RuntimeException | LinkageError e) {
            onFailed(e);
            return 0;
        }
    }

    private boolean hasAdditions() {
        return !pendingWrites.isEmpty() && writer.pauseLeftNs() <= 0;
    }

    private void onFailed(Throwable cause) throws IOException {
        if (cause instanceof RuntimeException) {
            parts.failures.listenerFor(Component.STORE).onFailure(cause);
        }
        log.warn(() -> "the store cannot be used, so new telegrams for gateways with store-and-forward wait in memory"
                + " or are refused: "
                + String.valueOf(cause.getMessage()).strip().replaceAll("\\s*\n\\s*", " "));
        long untilNs = nowNs() + (table == null ? RECONNECT_NS : REOPEN_NS);
        disconnect();
        pendingWrites.onStoreFailed(nowNs());
        while (!closing && nowNs() - untilNs < 0) wakeSignal.await(untilNs - nowNs());
    }

    private TelegramTable connected() throws SQLException {
        TelegramTable open = table;
        if (open != null) return open;
        open = TelegramTable.open(settings(), clock);
        table = open;
        TelegramTable.Totals totals = open.totals();
        usedBytes = totals.usedBytes();
        // In a cluster, another node's ledger may already have counted the stored telegrams.
        if (recoveredBelow < 0) {
            recoveredBelow = parts.settings.get().node().cluster().isPresent() ? 0 : totals.nextId();
        }
        return open;
    }

    /** Returns true if there are more rows to read. */
    private boolean read(TelegramTable open) throws SQLException {
        long nowMs = clock.toStoreMs(nowNs());
        long cursor;
        synchronized (this) {
            cursor = backlogs.cursor();
        }
        TelegramTable.Totals totals = open.totals();
        usedBytes = totals.usedBytes();
        List<StoredRow> rows = cursor + 1 < totals.nextId() ? open.rowsAfter(cursor, ROWS_PER_STATEMENT) : List.of();
        synchronized (this) {
            backlogs.addRows(cursor, rows, totals.nextId(), recoveredBelow, nowNs());
            backlogs.dropBlocked(rows, parts.blocked.get());
        }
        // Do not sweep at the start, so that telegrams that expired while the node was down are counted as drops.
        if (sweptMs == 0) sweptMs = nowMs;
        if (nowMs - sweptMs > SWEEP_TIME.toMillis()) {
            sweptMs = nowMs;
            long bytes = open.deleteExpiredBefore(nowMs - SWEEP_TIME.toMillis());
            if (bytes > 0) {
                LOG.warn("the store has dropped {} bytes of expired telegrams that no gateway was sending", bytes);
            }
        }
        return rows.size() == ROWS_PER_STATEMENT;
    }

    /** Checks one page of rows, so that other telegrams go on meanwhile. Returns true if there are more. */
    private boolean checkAgainstBlocks(TelegramTable open) throws SQLException {
        if (hasNewBlock) {
            hasNewBlock = false;
            checkedId = 0;
        }
        if (checkedId < 0) return false;
        List<StoredRow> rows = open.rowsAfter(checkedId, ROWS_PER_STATEMENT);
        synchronized (this) {
            backlogs.dropBlocked(rows, parts.blocked.get());
        }
        checkedId = rows.size() < ROWS_PER_STATEMENT
                ? -1
                : rows.get(rows.size() - 1).rowId();
        return checkedId >= 0;
    }

    private void forward(TelegramTable open) throws SQLException {
        Map<Backlog, Long> due = new LinkedHashMap<>();
        synchronized (this) {
            backlogs.due(nowNs())
                    .forEach(backlog -> due.put(backlog, backlog.first().rowId()));
        }
        if (due.isEmpty()) return;
        Map<Long, Telegram> rows;
        try {
            rows = open.load(due.values());
        } catch (SQLException | RuntimeException e) {
            due.keySet().forEach(backlog -> sender.failUnread(backlog, DropReason.SHUTDOWN));
            throw e;
        }
        due.forEach((backlog, rowId) -> {
            Telegram telegram = rows.get(rowId);
            if (telegram == null) sender.failUnread(backlog, DropReason.EXPIRED);
            else sender.send(backlog, telegram, parts.settings.get());
        });
    }

    private synchronized List<Long> removals() {
        sender.applyResults();
        return backlogs.removals(writer.removalLimit());
    }

    private synchronized void removed(List<Long> ids) {
        backlogs.removed(ids);
    }

    private synchronized long idleNs() {
        long longestNs = parts.settings.get().node().cluster().isPresent() ? POLL_NS : RECONNECT_NS;
        if (writer.pauseLeftNs() > 0) longestNs = Math.min(longestNs, writer.pauseLeftNs());
        return forwarding ? backlogs.untilDueNs(nowNs(), longestNs) : longestNs;
    }

    private void disconnect() {
        TelegramTable open = table;
        table = null;
        if (open != null) open.close();
    }

    /** For a node that is stopping. Stored telegrams stay in the store, for the next run or for another node. */
    public void stopForwarding() {
        forwarding = false;
    }

    /** Commits what is left to commit. */
    public synchronized CompletionStage<Done> close() {
        closing = true;
        wakeSignal.signal();
        if (thread.getState() == Thread.State.NEW) ended.complete(Done.done());
        return ended;
    }

    private StoreSettings settings() {
        return parts.settings.get().node().store();
    }

    private long nowNs() {
        return parts.clock.nowNs();
    }
}
