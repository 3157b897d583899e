package dataswitch.actors.quorum;

import static java.util.concurrent.TimeUnit.SECONDS;

import dataswitch.actors.store.Database;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.pekko.Done;

/**
 * The quorum of a cluster whose arbiter is the store's PostgreSQL. The cluster delivers while all seeds are members, or
 * while this node's row at the arbiter is fresh. A node that has lost its row must stop.
 *
 * <p>One thread calls it, except for {@link #winSplit}. No method blocks.
 */
final class ArbiterQuorum implements Quorum {
    private static final long RENEW_NS = SECONDS.toNanos(1);

    /** Shorter than {@link FoundingRule#LISTEN_NS}, so it has passed before a restarted seed asks the arbiter. */
    private static final long ALL_SEEDS_GRACE_NS = SECONDS.toNanos(2);

    private final Database database;
    private final long uid;
    private final String node;
    private final Supplier<Set<Long>> memberUids;
    private final BooleanSupplier peersAnswer;
    private final LongSupplier clockNs;
    private Future<?> running = CompletableFuture.completedFuture(Done.done());
    private long askedNs;
    private long allSeedsUntilNs;
    private boolean hasServed;
    private volatile OptionalLong renewedNs = OptionalLong.empty();
    private volatile boolean isEvicted;

    // For the database's thread.
    private Map<Long, Long> seenRenewals = Map.of();
    private long seenSinceNs;

    /** {@code memberUids} gives the members that answer. {@code peersAnswer} is the delivery lease. */
    ArbiterQuorum(
            Database database,
            long uid,
            String node,
            Supplier<Set<Long>> memberUids,
            BooleanSupplier peersAnswer,
            LongSupplier clockNs) {
        this.database = database;
        this.uid = uid;
        this.node = node;
        this.memberUids = memberUids;
        this.peersAnswer = peersAnswer;
        this.clockNs = clockNs;
        this.allSeedsUntilNs = clockNs.getAsLong();
        this.askedNs = allSeedsUntilNs - RENEW_NS;
    }

    /** For a node in no cluster. Becomes true once no member has renewed its row for longer than it may deliver. */
    boolean allowsFounding(long nowNs) {
        if (renewedNs.isPresent()) return true;
        ask(nowNs, table -> register(table, Set.of(uid), false, nowNs));
        return false;
    }

    @Override
    public Verdict review(View view, boolean isForced, long nowNs) {
        if (isEvicted) return new Lost("the arbiter has decided for other nodes");
        boolean hasAllSeeds = view.seeds().areAllIn(view.members());
        if (hasAllSeeds) allSeedsUntilNs = nowNs + ALL_SEEDS_GRACE_NS;
        // After a pause the membership may be stale, and only the lease shows that.
        boolean mayEvict = isForced || (hasAllSeeds && (!hasServed || peersAnswer.getAsBoolean()));
        Set<Long> members = memberUids.get();
        ask(nowNs, table -> renewedNs.isPresent() ? renew(table) : register(table, members, mayEvict, nowNs));
        long arbiterUntilNs = renewedNs.orElse(nowNs - GRACE_NS) + GRACE_NS;
        long untilNs = arbiterUntilNs - allSeedsUntilNs > 0 ? arbiterUntilNs : allSeedsUntilNs;
        if (untilNs - nowNs <= 0) return new NotYet();
        hasServed = true;
        return new Until(untilNs);
    }

    private boolean renew(MemberTable table) throws SQLException {
        isEvicted = !table.renew();
        return !isEvicted;
    }

    /** Adds this node to the rows of its own cluster, or replaces the rows of another that must have stopped. */
    private boolean register(MemberTable table, Set<Long> members, boolean mayEvict, long askedAtNs)
            throws SQLException {
        Map<Long, Long> renewals = table.locked().renewals();
        if (!renewals.equals(seenRenewals)) seenSinceNs = clockNs.getAsLong();
        seenRenewals = renewals;
        if (Collections.disjoint(renewals.keySet(), members)) {
            if (!mayEvict && !renewals.isEmpty() && askedAtNs - seenSinceNs <= GRACE_NS) return false;
            table.keepOnly(Set.of());
        }
        table.addSelf();
        return true;
    }

    @FunctionalInterface
    private interface Question {
        boolean on(MemberTable table) throws SQLException;
    }

    /** A transaction that returns true proves that this node had its row at {@code nowNs} or later. */
    private void ask(long nowNs, Question question) {
        if (!running.isDone() || nowNs - askedNs < RENEW_NS) return;
        askedNs = nowNs;
        running = write(question).thenAccept(hasRow -> {
            if (hasRow) renewedNs = OptionalLong.of(nowNs);
        });
    }

    /**
     * Removes the rows of all but these members. Completes with false if another side has removed this node's row.
     * Fails if it cannot tell yet.
     */
    CompletableFuture<Boolean> winSplit(Set<Long> survivors) {
        if (renewedNs.isEmpty()) return CompletableFuture.failedFuture(new SQLException("this node has no row yet"));
        return write(table -> {
            if (!table.locked().renew()) return false;
            table.keepOnly(survivors);
            return true;
        });
    }

    private CompletableFuture<Boolean> write(Question question) {
        return database.write(connection -> question.on(new MemberTable(connection, uid, node)));
    }

    /** Call it when the node delivers no more. Without its row, the next start need not wait. */
    CompletionStage<Void> close() {
        return write(table -> {
                    table.remove(uid);
                    return true;
                })
                .handle((removed, failure) -> database.close())
                .thenCompose(closed -> closed);
    }
}
