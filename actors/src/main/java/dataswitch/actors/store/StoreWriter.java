package dataswitch.actors.store;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.telegram.Telegram;
import dataswitch.config.SwitchSettings;
import dataswitch.protocol.DropReason;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Makes the store's commits. A telegram is confirmed only when it is within every bound and on disk.
 *
 * <p>After a failed commit, additions pause for a second and removals go on alone, since on a full disk only they can
 * make room. Each failure also makes the next commits smaller, until they fit.
 */
final class StoreWriter {
    private static final int MAX_PER_COMMIT = 4000;
    private static final int SHRINK_FACTOR = 4;
    private static final long PAUSE_NS = SECONDS.toNanos(1);

    /** The classes of SQLSTATE that blame a row and not the database: bad data, a constraint, a size limit. */
    private static final Pattern ROW_REFUSED = Pattern.compile("(22|23|54)...");

    /** {@code refusals} has an element for each write that the transaction got to: empty if it was inserted. */
    private record Attempt(
            TelegramTable.CommitId id, List<PendingWrites.PendingWrite> batch, List<Optional<DropReason>> refusals) {}

    private final PendingWrites pendingWrites;
    private final LongSupplier clockNs;
    private final StoreQuota quota;
    private final BacklogBounds bounds;
    private int additionLimit = MAX_PER_COMMIT;
    private int removalLimit = MAX_PER_COMMIT;
    private long pausedUntilNs;

    /** A transaction that failed at its very end, and so may have been committed. */
    private @Nullable Attempt inDoubt;

    StoreWriter(PendingWrites pendingWrites, LongSupplier clockNs) {
        this.pendingWrites = pendingWrites;
        this.clockNs = clockNs;
        this.quota = new StoreQuota(clockNs);
        this.bounds = new BacklogBounds(clockNs);
        this.pausedUntilNs = clockNs.getAsLong();
    }

    int removalLimit() {
        return removalLimit;
    }

    /** Positive while additions pause. */
    long pauseLeftNs() {
        return pausedUntilNs - clockNs.getAsLong();
    }

    /** Deletes the rows, and adds the next batch of pending telegrams. The store holds about {@code usedBytes}. */
    void commit(TelegramTable table, List<Long> removals, long usedBytes, long maxBytes, SwitchSettings settings)
            throws SQLException {
        resolveDoubt(table);
        Attempt attempt = new Attempt(
                new TelegramTable.CommitId(
                        settings.node().name(), ThreadLocalRandom.current().nextLong()),
                pauseLeftNs() > 0 ? List.of() : pendingWrites.takeBatch(additionLimit),
                new ArrayList<>());
        if (removals.isEmpty() && attempt.batch.isEmpty()) return;
        List<Telegram> additions =
                attempt.batch.stream().map(PendingWrites.PendingWrite::telegram).toList();
        try {
            bounds.count(additions, settings, table);
            TelegramTable.Room inStore = quota.roomFor(additions, usedBytes, maxBytes, settings, table);
            TelegramTable.Room room = (telegram, used) -> {
                Optional<DropReason> refusal = reserve(telegram, used, inStore, settings);
                attempt.refusals.add(refusal);
                return refusal.isEmpty();
            };
            table.commit(removals, additions, room, attempt.id);
        } catch (SQLException | RuntimeException e) {
            onFailed(attempt, removals.size(), e);
            throw e;
        }
        if (!additions.isEmpty()) additionLimit = Math.min(MAX_PER_COMMIT, 2 * additionLimit);
        if (!removals.isEmpty()) removalLimit = Math.min(MAX_PER_COMMIT, 2 * removalLimit);
        complete(attempt);
    }

    private Optional<DropReason> reserve(
            Telegram telegram, long usedBytes, TelegramTable.Room inStore, SwitchSettings settings) {
        if (!bounds.fits(telegram, settings)) return Optional.of(DropReason.QUEUE_FULL);
        if (!inStore.tryReserve(telegram, usedBytes)) return Optional.of(DropReason.STORE_FULL);
        bounds.add(telegram);
        return Optional.empty();
    }

    private void onFailed(Attempt attempt, int removals, Exception cause) {
        if (attempt.batch.isEmpty()) {
            removalLimit = Math.max(1, removals / SHRINK_FACTOR);
            return;
        }
        bounds.forgetAll();
        additionLimit = Math.max(1, attempt.batch.size() / SHRINK_FACTOR);
        pausedUntilNs = clockNs.getAsLong() + PAUSE_NS;
        boolean blamesRow = !(cause instanceof SQLException sql)
                || ROW_REFUSED.matcher(String.valueOf(sql.getSQLState())).matches();
        if (blamesRow && attempt.batch.size() == 1) {
            pendingWrites.complete(attempt.batch.get(0), DropReason.STORE_FAILED);
        } else if (attempt.refusals.size() < attempt.batch.size()) {
            pendingWrites.putBack(attempt.batch);
        } else {
            inDoubt = attempt;
        }
    }

    private void resolveDoubt(TelegramTable table) throws SQLException {
        Attempt attempt = inDoubt;
        if (attempt == null) return;
        if (table.wasCommitted(attempt.id)) {
            complete(attempt);
        } else {
            pendingWrites.putBack(attempt.batch);
            pendingWrites.onStoreFailed(clockNs.getAsLong());
        }
        inDoubt = null;
    }

    private void complete(Attempt attempt) {
        for (int i = 0; i < attempt.batch.size(); i++) {
            pendingWrites.complete(attempt.batch.get(i), attempt.refusals.get(i).orElse(null));
        }
    }

    /** Counts all that is not known to be on disk as dropped. */
    void close() {
        if (inDoubt != null) pendingWrites.putBack(inDoubt.batch);
        pendingWrites.dropAll(DropReason.SHUTDOWN);
    }
}
